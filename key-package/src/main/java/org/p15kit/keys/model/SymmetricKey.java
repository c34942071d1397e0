package org.p15kit.keys.model;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * One key with every attribute of RFC 6031. An absent attribute is null. Immutable and thread-safe,
 * except that its secret can be wiped. Copies made by {@link #toBuilder()} share that secret.
 */
public final class SymmetricKey {
  private final Values values;

  private SymmetricKey(Values values) {
    this.values = values;
  }

  /** Returns a builder with nothing set. */
  public static Builder builder() {
    return new Builder(new Values());
  }

  /** Returns a builder that starts from these values. */
  public Builder toBuilder() {
    return new Builder(values.copy());
  }

  /** Returns the key id. */
  public @Nullable String id() {
    return values.id;
  }

  /** Returns the device that the key is meant for. */
  public Device device() {
    return values.device;
  }

  /** Returns the algorithm as the file names it, usually a URI. */
  public @Nullable String algorithmName() {
    return values.algorithmName;
  }

  /** Returns the value of the key; null if the file holds only a reference or attributes. */
  public @Nullable Secret secret() {
    return values.secret;
  }

  /** Returns who issued the key. */
  public @Nullable String issuer() {
    return values.issuer;
  }

  /** Returns the name of a set of attributes agreed out of band. */
  public @Nullable String profileId() {
    return values.profileId;
  }

  /** Returns the name of an external key that this one is derived from. */
  public @Nullable String reference() {
    return values.reference;
  }

  /** Returns the name to show to people. */
  public @Nullable String friendlyName() {
    return values.friendlyName;
  }

  /** Returns the language tag of the friendly name; null means English. */
  public @Nullable String friendlyNameLanguage() {
    return values.friendlyNameLanguage;
  }

  /** Returns the variant of the algorithm, such as a hash name or an OCRA suite. */
  public @Nullable String suite() {
    return values.suite;
  }

  /** Returns the form of a challenge. */
  public @Nullable ChallengeFormat challengeFormat() {
    return values.challengeFormat;
  }

  /** Returns the form of a code, a response or a PIN. */
  public @Nullable ResponseFormat responseFormat() {
    return values.responseFormat;
  }

  /** Returns the event counter. */
  public @Nullable Long counter() {
    return values.counter;
  }

  /** Returns the Time attribute of a time-based key. */
  public @Nullable Long time() {
    return values.time;
  }

  /** Returns the time step in seconds. */
  public @Nullable Long timeInterval() {
    return values.timeInterval;
  }

  /** Returns the drift of the device's clock in time steps, which may be negative. */
  public @Nullable Long timeDrift() {
    return values.timeDrift;
  }

  /** Returns the value MAC attribute of RFC 6031. */
  public @Nullable ValueMac valueMac() {
    return values.valueMac;
  }

  /** Returns the key's user, usually a distinguished name. */
  public @Nullable String userId() {
    return values.userId;
  }

  /** Returns the limits on the use of the key. */
  public Policy policy() {
    return values.policy;
  }

  /** Returns the attributes that have no getter here. */
  public List<UnknownAttribute> unknownAttributes() {
    return values.unknownAttributes;
  }

  /** Returns the kind of algorithm that {@link #algorithmName()} names. */
  public Algorithm algorithm() {
    return Algorithm.classify(values.algorithmName);
  }

  /** Wipes the secret, if there is one. */
  public void wipe() {
    if (values.secret != null) {
      values.secret.wipe();
    }
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof SymmetricKey that
        && Objects.equals(values.secret, that.values.secret)
        && values.list().equals(that.values.list());
  }

  @Override
  public int hashCode() {
    return values.list().hashCode();
  }

  @Override
  public String toString() {
    return "SymmetricKey[id=%s, serial=%s, algorithm=%s]"
        .formatted(values.id, values.device.serial(), values.algorithmName);
  }

  /** Collects the values of a {@link SymmetricKey}. Not thread-safe. */
  public static final class Builder {
    private final Values values;

    private Builder(Values values) {
      this.values = values;
    }

    /** Sets {@link SymmetricKey#id()}. */
    public Builder id(@Nullable String id) {
      values.id = id;
      return this;
    }

    /** Sets {@link SymmetricKey#device()}. */
    public Builder device(Device device) {
      values.device = device;
      return this;
    }

    /** Sets {@link SymmetricKey#algorithmName()}. */
    public Builder algorithmName(@Nullable String algorithmName) {
      values.algorithmName = algorithmName;
      return this;
    }

    /** Sets {@link SymmetricKey#secret()}. */
    public Builder secret(@Nullable Secret secret) {
      values.secret = secret;
      return this;
    }

    /** Sets {@link SymmetricKey#issuer()}. */
    public Builder issuer(@Nullable String issuer) {
      values.issuer = issuer;
      return this;
    }

    /** Sets {@link SymmetricKey#profileId()}. */
    public Builder profileId(@Nullable String profileId) {
      values.profileId = profileId;
      return this;
    }

    /** Sets {@link SymmetricKey#reference()}. */
    public Builder reference(@Nullable String reference) {
      values.reference = reference;
      return this;
    }

    /** Sets {@link SymmetricKey#friendlyName()}. */
    public Builder friendlyName(@Nullable String friendlyName) {
      values.friendlyName = friendlyName;
      return this;
    }

    /** Sets {@link SymmetricKey#friendlyNameLanguage()}. */
    public Builder friendlyNameLanguage(@Nullable String friendlyNameLanguage) {
      values.friendlyNameLanguage = friendlyNameLanguage;
      return this;
    }

    /** Sets {@link SymmetricKey#suite()}. */
    public Builder suite(@Nullable String suite) {
      values.suite = suite;
      return this;
    }

    /** Sets {@link SymmetricKey#challengeFormat()}. */
    public Builder challengeFormat(@Nullable ChallengeFormat challengeFormat) {
      values.challengeFormat = challengeFormat;
      return this;
    }

    /** Sets {@link SymmetricKey#responseFormat()}. */
    public Builder responseFormat(@Nullable ResponseFormat responseFormat) {
      values.responseFormat = responseFormat;
      return this;
    }

    /** Sets {@link SymmetricKey#counter()}. */
    public Builder counter(@Nullable Long counter) {
      values.counter = counter;
      return this;
    }

    /** Sets {@link SymmetricKey#time()}. */
    public Builder time(@Nullable Long time) {
      values.time = time;
      return this;
    }

    /** Sets {@link SymmetricKey#timeInterval()}. */
    public Builder timeInterval(@Nullable Long timeInterval) {
      values.timeInterval = timeInterval;
      return this;
    }

    /** Sets {@link SymmetricKey#timeDrift()}. */
    public Builder timeDrift(@Nullable Long timeDrift) {
      values.timeDrift = timeDrift;
      return this;
    }

    /** Sets {@link SymmetricKey#valueMac()}. */
    public Builder valueMac(@Nullable ValueMac valueMac) {
      values.valueMac = valueMac;
      return this;
    }

    /** Sets {@link SymmetricKey#userId()}. */
    public Builder userId(@Nullable String userId) {
      values.userId = userId;
      return this;
    }

    /** Sets {@link SymmetricKey#policy()}. */
    public Builder policy(Policy policy) {
      values.policy = policy;
      return this;
    }

    /** Sets {@link SymmetricKey#unknownAttributes()}. */
    public Builder unknownAttributes(Collection<UnknownAttribute> unknownAttributes) {
      values.unknownAttributes = List.copyOf(unknownAttributes);
      return this;
    }

    /** Returns the finished value. */
    public SymmetricKey build() {
      return new SymmetricKey(values.copy());
    }
  }

  private static final class Values extends Copyable<Values> {
    @Nullable String id;
    Device device = Device.NONE;
    @Nullable String algorithmName;
    @Nullable Secret secret;
    @Nullable String issuer;
    @Nullable String profileId;
    @Nullable String reference;
    @Nullable String friendlyName;
    @Nullable String friendlyNameLanguage;
    @Nullable String suite;
    @Nullable ChallengeFormat challengeFormat;
    @Nullable ResponseFormat responseFormat;
    @Nullable Long counter;
    @Nullable Long time;
    @Nullable Long timeInterval;
    @Nullable Long timeDrift;
    @Nullable ValueMac valueMac;
    @Nullable String userId;
    Policy policy = Policy.NONE;
    List<UnknownAttribute> unknownAttributes = List.of();

    /** All but the secret, which wiping changes. */
    List<@Nullable Object> list() {
      return Arrays.asList(
          id,
          device,
          algorithmName,
          issuer,
          profileId,
          reference,
          friendlyName,
          friendlyNameLanguage,
          suite,
          challengeFormat,
          responseFormat,
          counter,
          time,
          timeInterval,
          timeDrift,
          valueMac,
          userId,
          policy,
          unknownAttributes);
    }
  }
}
