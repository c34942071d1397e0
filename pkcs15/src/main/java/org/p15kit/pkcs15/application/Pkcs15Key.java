package org.p15kit.pkcs15.application;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.apdu.StatusException;
import org.p15kit.keys.attributes.KeyValidity;
import org.p15kit.keys.model.Secret;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.otp.Hash;
import org.p15kit.keys.otp.Hmac;
import org.p15kit.keys.otp.OtpInput;
import org.p15kit.keys.otp.OtpScheme;
import org.p15kit.keys.otp.PreparedCode;
import org.p15kit.pkcs15.backend.KeyRecord;
import org.p15kit.pkcs15.backend.PreparedWrites;
import org.p15kit.pkcs15.backend.TokenKey;
import org.p15kit.pkcs15.backend.TokenKey.Access;
import org.p15kit.pkcs15.model.ComputedOn;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.model.RefusedException.Reason;
import org.p15kit.pkcs15.model.StoredKey;
import org.p15kit.pkcs15.objects.Mechanisms;
import org.p15kit.pkcs15.objects.ObjectChange;
import org.p15kit.pkcs15.objects.ObjectNames;
import org.p15kit.pkcs15.objects.ObjectStore;
import org.p15kit.pkcs15.objects.PinEntries;
import org.p15kit.pkcs15.syntax.AccessMode;
import org.p15kit.pkcs15.syntax.CommonKeyAttributes;
import org.p15kit.pkcs15.syntax.GeneralizedTime;
import org.p15kit.pkcs15.syntax.KeyUsageFlag;
import org.p15kit.pkcs15.syntax.Pkcs15Object;

/** A secret key with an SKDF entry. The host keeps its counter, in a data object beside it. */
record Pkcs15Key(ObjectStore store, AccessControl rules, Pkcs15Object entry) implements TokenKey {
  /** The most that commands can carry, even chained. */
  private static final int MAX_MESSAGE = 0xFFFF;

  private static final int WRONG_LENGTH = 0x6700;

  @Override
  public String name() {
    return ObjectNames.of(entry);
  }

  @Override
  public StoredKey describe() throws IOException {
    return new Inventory(store, rules).key(entry, new ArrayList<>());
  }

  @Override
  public @Nullable String pinId() throws IOException {
    Pkcs15Object pin = rules.pinOf(entry);
    return pin == null ? null : PinEntries.id(pin).hex();
  }

  @Override
  public @Nullable ComputedOn computedOn() throws IOException {
    return store.computedOn(entry);
  }

  @Override
  public @Nullable KeyRecord record() throws IOException {
    return store.record(entry);
  }

  @Override
  public void authorise(Access access) throws IOException {
    switch (access) {
      case COMPUTE -> rules.authoriseUse(entry, AccessMode.EXECUTE);
      case READ -> rules.authoriseUse(entry, AccessMode.READ);
      case CHECK_READ -> rules.checkUse(entry, AccessMode.READ);
      case CHANGE -> rules.authoriseChange(entry, AccessMode.UPDATE);
    }
  }

  @Override
  public void requireStatedUse(Access access, Instant now) throws RefusedException {
    CommonKeyAttributes stated = requireNonNull(entry.keyAttributes());
    Stream<KeyUsageFlag> sufficient =
        access == Access.COMPUTE
            ? Stream.of(KeyUsageFlag.SIGN, KeyUsageFlag.VERIFY)
            : Stream.of(KeyUsageFlag.values());
    String why =
        sufficient.noneMatch(stated.usage()::has)
            ? "is not meant for this use"
            : new KeyValidity(instant(stated.startDate()), instant(stated.endDate()))
                .whyInvalidAt(now);
    if (why != null) {
      throw new RefusedException(Reason.POLICY, "The " + name() + " " + why + ".");
    }
  }

  @Override
  public boolean hasSecretOf(SymmetricKey key) throws IOException {
    return store.holds(entry, Mechanisms.of(key), requireNonNull(key.secret()));
  }

  @Override
  public String code(OtpScheme scheme, OtpInput input) throws IOException {
    KeyRecord record = requireNonNull(record());
    try (PreparedCode prepared = scheme.prepare(input)) {
      String code = prepared.compute(this::hmac, record.counter());
      if (scheme.usesCounter()) {
        rules.requireWritable();
        store.advance(entry, record.counter() + 1, record.uses() + 1);
      } else {
        countUse(record);
      }
      return code;
    }
  }

  @Override
  public byte[] mac(Hash hash, byte[] message) throws IOException {
    KeyRecord record = record();
    byte[] mac = hmac(hash, message);
    countUse(record);
    return mac;
  }

  @Override
  public Secret secret() throws IOException {
    countUse(record());
    return store.secret(entry);
  }

  @Override
  public void setCounter(long counter) throws IOException {
    store.advance(entry, counter, requireNonNull(record()).uses());
  }

  @Override
  public PreparedWrites prepareRename(String label) throws IOException {
    authorise(Access.CHANGE);
    rules.requireUserPin("change the token");
    return store.prepare(
        null,
        label.equals(entry.label()) ? List.of() : List.of(new ObjectChange.Rename(entry, label)));
  }

  /** Uses are stored only where a policy limits them, which spares the card a write. */
  private void countUse(@Nullable KeyRecord record) throws IOException {
    if (record != null && record.attributes().policy().numberOfTransactions() != null) {
      rules.requireWritable();
      store.advance(entry, record.attributes().counter(), record.uses() + 1);
    }
  }

  private byte[] hmac(Hash hash, byte[] message) throws IOException {
    if (computedOn() == ComputedOn.CARD) {
      return hmacOnCard(hash, message);
    }
    Secret secret = store.secret(entry);
    try {
      return Hmac.of(secret).compute(hash, message);
    } finally {
      secret.wipe();
    }
  }

  private byte[] hmacOnCard(Hash hash, byte[] message) throws IOException {
    try {
      if (message.length <= MAX_MESSAGE) {
        return store.compute(entry, Mechanisms.hmac(hash), message);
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
