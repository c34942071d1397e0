package org.p15kit.tool.cli.keyfile;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.KeyPackages;
import org.p15kit.keys.input.SpooledFile;
import org.p15kit.keys.model.Credentials;
import org.p15kit.keys.model.Credentials.DateOrder;
import org.p15kit.keys.model.Credentials.SecretEncoding;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.tool.cli.options.Option;
import org.p15kit.tool.cli.options.OptionGroup;
import org.p15kit.tool.cli.options.SecretOption;

/** The FILE parameter of a command that reads a key file, and the options that open it. */
public final class KeyFileOptions extends OptionGroup {
  private final Option<Path> file =
      fileParameter("FILE", "The key file. Its content tells its format.");
  private final SecretOption password = secret("--password", "The key file's password.");
  private final SecretOption transportKey =
      secret("--transport-key", "The key file's pre-shared key, in hex or as a binary file.");
  private final Option<Path> privateKey =
      file("--private-key", "FILE", "The key that the file is encrypted to: PEM, DER or PKCS #12.");
  private final SecretOption privateKeyPassword =
      secret("--private-key-password", "That key's password. Default: --password.");
  private final Option<Path> trust =
      repeated(
          "--trust",
          "CERT",
          OptionGroup::path,
          "Demand a signature by this certificate, or under it.");
  private final Option<SecretEncoding> secretEncoding =
      choice(
          "--secret-encoding",
          "NAME",
          SecretEncoding.values(),
          "hex, base32 or base64, where a CSV file leaves it open.");
  private final Option<DateOrder> dateOrder =
      choice(
          "--date-order",
          "ORDER",
          DateOrder.values(),
          "day-first or month-first, for a date such as 01/02/2024.");
  private final Option<Charset> charset =
      option(
          "--charset",
          "NAME",
          KeyFileOptions::charset,
          "The encoding of a text file that marks none, such as windows-1252.");
  private final Option<byte[]> iv =
      option("--iv", "HEX", OptionGroup::hex, "The IV of a PSKC file that holds none.");
  private final SecretOption macKey =
      secret("--mac-key", "The MAC key of a PSKC file that holds none, in hex.");
  private final Option<Boolean> recoverXml =
      flag("--recover-xml", "Read XML that is left open or was appended to. Keys may be missing.");
  private final AssumeOptions assume = new AssumeOptions(this);

  public KeyFileOptions(OptionGroup parent) {
    super(parent);
  }

  Path source() {
    return file.get();
  }

  /** Reads and verifies the whole file. The caller shows {@link AssumeOptions#warnings}. */
  public SpooledFile read() throws IOException {
    return SpooledFile.read(source(), credentials(), out().keyProgress("Reading"));
  }

  /** Returns what was given, with a prompt for whatever else the file turns out to need. */
  Credentials credentials() throws IOException {
    List<X509Certificate> trusted = new ArrayList<>();
    for (Path certificate : trust.all()) {
      trusted.addAll(KeyPackages.readCertificates(certificate));
    }
    SecretOption keyPassword =
        privateKeyPassword.isGiven() || !password.isGiven() ? privateKeyPassword : password;
    return assume
        .credentials()
        .withPassword(password.orNull())
        .withTransportKey(transportKey.isGiven() ? transportKey() : null)
        .withPrivateKey(privateKey.isGiven() ? privateKey(privateKey.get(), keyPassword) : null)
        .withTrusted(trusted)
        .withSecretEncoding(secretEncoding.orNull())
        .withDateOrder(dateOrder.orNull())
        .withCharset(charset.orNull())
        .withMacKey(macKey.isGiven() ? macKey.hexOrAsk("MAC key") : null)
        .withIv(iv.orNull())
        .withUnclosedXmlRecovery(recoverXml.isGiven())
        .withPrompt(invocation().canAsk() ? (need, given) -> ask(need, given) : null);
  }

  /** Reads a private key, and asks for its password only if it has one. */
  static PrivateKey privateKey(Path key, SecretOption password) throws IOException {
    try {
      return KeyPackages.readPrivateKey(key, password.orNull());
    } catch (KeyPackageException e) {
      if (e.reason() != KeyPackageException.Reason.NEEDS_PASSWORD) {
        throw e;
      }
      return KeyPackages.readPrivateKey(key, password.orAsk("Password of " + key));
    }
  }

  private @Nullable Credentials ask(KeyPackageException need, Credentials given)
      throws IOException {
    return switch (need.reason()) {
      case NEEDS_PASSWORD -> given.withPassword(password.orAsk("Password of " + source()));
      case NEEDS_TRANSPORT_KEY -> given.withTransportKey(transportKey());
      default -> null;
    };
  }

  private byte[] transportKey() throws IOException {
    return transportKey.hexOrAsk("Transport key of " + source());
  }

  private static Charset charset(String name) {
    try {
      return Charset.forName(name);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException("the name of an encoding, such as windows-1252", e);
    }
  }
}
