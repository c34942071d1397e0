package org.p15kit.pkcs15.provision;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Clock;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.apdu.StatusException;
import org.p15kit.keys.model.KeyUsage;
import org.p15kit.keys.model.Secret;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.otp.Hash;
import org.p15kit.keys.otp.Hmac;
import org.p15kit.keys.otp.OtpInput;
import org.p15kit.keys.otp.OtpScheme;
import org.p15kit.keys.otp.PreparedCode;
import org.p15kit.pkcs15.backend.KeyRecord;
import org.p15kit.pkcs15.backend.KeyValidity;
import org.p15kit.pkcs15.model.ComputedOn;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.model.RefusedException.Reason;
import org.p15kit.pkcs15.objects.Mechanisms;
import org.p15kit.pkcs15.objects.ObjectNames;
import org.p15kit.pkcs15.objects.ObjectStore;
import org.p15kit.pkcs15.syntax.AccessMode;
import org.p15kit.pkcs15.syntax.CommonKeyAttributes;
import org.p15kit.pkcs15.syntax.GeneralizedTime;
import org.p15kit.pkcs15.syntax.KeyUsageFlag;
import org.p15kit.pkcs15.syntax.Pkcs15Object;

/** Computes with a token's keys, within their policies, and counts the uses. */
public final class KeyUse {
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

  /** The most that commands can carry, even chained. */
  private static final int MAX_MESSAGE = 0xFFFF;

  private static final int WRONG_LENGTH = 0x6700;

  private final ObjectStore medium;
  private final Guard guard;
  private final Clock clock;

  public KeyUse(ObjectStore medium, Guard guard, Clock clock) {
    this.medium = medium;
    this.guard = guard;
    this.clock = clock;
  }

  /** Returns a code, once the token has stored that it is spent. */
  public String code(Pkcs15Object key, OtpInput input) throws IOException {
    KeyRecord record = admit(key, AccessMode.EXECUTE);
    if (record == null) {
      throw new RefusedException(
          Reason.UNSUPPORTED,
          "Other software wrote %s, so the token does not tell how its codes are computed."
              .formatted(ObjectNames.of(key)));
    }
    OtpScheme scheme = OtpScheme.of(record.attributes());
    KeyUsage usage = scheme.usesChallenge() ? KeyUsage.CHALLENGE_RESPONSE : KeyUsage.OTP;
    KeyPolicy.admitUse(record, List.of(usage), clock.instant(), input.time());
    long counter = Objects.requireNonNullElse(record.attributes().counter(), 0L);
    if (scheme.usesCounter() && counter == Long.MAX_VALUE) {
      throw KeyPolicy.refusal(record.attributes(), "has used up its counter");
    }
    try (PreparedCode prepared = scheme.prepare(input)) {
      String code = prepared.compute((hash, message) -> hmac(key, hash, message), counter);
      if (scheme.usesCounter()) {
        guard.writable();
        medium.advance(key, counter + 1, record.uses() + 1);
      } else {
        count(key, record);
      }
      return code;
    }
  }

  /** Returns an HMAC. */
  public byte[] mac(Pkcs15Object key, Hash hash, byte[] message) throws IOException {
    KeyRecord record = admit(key, AccessMode.EXECUTE);
    if (record != null) {
      SymmetricKey attributes = record.attributes();
      // An HMAC of a counter is a code, and would be had without spending it.
      if (OtpScheme.appliesTo(attributes) && attributes.policy().usages().isEmpty()) {
        throw KeyPolicy.refusal(attributes, "is an OTP seed, which gives only codes");
      }
      KeyPolicy.admitUse(record, CHECKSUM, clock.instant());
    } else {
      admitForeign(key, KeyUsageFlag.SIGN, KeyUsageFlag.VERIFY);
    }
    byte[] mac = hmac(key, hash, message);
    count(key, record);
    return mac;
  }

  /** Returns a secret that is meant for use outside the token. */
  public Secret secret(Pkcs15Object key) throws IOException {
    guard.use(key, AccessMode.READ);
    count(key, admitHandingOut(key));
    return medium.secret(key);
  }

  /** Refuses as {@link #secret} would, but reads no secret and counts no use. */
  public void checkSecret(Pkcs15Object key) throws IOException {
    guard.look(key, AccessMode.READ);
    admitHandingOut(key);
  }

  private @Nullable KeyRecord admitHandingOut(Pkcs15Object key) throws IOException {
    KeyRecord record = recordOf(key);
    if (medium.computedOn(key) == ComputedOn.CARD) {
      throw new RefusedException(
          Reason.UNSUPPORTED, "The card never gives out " + ObjectNames.of(key) + ".");
    }
    if (record == null) {
      admitForeign(key, KeyUsageFlag.values());
    } else if (OtpScheme.appliesTo(record.attributes())) {
      throw KeyPolicy.refusal(record.attributes(), "is an OTP seed, which is never handed out");
    } else {
      KeyPolicy.admitUse(record, ON_HOST, clock.instant());
    }
    return record;
  }

  private @Nullable KeyRecord admit(Pkcs15Object key, AccessMode mode) throws IOException {
    guard.use(key, mode);
    return recordOf(key);
  }

  private @Nullable KeyRecord recordOf(Pkcs15Object key) throws IOException {
    if (medium.computedOn(key) == null) {
      throw new RefusedException(
          Reason.UNSUPPORTED,
          "The token holds only a reference to " + ObjectNames.of(key) + ", without its secret.");
    }
    return medium.record(key);
  }

  /** Holds a key that came without a package to what its entry says. */
  private void admitForeign(Pkcs15Object key, KeyUsageFlag... usages) throws RefusedException {
    CommonKeyAttributes entry = requireNonNull(key.keyAttributes());
    String obstacle =
        Arrays.stream(usages).noneMatch(entry.usage()::has)
            ? "is not meant for this use"
            : new KeyValidity(instant(entry.startDate()), instant(entry.endDate()))
                .obstacle(clock.instant());
    if (obstacle != null) {
      throw new RefusedException(
          Reason.POLICY, "The " + ObjectNames.of(key) + " " + obstacle + ".");
    }
  }

  private void count(Pkcs15Object key, @Nullable KeyRecord record) throws IOException {
    if (record != null && record.attributes().policy().numberOfTransactions() != null) {
      guard.writable();
      medium.advance(key, record.attributes().counter(), record.uses() + 1);
    }
  }

  private byte[] hmac(Pkcs15Object key, Hash hash, byte[] message) throws IOException {
    if (medium.computedOn(key) == ComputedOn.CARD) {
      return onCard(key, hash, message);
    }
    Secret secret = medium.secret(key);
    try {
      return Hmac.of(secret).compute(hash, message);
    } finally {
      secret.wipe();
    }
  }

  private byte[] onCard(Pkcs15Object key, Hash hash, byte[] message) throws IOException {
    try {
      if (message.length <= MAX_MESSAGE) {
        return medium.compute(key, Mechanisms.hmac(hash), message);
      }
    } catch (StatusException refusal) {
      if (refusal.status().value() != WRONG_LENGTH) {
        throw refusal;
      }
    }
    throw new RefusedException(
        Reason.INVALID, "The card does not take a message of " + message.length + " bytes.");
  }

  private static @Nullable Instant instant(@Nullable GeneralizedTime time) {
    return time == null ? null : time.instant();
  }
}
