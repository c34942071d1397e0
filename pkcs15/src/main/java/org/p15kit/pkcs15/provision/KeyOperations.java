package org.p15kit.pkcs15.provision;

import java.io.IOException;
import java.time.Clock;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.KeyUsage;
import org.p15kit.keys.model.Secret;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.otp.Hash;
import org.p15kit.keys.otp.OtpInput;
import org.p15kit.keys.otp.OtpScheme;
import org.p15kit.pkcs15.backend.KeyRecord;
import org.p15kit.pkcs15.backend.TokenKey;
import org.p15kit.pkcs15.backend.TokenKey.Access;
import org.p15kit.pkcs15.model.ComputedOn;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.model.RefusedException.Reason;

/** The operations on one key, each within the policy that the key's package set. */
public record KeyOperations(TokenKey key, Clock clock) {
  private static final List<KeyUsage> CHECKSUM = List.of(KeyUsage.INTEGRITY, KeyUsage.VERIFY);

  /** The usages that need the secret itself, since the token computes none of them. */
  private static final List<KeyUsage> ON_HOST =
      List.of(
          KeyUsage.ENCRYPT,
          KeyUsage.DECRYPT,
          KeyUsage.KEY_WRAP,
          KeyUsage.UNWRAP,
          KeyUsage.DERIVE,
          KeyUsage.GENERATE,
          KeyUsage.UNLOCK);

  /** Returns a one-time code, once the token has stored that it is used. */
  public String code(OtpInput input) throws IOException {
    KeyRecord record = authorise(Access.COMPUTE);
    if (record == null) {
      throw new RefusedException(
          Reason.UNSUPPORTED,
          "Other software wrote %s, so the token does not tell how its codes are computed."
              .formatted(key.name()));
    }
    OtpScheme scheme = OtpScheme.of(record.attributes());
    KeyUsage usage = scheme.usesChallenge() ? KeyUsage.CHALLENGE_RESPONSE : KeyUsage.OTP;
    KeyPolicy.checkUse(record, List.of(usage), clock.instant(), input.time());
    if (scheme.usesCounter() && record.counter() == Long.MAX_VALUE) {
      throw KeyPolicy.refusal(record.attributes(), "has used up its counter");
    }
    return key.code(scheme, input);
  }

  public byte[] mac(Hash hash, byte[] message) throws IOException {
    KeyRecord record = authorise(Access.COMPUTE);
    if (record == null) {
      key.requireStatedUse(Access.COMPUTE, clock.instant());
    } else {
      SymmetricKey attributes = record.attributes();
      // The HMAC of a counter is a code, which the caller would get without moving the counter.
      if (OtpScheme.appliesTo(attributes) && attributes.policy().usages().isEmpty()) {
        throw KeyPolicy.refusal(attributes, "is an OTP seed, which gives only codes");
      }
      KeyPolicy.checkUse(record, CHECKSUM, clock.instant());
    }
    return key.mac(hash, message);
  }

  /** Returns a secret that is meant for use outside the token. */
  public Secret secret() throws IOException {
    authoriseSecret(Access.READ);
    return key.secret();
  }

  /** Refuses as {@link #secret} would, but reads no secret and counts no use. */
  public void checkSecret() throws IOException {
    authoriseSecret(Access.CHECK_READ);
  }

  /** Moves the counter, but never back. */
  public void setCounter(long counter) throws IOException {
    key.authorise(Access.CHANGE);
    KeyRecord record = key.record();
    if (record == null
        || !OtpScheme.appliesTo(record.attributes())
        || !OtpScheme.of(record.attributes()).usesCounter()) {
      throw new RefusedException(Reason.INVALID, "The " + key.name() + " has no counter.");
    }
    if (counter < record.counter()) {
      throw KeyPolicy.refusal(
          record.attributes(),
          "has reached counter %d, and going back to %d would repeat codes"
              .formatted(record.counter(), counter));
    }
    if (counter > record.counter()) {
      key.setCounter(counter);
    }
  }

  private void authoriseSecret(Access access) throws IOException {
    KeyRecord record = authorise(access);
    if (key.computedOn() == ComputedOn.CARD) {
      throw new RefusedException(
          Reason.UNSUPPORTED, "The card never gives out " + key.name() + ".");
    }
    if (record == null) {
      key.requireStatedUse(access, clock.instant());
    } else if (OtpScheme.appliesTo(record.attributes())) {
      throw KeyPolicy.refusal(record.attributes(), "is an OTP seed, which is never handed out");
    } else {
      KeyPolicy.checkUse(record, ON_HOST, clock.instant());
    }
  }

  private @Nullable KeyRecord authorise(Access access) throws IOException {
    key.authorise(access);
    if (key.computedOn() == null) {
      throw new RefusedException(
          Reason.UNSUPPORTED,
          "The token holds only a reference to " + key.name() + ", without its secret.");
    }
    return key.record();
  }
}
