package org.p15kit.keys.format;

import java.io.IOException;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.attributes.KeyConventions;
import org.p15kit.keys.model.Assumption;
import org.p15kit.keys.model.CipherKeys;
import org.p15kit.keys.model.Credentials;
import org.p15kit.keys.model.KeyFormat;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.KeyPackageException.Option;
import org.p15kit.keys.model.KeyPackageException.Reason;
import org.p15kit.keys.model.KeySink;
import org.p15kit.keys.model.ReadReport;
import org.p15kit.keys.model.SignatureStatus;
import org.p15kit.keys.model.SymmetricKey;

/**
 * One pass of a format's reader over one file: its input, and where its findings go.
 *
 * <p>Keys are provisional. Nothing acts on them unless the reader returns and {@link #finish}
 * accepts the file, so a reader may hand them over before it has verified the signature.
 */
public final class ReadPass {
  private final Credentials credentials;
  private final KeySink sink;
  private final MessageList warnings = new MessageList();
  private final OpenParameters openParameters;
  private ByteSource source;
  private int linesBefore;
  private @Nullable String unsignedWarning;
  private int layers;
  private SignatureStatus signature = SignatureStatus.UNSIGNED;
  private @Nullable X509Certificate signer;
  private long keys;
  private long rounds;

  public ReadPass(ByteSource source, Credentials credentials, KeySink sink) {
    this.source = source;
    this.credentials = credentials;
    this.sink = sink;
    openParameters = new OpenParameters(credentials);
  }

  public ByteSource source() {
    return source;
  }

  /** Replaces the source with the content of a CMS or PEM layer that has been opened. */
  public void continueWith(byte[] content) {
    source = ByteSource.of(source.name(), content);
  }

  /** Replaces the source with a part of the text, which starts after {@code linesBefore} lines. */
  public void continueWith(ByteSource part, int linesBefore) {
    source = part;
    this.linesBefore = linesBefore;
  }

  /** Returns the number of lines that precede the source in the file. */
  public int linesBefore() {
    return linesBefore;
  }

  /** Counts a CMS or PEM layer before it is opened, and refuses too many. */
  public void spendLayer() throws KeyPackageException {
    if (++layers > InputLimits.LAYERS) {
      throw error(
          Reason.OVER_LIMIT,
          "it has more than " + InputLimits.LAYERS + " layers; ask for a new file");
    }
  }

  /** Returns what the user gave to open it. */
  public Credentials credentials() {
    return credentials;
  }

  /** Hands over the next key, with its secret. */
  public void key(SymmetricKey key) throws IOException {
    key(key, FormatDefaults.STANDARD);
  }

  /** Hands over the next key of a format that has its own defaults for the type and hash. */
  public void key(SymmetricKey key, FormatDefaults defaults) throws IOException {
    if (++keys > InputLimits.KEYS) {
      throw error(Reason.OVER_LIMIT, "it holds more than " + InputLimits.KEYS + " keys; split it");
    }
    String lengthFault = CipherKeys.lengthFault(key);
    if (lengthFault != null) {
      warn(lengthFault, KeyConventions.describe(key));
    }
    sink.accept(openParameters.complete(key, defaults));
  }

  /** Adds a warning about the whole file. Repeats are listed once. */
  public void warn(String text) {
    warnings.add(text, null);
  }

  /** Adds a warning about a place, such as "key 12". Keep the place out of the text. */
  public void warn(String text, String place) {
    warnings.add(text, place);
  }

  /** Adds a warning that is dropped if the file turns out to be signed. */
  public void warnUnlessSigned(String text) {
    unsignedWarning = text;
  }

  /** Counts PBKDF2 rounds before they are run, and refuses too many. */
  public void spendRounds(long count) throws KeyPackageException {
    if (count < 1) {
      throw error(Reason.MALFORMED, "its PBKDF2 round count is not positive; ask for a new file");
    }
    if (count > InputLimits.PBKDF2_ROUNDS - rounds) {
      throw error(
          Reason.OVER_LIMIT,
          "it asks for more than %s PBKDF2 rounds; ask for a new file"
              .formatted(InputLimits.PBKDF2_ROUNDS));
    }
    rounds += count;
  }

  /**
   * Records a signature that has been verified and that covers every key of the file. Whether its
   * signer is trusted is decided here; one trusted signer among several is enough.
   *
   * @param certificate the signer, or null if the file gives a bare public key
   * @param others the other certificates in the file, which may lead to a trusted one
   */
  public void signedBy(@Nullable X509Certificate certificate, Collection<X509Certificate> others) {
    if (signature != SignatureStatus.TRUSTED) {
      List<X509Certificate> trusted = credentials.trusted();
      boolean accepted =
          certificate != null
              && !trusted.isEmpty()
              && SignerTrust.accepts(certificate, others, trusted);
      signature = accepted ? SignatureStatus.TRUSTED : SignatureStatus.SIGNER_NOT_CHECKED;
      signer = certificate;
    }
  }

  /** Returns a refusal that names the file. The text gives the cause, then the next step. */
  public KeyPackageException error(Reason reason, String text) {
    return new KeyPackageException(reason, source.name() + ": " + text);
  }

  /** Returns a refusal that names the file and a place, such as "line 3" or "key 12". */
  public KeyPackageException error(Reason reason, String place, String text) {
    return new KeyPackageException(reason, source.name() + ", " + place + ": " + text);
  }

  public KeyPackageException needs(Option option, String place, String text) {
    return new KeyPackageException(option, source.name() + ", " + place + ": " + text);
  }

  /** Ends the pass: refuses a file without keys, or without the signer that was demanded. */
  public ReadReport finish(KeyFormat format) throws KeyPackageException {
    if (!credentials.trusted().isEmpty() && signature != SignatureStatus.TRUSTED) {
      throw error(
          Reason.BAD_SIGNATURE,
          signature == SignatureStatus.UNSIGNED
              ? "it is not signed, but a trusted signer is required; ask for a signed file"
              : "it is signed by "
                  + SignerTrust.name(signer)
                  + ", who is neither trusted nor validly certified by a trusted issuer;"
                  + " check the certificate with the sender");
    }
    if (keys == 0) {
      throw error(Reason.MALFORMED, "it holds no keys; check that it is the right file");
    }
    if (signature == SignatureStatus.UNSIGNED && unsignedWarning != null) {
      warn(unsignedWarning);
    }
    if (signature == SignatureStatus.SIGNER_NOT_CHECKED) {
      warn(SignerTrust.uncheckedWarning(signer));
    }
    if (signer != null) {
      try {
        signer.checkValidity();
      } catch (CertificateException e) {
        warn("the signer's certificate has expired or is not valid yet");
      }
    }
    List<Assumption> assumptions = openParameters.assumptions();
    List<String> lines = new ArrayList<>(warnings.lines());
    assumptions.forEach(assumption -> lines.add(assumption.warning()));
    lines.addAll(openParameters.unusedAnswers());
    return new Report(format, keys, List.copyOf(lines), assumptions, signature, signer);
  }

  private record Report(
      KeyFormat format,
      long keyCount,
      List<String> warnings,
      List<Assumption> assumptions,
      SignatureStatus signature,
      @Nullable X509Certificate signer)
      implements ReadReport {}
}
