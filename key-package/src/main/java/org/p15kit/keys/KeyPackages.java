package org.p15kit.keys;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.format.ByteSource;
import org.p15kit.keys.input.InputFile;
import org.p15kit.keys.input.KeyFileReader;
import org.p15kit.keys.model.Credentials;
import org.p15kit.keys.model.KeyFormat;
import org.p15kit.keys.model.KeyPackage;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.KeyPackageException.Reason;
import org.p15kit.keys.model.KeySink;
import org.p15kit.keys.model.Progress;
import org.p15kit.keys.model.Protection;
import org.p15kit.keys.model.ReadReport;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.model.ValidationServer;
import org.p15kit.keys.model.WriteReport;
import org.p15kit.keys.pem.Certificates;
import org.p15kit.keys.pem.PrivateKeys;

/**
 * Reads, writes and converts key files. A file's format is found from its content. Thread-safe.
 *
 * <pre>{@code
 * try (KeyPackage keys = KeyPackages.read(file, Credentials.none().withPassword(password))) {
 *   keys.warnings().forEach(System.err::println);
 *   ...
 * }
 * }</pre>
 *
 * <p>Every MAC and signature is verified before a key is handed over. A file that is written
 * appears only when whole, and only its owner can read it. Every failure, also that of opening a
 * file, is a {@link KeyPackageException}; what a callback throws is passed on as it is. To ask for
 * a password or key only when a file needs one, give {@link Credentials#withPrompt a prompt}.
 */
public final class KeyPackages {
  private KeyPackages() {}

  /** Reads a file whole. Close the result to wipe its secrets. */
  public static KeyPackage read(Path file, Credentials credentials) throws IOException {
    return read(file, credentials, Progress.NONE);
  }

  /** Reads a file whole, and reports progress. */
  public static KeyPackage read(Path file, Credentials credentials, Progress progress)
      throws IOException {
    try (InputFile input = InputFile.open(file)) {
      return new KeyFileReader(input.source(), credentials, progress).readAll();
    }
  }

  /** Reads the content of a file, which is neither copied nor wiped. */
  public static KeyPackage read(byte[] content, Credentials credentials) throws IOException {
    return new KeyFileReader(ByteSource.of("key file", content), credentials, Progress.NONE)
        .readAll();
  }

  /**
   * Hands a file's keys to a sink one at a time, without keeping them. The file is read twice: no
   * key arrives until all of it has been verified. It must not be changed in between.
   */
  public static ReadReport stream(
      Path file, Credentials credentials, KeySink sink, Progress progress) throws IOException {
    try (InputFile input = InputFile.open(file)) {
      return new KeyFileReader(input.source(), credentials, progress).stream(sink);
    }
  }

  /** Writes keys to a file, which is replaced if it exists. The keys are not wiped. */
  public static WriteReport write(
      Iterable<SymmetricKey> keys, Path target, KeyFormat format, Protection protection)
      throws IOException {
    return write(keys, target, FormatWriters.of(format, protection));
  }

  /**
   * Writes keys as a server imports them, to a file that is replaced if it exists. A key that the
   * server would lose or whose codes it would reject is refused, and then no file appears. Keys
   * other than HOTP and TOTP are left out. The report's losses name those, and whatever else the
   * server does not get. The keys are not wiped.
   */
  public static WriteReport writeFor(
      Iterable<SymmetricKey> keys, Path target, ValidationServer server, Protection protection)
      throws IOException {
    return write(keys, target, FormatWriters.of(server, protection));
  }

  /**
   * Gives the refusal or the report that {@link #writeFor} would, without writing or encrypting
   * anything. With no keys, it checks the protection alone.
   */
  public static WriteReport checkFor(
      Iterable<SymmetricKey> keys, ValidationServer server, Protection protection)
      throws IOException {
    FormatWriters.check(server, protection);
    return KeyFileWriter.dryRun(keys, FormatWriters.of(server, Protection.plain()));
  }

  private static WriteReport write(
      Iterable<SymmetricKey> keys, Path target, FormatWriters.Factory factory) throws IOException {
    try (KeyFileWriter writer = new KeyFileWriter(target, factory)) {
      for (SymmetricKey key : keys) {
        writer.write(key);
      }
      return writer.commit(List.of(), List.of());
    }
  }

  /** Writes a file's keys to another file, in one pass. The report names what is lost. */
  public static WriteReport convert(
      Path file,
      Credentials credentials,
      Path target,
      KeyFormat format,
      Protection protection,
      Progress progress)
      throws IOException {
    return convert(file, credentials, target, FormatWriters.of(format, protection), progress);
  }

  private static WriteReport convert(
      Path file,
      Credentials credentials,
      Path target,
      FormatWriters.Factory factory,
      Progress progress)
      throws IOException {
    try (InputFile input = InputFile.open(file)) {
      if (Files.isRegularFile(target) && Files.isSameFile(file, target)) {
        throw new KeyPackageException(
            Reason.INVALID_INPUT,
            target + " is the file being converted, and would be overwritten; choose another name");
      }
      KeyFileReader reader = new KeyFileReader(input.source(), credentials, progress);
      return reader.withPrompts(
          () -> {
            try (KeyFileWriter writer = new KeyFileWriter(target, factory)) {
              ReadReport read = reader.pass(writer::writeAndWipe);
              return writer.commit(read.warnings(), read.assumptions());
            }
          });
    }
  }

  /** Writes a file's keys as {@link #writeFor} does, in one pass. */
  public static WriteReport convertFor(
      Path file,
      Credentials credentials,
      Path target,
      ValidationServer server,
      Protection protection,
      Progress progress)
      throws IOException {
    return convert(file, credentials, target, FormatWriters.of(server, protection), progress);
  }

  /**
   * Writes one fresh key for each serial.
   *
   * @param template the attributes of every key, of which the algorithm is required. Each key's id
   *     is its serial. A secret is as long as the HMAC of an OTP algorithm, or as the cipher's key:
   *     256 bits for AES, unless the name gives a size such as {@code aes128}.
   * @param serials the serials, none blank or repeated
   */
  public static WriteReport generate(
      SymmetricKey template,
      List<String> serials,
      Path target,
      KeyFormat format,
      Protection protection,
      Progress progress)
      throws IOException {
    return new KeyFileGenerator(template)
        .write(serials, target, FormatWriters.of(format, protection), progress);
  }

  /**
   * Writes one fresh key for each serial, as a server imports them. If the server needs a user and
   * the template has none, each serial is also its key's user, and the report warns of that.
   */
  public static WriteReport generateFor(
      SymmetricKey template,
      List<String> serials,
      Path target,
      ValidationServer server,
      Protection protection,
      Progress progress)
      throws IOException {
    return KeyFileGenerator.forServer(template, server)
        .write(serials, target, FormatWriters.of(server, protection), progress);
  }

  /**
   * Reads a private key: PKCS #8 or OpenSSL's traditional forms, in PEM or DER, or PKCS #12.
   *
   * @param password the password of an encrypted key. If it is needed and null, the refusal has the
   *     reason {@code NEEDS_PASSWORD}.
   */
  public static PrivateKey readPrivateKey(Path file, char @Nullable [] password)
      throws IOException {
    try (InputFile input = InputFile.open(file)) {
      return PrivateKeys.read(input.source(), password);
    }
  }

  /** Reads one or more X.509 certificates, in PEM or DER, in the order of the file. */
  public static List<X509Certificate> readCertificates(Path file) throws IOException {
    try (InputFile input = InputFile.open(file)) {
      return Certificates.read(input.source());
    }
  }
}
