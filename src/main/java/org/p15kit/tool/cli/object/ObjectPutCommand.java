package org.p15kit.tool.cli.object;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.cert.CertificateFactory;
import java.security.spec.X509EncodedKeySpec;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.p15kit.pkcs15.model.NewObject;
import org.p15kit.pkcs15.model.StoredObject.Kind;
import org.p15kit.tool.cli.card.CardAccess;
import org.p15kit.tool.cli.console.JsonObject;
import org.p15kit.tool.cli.console.Output;
import org.p15kit.tool.cli.options.CliCommand;
import org.p15kit.tool.cli.options.Option;
import org.p15kit.tool.common.ExitCode;
import org.p15kit.tool.common.Failure;

/** {@code p15 object put}. */
public final class ObjectPutCommand extends CliCommand {
  private static final int MAX_BYTES = 16 << 20;
  private static final String PEM_START = "-----BEGIN ";
  private static final Pattern PEM =
      Pattern.compile(PEM_START + "(CERTIFICATE|PUBLIC KEY)-----([A-Za-z0-9+/=\\s]*+)-----END");

  private final Option<Path> file = fileParameter("FILE", "The value to store.");
  private final Option<Kind> kind =
      choice(
          "--kind",
          "KIND",
          ObjectOptions.KINDS,
          ObjectOptions.KINDS_HELP + "Default: by the file's content.");
  private final Option<String> label =
      text("--label", "TEXT", "Its label. Default: the file's name.");
  private final Option<String> id =
      text("--id", "HEX", "Its iD. Default: derived from the public key.");
  private final Option<String> owner =
      text("--application-name", "TEXT", "The application that owns the data.");
  private final Option<String> ownerOid =
      text("--application-oid", "OID", "That application's identifier.");
  private final Option<Boolean> isPrivate = flag("--private", "Let it be read only after the PIN.");
  private final Option<Boolean> replace =
      flag("--replace", "Replace an object of the same kind and label.");
  private final CardAccess card = new CardAccess(this);

  public ObjectPutCommand() {
    describe(
        "Certificates and public keys may be PEM or DER. Data is stored as it is, but data that"
            + " holds a private key only with --private.");
    examples(
        "p15 object put ca.pem --label 'Company CA'",
        "p15 object put notes.txt --kind data --private");
  }

  @Override
  protected void run() throws IOException {
    byte[] content = invocation().secrets.add(read());
    NewObject object = withOptions(object(content));
    card.change(token -> token.putObject(object));
    List<String> warnings = warnings(object, content);
    out().warnings(warnings);
    out()
        .json(
            JsonObject.of("class", object.kind())
                .put("label", object.label())
                .put("warnings", warnings));
    out().line("Stored " + object.label() + " (" + Output.word(object.kind()) + ").");
  }

  private List<String> warnings(NewObject object, byte[] content) {
    if (object.kind() == Kind.DATA) {
      return id.isGiven() ? List.of("A data object has no iD, so --id was not used") : List.of();
    }
    String text = asText(content);
    return text.indexOf(PEM_START) == text.lastIndexOf(PEM_START)
        ? List.of()
        : List.of(
            "The other PEM blocks of " + file.get() + ", such as a private key, were not stored");
  }

  /** Without its zero bytes, PEM that was saved as UTF-16 is ASCII. */
  private static String asText(byte[] content) {
    return new String(content, StandardCharsets.ISO_8859_1).replace("\0", "");
  }

  private NewObject withOptions(NewObject bare) {
    NewObject object = bare.withPrivate(isPrivate.isGiven()).withReplace(replace.isGiven());
    object = id.isGiven() ? object.withId(id.get()) : object;
    object = owner.isGiven() ? object.withApplication(owner.get()) : object;
    return ownerOid.isGiven() ? object.withApplicationOid(ownerOid.get()) : object;
  }

  private NewObject object(byte[] content) throws IOException {
    String name = label.or(String.valueOf(file.get().getFileName()));
    if (kind.orNull() == Kind.DATA) {
      return NewObject.data(name, content);
    }
    byte[] der = decodePem(content);
    return switch (kind.or(kindOf(der))) {
      case CERTIFICATE -> NewObject.certificate(name, der);
      case PUBLIC_KEY -> NewObject.publicKey(name, der);
      default -> NewObject.data(name, content);
    };
  }

  private byte[] read() throws IOException {
    if (Files.isDirectory(file.get())) {
      throw Failure.input(file.get() + " is a folder; name a file.");
    }
    try (InputStream in = Files.newInputStream(file.get())) {
      byte[] content = in.readNBytes(MAX_BYTES + 1);
      if (content.length > MAX_BYTES) {
        throw new Failure(ExitCode.NO_ROOM, file.get() + " is larger than any card.");
      }
      return content;
    }
  }

  private byte[] decodePem(byte[] content) throws Failure {
    Matcher pem = PEM.matcher(asText(content));
    if (!pem.find()) {
      return content;
    }
    String base64 = pem.group(2);
    if (pem.find()) {
      throw Failure.input(
          file.get() + " holds several PEM blocks. Store them one by one, or use --kind data.");
    }
    try {
      return Base64.getMimeDecoder().decode(base64);
    } catch (IllegalArgumentException e) {
      throw new Failure(ExitCode.INPUT, file.get() + " holds damaged PEM; fetch it again.", e);
    }
  }

  private static Kind kindOf(byte[] der) {
    try {
      CertificateFactory factory = CertificateFactory.getInstance("X.509");
      if (Arrays.equals(
          der, factory.generateCertificate(new ByteArrayInputStream(der)).getEncoded())) {
        return Kind.CERTIFICATE;
      }
    } catch (GeneralSecurityException notOne) {
      // It may yet be a public key.
    }
    return isPublicKey(der, "RSA") || isPublicKey(der, "EC") ? Kind.PUBLIC_KEY : Kind.DATA;
  }

  private static boolean isPublicKey(byte[] der, String algorithm) {
    try {
      KeyFactory.getInstance(algorithm).generatePublic(new X509EncodedKeySpec(der));
      return true;
    } catch (GeneralSecurityException e) {
      return false;
    }
  }
}
