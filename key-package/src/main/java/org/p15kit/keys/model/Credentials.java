package org.p15kit.keys.model;

import java.io.IOException;
import java.nio.charset.Charset;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.util.Collection;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What is needed to open a key file: secrets, trusted signers, and the answers to what a file
 * leaves ambiguous. Start from {@link #none()}. What a file does not need is ignored, and what is
 * not given is null.
 *
 * <p>Never changed once returned, so threads may share one. Arrays are never copied, so that the
 * caller can wipe the only copy once the file is read.
 */
public final class Credentials {
  /** The fewest digits that a code can have. */
  public static final int MIN_DIGITS = 4;

  /** The most digits that a code can have. */
  public static final int MAX_DIGITS = 10;

  private char @Nullable [] password;
  private byte @Nullable [] transportKey;
  private @Nullable PrivateKey privateKey;
  private List<X509Certificate> trusted = List.of();
  private @Nullable SecretEncoding secretEncoding;
  private @Nullable DateOrder dateOrder;
  private @Nullable Charset charset;
  private byte @Nullable [] iv;
  private byte @Nullable [] macKey;
  private boolean unclosedXmlRecovery;
  private @Nullable Algorithm assumedType;
  private @Nullable AssumedHash assumedHash;
  private @Nullable Integer assumedDigits;
  private @Nullable Long assumedStep;
  private @Nullable Prompt prompt;

  private Credentials() {}

  /** Returns credentials that hold nothing, which suffice for a plain file. */
  public static Credentials none() {
    return new Credentials();
  }

  /** Returns a copy with another {@link #password()}. */
  public Credentials withPassword(char @Nullable [] password) {
    return with(copy -> copy.password = password);
  }

  /** Returns a copy with another {@link #transportKey()}. */
  public Credentials withTransportKey(byte @Nullable [] transportKey) {
    return with(copy -> copy.transportKey = transportKey);
  }

  /** Returns a copy with another {@link #privateKey()}. */
  public Credentials withPrivateKey(@Nullable PrivateKey privateKey) {
    return with(copy -> copy.privateKey = privateKey);
  }

  /** Returns a copy with another {@link #trusted()}. */
  public Credentials withTrusted(Collection<X509Certificate> trusted) {
    return with(copy -> copy.trusted = List.copyOf(trusted));
  }

  /** Returns a copy with another {@link #secretEncoding()}. */
  public Credentials withSecretEncoding(@Nullable SecretEncoding secretEncoding) {
    return with(copy -> copy.secretEncoding = secretEncoding);
  }

  /** Returns a copy with another {@link #dateOrder()}. */
  public Credentials withDateOrder(@Nullable DateOrder dateOrder) {
    return with(copy -> copy.dateOrder = dateOrder);
  }

  /** Returns a copy with another {@link #charset()}. */
  public Credentials withCharset(@Nullable Charset charset) {
    return with(copy -> copy.charset = charset);
  }

  /** Returns a copy with another {@link #iv()}. */
  public Credentials withIv(byte @Nullable [] iv) {
    return with(copy -> copy.iv = iv);
  }

  /** Returns a copy with another {@link #macKey()}. */
  public Credentials withMacKey(byte @Nullable [] macKey) {
    return with(copy -> copy.macKey = macKey);
  }

  /** Returns a copy with another {@link #unclosedXmlRecovery()}. */
  public Credentials withUnclosedXmlRecovery(boolean unclosedXmlRecovery) {
    return with(copy -> copy.unclosedXmlRecovery = unclosedXmlRecovery);
  }

  /** Returns a copy with another {@link #assumedType()}, which is HOTP or TOTP. */
  public Credentials withAssumedType(@Nullable Algorithm assumedType) {
    if (assumedType != null && !assumedType.isHotpOrTotp()) {
      throw new IllegalArgumentException("only HOTP or TOTP can be assumed");
    }
    return with(copy -> copy.assumedType = assumedType);
  }

  /** Returns a copy with another {@link #assumedHash()}. */
  public Credentials withAssumedHash(@Nullable AssumedHash assumedHash) {
    return with(copy -> copy.assumedHash = assumedHash);
  }

  /** Returns a copy with another {@link #assumedDigits()}, from 4 to 10. */
  public Credentials withAssumedDigits(@Nullable Integer assumedDigits) {
    if (assumedDigits != null && (assumedDigits < MIN_DIGITS || assumedDigits > MAX_DIGITS)) {
      throw new IllegalArgumentException("a code has 4 to 10 digits");
    }
    return with(copy -> copy.assumedDigits = assumedDigits);
  }

  /** Returns a copy with another {@link #assumedStep()}, of at least 1. */
  public Credentials withAssumedStep(@Nullable Long assumedStep) {
    if (assumedStep != null && assumedStep < 1) {
      throw new IllegalArgumentException("a time step is at least one second");
    }
    return with(copy -> copy.assumedStep = assumedStep);
  }

  /** Returns a copy with another {@link #prompt()}. */
  public Credentials withPrompt(@Nullable Prompt prompt) {
    return with(copy -> copy.prompt = prompt);
  }

  /** Returns the password. */
  public char @Nullable [] password() {
    return password;
  }

  /** Returns the pre-shared key. */
  public byte @Nullable [] transportKey() {
    return transportKey;
  }

  /** Returns the recipient's private key. */
  public @Nullable PrivateKey privateKey() {
    return privateKey;
  }

  /**
   * Returns the certificates that a signer must be, or be issued by. If there are any, an unsigned
   * file is refused.
   */
  public List<X509Certificate> trusted() {
    return trusted;
  }

  /** Returns the encoding of a table's secrets. */
  public @Nullable SecretEncoding secretEncoding() {
    return secretEncoding;
  }

  /** Returns how to read a date such as 01/02/2024. */
  public @Nullable DateOrder dateOrder() {
    return dateOrder;
  }

  /** Returns the encoding of a text file that does not mark its own. */
  public @Nullable Charset charset() {
    return charset;
  }

  /** Returns the IV for a PSKC file that holds none. */
  public byte @Nullable [] iv() {
    return iv;
  }

  /** Returns the pre-shared MAC key, for a PSKC file that only names it. */
  public byte @Nullable [] macKey() {
    return macKey;
  }

  /**
   * Tells whether to read an XML file whose root is never closed, as a truncated one would be, or
   * that holds one document after another.
   */
  public boolean unclosedXmlRecovery() {
    return unclosedXmlRecovery;
  }

  /** Returns the type of each key whose file names none. */
  public @Nullable Algorithm assumedType() {
    return assumedType;
  }

  /** Returns the hash of each HOTP or TOTP key whose file names none. */
  public @Nullable AssumedHash assumedHash() {
    return assumedHash;
  }

  /** Returns the length of the codes of each HOTP or TOTP key whose file names none. */
  public @Nullable Integer assumedDigits() {
    return assumedDigits;
  }

  /** Returns the time step, in seconds, of each TOTP key whose file names none. */
  public @Nullable Long assumedStep() {
    return assumedStep;
  }

  /** Returns the callback that is asked when a file needs something that is not given here. */
  public @Nullable Prompt prompt() {
    return prompt;
  }

  private Credentials with(Consumer<Credentials> change) {
    Credentials copy = new Credentials();
    copy.password = password;
    copy.transportKey = transportKey;
    copy.privateKey = privateKey;
    copy.trusted = trusted;
    copy.secretEncoding = secretEncoding;
    copy.dateOrder = dateOrder;
    copy.charset = charset;
    copy.iv = iv;
    copy.macKey = macKey;
    copy.unclosedXmlRecovery = unclosedXmlRecovery;
    copy.assumedType = assumedType;
    copy.assumedHash = assumedHash;
    copy.assumedDigits = assumedDigits;
    copy.assumedStep = assumedStep;
    copy.prompt = prompt;
    change.accept(copy);
    return copy;
  }

  /** Asks the user for something only once a file turns out to need it. */
  @FunctionalInterface
  public interface Prompt {
    /**
     * Called on the reading thread, before any key has been handed over. A file with several layers
     * may need several things, one after another. A wrong answer is not asked for again.
     *
     * @param need the refusal, whose reason is one of those that start with {@code NEEDS_}
     * @param given the credentials so far
     * @return those credentials with the answer added, or null to have the refusal thrown
     * @throws IOException to stop the reading, which then throws this same exception
     */
    @Nullable Credentials ask(KeyPackageException need, Credentials given) throws IOException;
  }

  /** The encoding of a table's secrets. */
  public enum SecretEncoding {
    /** Hexadecimal digits. */
    HEX,
    /** Base32, RFC 4648. */
    BASE32,
    /** Base64, RFC 4648. */
    BASE64
  }

  /** The hash to use where a file names none. */
  public enum AssumedHash {
    /** SHA-1. */
    SHA1,
    /** SHA-256. */
    SHA256,
    /** SHA-512. */
    SHA512,
    /** SHA-256 for a secret of 32 bytes, SHA-512 for one of 64, and SHA-1 for any other. */
    BY_LENGTH
  }

  /** Which comes first in a date such as 01/02/2024. */
  public enum DateOrder {
    /** It is the first of February. */
    DAY_FIRST,
    /** It is the second of January. */
    MONTH_FIRST
  }
}
