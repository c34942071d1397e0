package org.p15kit.keys;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.p15kit.keys.attributes.KeyConventions;
import org.p15kit.keys.crypto.Randoms;
import org.p15kit.keys.format.InputLimits;
import org.p15kit.keys.input.ProgressMeter;
import org.p15kit.keys.model.Algorithm;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.KeyPackageException.Reason;
import org.p15kit.keys.model.Progress;
import org.p15kit.keys.model.ResponseFormat;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.model.ValidationServer;
import org.p15kit.keys.model.WriteReport;
import org.p15kit.keys.otp.OtpScheme;
import org.p15kit.keys.server.ServerWriter;
import org.p15kit.keys.text.FileText;

/** Writes a file of new random keys, whose other attributes come from a template. */
final class KeyFileGenerator {
  private static final Pattern KEY_BITS = Pattern.compile("(?i)(?:aes|des)[-_]?(112|128|192)");

  private final SymmetricKey template;
  private final int length;
  private final List<String> warnings = new ArrayList<>();
  private boolean serialIsUser;

  KeyFileGenerator(SymmetricKey template) throws KeyPackageException {
    length = length(template);
    SymmetricKey.Builder complete = template.toBuilder();
    if (OtpScheme.appliesTo(template)) {
      // Write our defaults out, since the validation server's may differ.
      OtpScheme scheme = OtpScheme.of(template);
      if (template.responseFormat() == null && scheme.digits() > 0) {
        complete.responseFormat(ResponseFormat.decimal(scheme.digits()));
      }
      if (template.counter() == null && scheme.usesCounter()) {
        complete.counter(0L);
      }
      if (template.algorithm() == Algorithm.TOTP) {
        complete.timeInterval(scheme.timeStep());
      }
    }
    this.template = complete.build();
  }

  static KeyFileGenerator forServer(SymmetricKey template, ValidationServer server)
      throws KeyPackageException {
    KeyFileGenerator generator = new KeyFileGenerator(template);
    List<String> warnings = generator.warnings;
    String name = server.displayName();
    boolean hasUser = template.userId() != null || template.device().userId() != null;
    if (!hasUser && ServerWriter.needsUser(server)) {
      generator.serialIsUser = true;
      warnings.add(name + " needs a user for each key, so each serial is taken as the user's name");
    }
    if (server == ValidationServer.KEYCLOAK || server == ValidationServer.PAM_OATH) {
      warnings.add(
          "only %s reads this file, so its keys cannot be put on cards; for cards, generate pskc and convert that for the server"
              .formatted(name));
    }
    return generator;
  }

  WriteReport write(
      List<String> serials, Path target, FormatWriters.Factory factory, Progress progress)
      throws IOException {
    checkSerials(serials);
    try (KeyFileWriter writer = new KeyFileWriter(target, factory)) {
      long done = 0;
      for (String serial : serials) {
        writer.writeAndWipe(next(serial));
        if (++done % ProgressMeter.KEYS_PER_UPDATE == 0) {
          progress.update(done, (double) done / serials.size());
        }
      }
      WriteReport report = writer.commit(warnings, List.of());
      progress.update(done, 1);
      return report;
    }
  }

  private static void checkSerials(List<String> serials) throws KeyPackageException {
    if (serials.size() > InputLimits.KEYS) {
      throw new KeyPackageException(
          Reason.OVER_LIMIT, "a file holds at most " + InputLimits.KEYS + " keys; make several");
    }
    Set<String> seen = new HashSet<>();
    for (String serial : serials) {
      if (serial.isBlank() || !seen.add(serial)) {
        throw new KeyPackageException(
            Reason.INVALID_INPUT,
            "the serial " + FileText.quote(serial) + " is blank or given twice; check the serials");
      }
    }
  }

  private SymmetricKey next(String serial) {
    byte[] bytes = Randoms.bytes(length);
    if (template.algorithm() == Algorithm.TRIPLE_DES) {
      for (int i = 0; i < length; i++) {
        bytes[i] ^= (byte) (~Integer.bitCount(bytes[i] & 0xFF) & 1); // Odd parity.
      }
    }
    return template.toBuilder()
        .id(serial)
        .userId(serialIsUser ? serial : template.userId())
        .device(template.device().toBuilder().serial(serial).build())
        .secret(KeyConventions.take(bytes))
        .build();
  }

  private static int length(SymmetricKey template) throws KeyPackageException {
    Matcher size = KEY_BITS.matcher(requireNonNullElse(template.algorithmName(), ""));
    int bits = size.find() ? Integer.parseInt(size.group(1)) : 256;
    return switch (template.algorithm()) {
      case HOTP, TOTP, OCRA -> OtpScheme.of(template).hash().length();
      case AES -> bits / Byte.SIZE;
      case TRIPLE_DES -> bits == 112 ? 16 : 24;
      default ->
          throw new KeyPackageException(
              Reason.INVALID_INPUT,
              "keys of that algorithm cannot be generated; choose hotp, totp, ocra, aes or 3des");
    };
  }
}
