package org.p15kit.keys.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.OutputStream;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.format.FormatWriter;
import org.p15kit.keys.format.Losses;
import org.p15kit.keys.format.SecretText;
import org.p15kit.keys.model.Device;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.Protection;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.text.FileText;

/** The table of hardware tokens that Microsoft Entra ID takes. */
final class Entra implements ServerFormat {
  private static final String HEADER =
      "upn,serial number,secret key,time interval,manufacturer,model\r\n";
  private static final String UNKNOWN = "Unknown";

  /** 128 characters of base32. */
  private static final int MAX_SECRET_BYTES = 80;

  private static final int TOKENS_PER_USER = 5;

  /** No quoting is documented, so a cell must need none, and must not start a formula either. */
  private static final Pattern CELL =
      Pattern.compile("[\\p{L}\\p{N}_][^,;\"\\p{C}\\p{Zl}\\p{Zp}]*");

  private static final Pattern UPN = Pattern.compile("[^@\\s]+@[^@\\s]+");

  private final SeenNames serials = new SeenNames();
  private final SeenNames userSlots = new SeenNames();

  @Override
  public SymmetricKey adapt(ServerKey key) throws KeyPackageException {
    key.requireTotp();
    key.requireSha1();
    key.requireDigits(6);
    key.requireStepOf30Or60();
    key.requireSecretLength(1, MAX_SECRET_BYTES);
    String serial = key.uniqueSerial(serials);
    String upn = key.login();
    if (!CELL.matcher(serial).matches()) {
      throw key.refusal("cannot take the serial " + FileText.quote(serial) + " in CSV; change it");
    } else if (!UPN.matcher(upn).matches() || !CELL.matcher(upn).matches()) {
      throw key.refusal(
          "needs a user principal name such as ada@example.com, not "
              + FileText.quote(upn)
              + "; give each key such a user");
    } else if (IntStream.range(0, TOKENS_PER_USER).noneMatch(i -> userSlots.add(i + upn))) {
      throw key.refusal("allows the user " + FileText.quote(upn) + " five tokens; give no more");
    }
    Device device = key.original().device();
    return key.normalised()
        .userId(upn)
        .device(
            Device.builder()
                .serial(serial)
                .manufacturer(description(key, device.manufacturer()))
                .model(description(key, device.model()))
                .build())
        .build();
  }

  @Override
  public FormatWriter open(OutputStream out, Protection protection, Losses losses)
      throws IOException {
    out.write(HEADER.getBytes(UTF_8));
    return key -> {
      Device device = key.device();
      // Microsoft asks for an apostrophe in a UPN to be doubled.
      String upn = requireNonNull(key.userId()).replace("'", "''");
      SecretText.BASE32.write(
          out,
          upn + "," + device.serial() + ",",
          key,
          "," + key.timeInterval() + "," + device.manufacturer() + "," + device.model() + "\r\n");
    };
  }

  private static String description(ServerKey key, @Nullable String text) {
    if (text == null || text.isBlank()) {
      return UNKNOWN;
    } else if (CELL.matcher(text).matches()) {
      return text;
    }
    key.note("gets the manufacturer or model without the characters that would break its CSV");
    String words = text.replaceAll("[^\\p{L}\\p{N}]+", " ").strip();
    return words.isEmpty() ? UNKNOWN : words;
  }
}
