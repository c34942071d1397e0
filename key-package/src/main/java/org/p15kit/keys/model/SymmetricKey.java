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
  /** A copy of the builder, which is never changed or handed out. */
  private final Builder values;

  private SymmetricKey(Builder values) {
    this.values = values;
  }

  /** Returns a builder with nothing set. */
  public static Builder builder() {
    return new Builder();
  }

  /** Returns a builder that starts from these values. */
  public Builder toBuilder() {
    return values.copy();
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
        && values.attributes().equals(that.values.attributes());
  }

  @Override
  public int hashCode() {
    return values.attributes().hashCode();
  }

  @Override
  public String toString() {
    return "SymmetricKey[id=%s, serial=%s, algorithm=%s]"
        .formatted(values.id, values.device.serial(), values.algorithmName);
  }

  /** Collects the values of a {@link SymmetricKey}. Not thread-safe. */
  public static final class Builder {
    private @Nullable String id;
    private Device device = Device.NONE;
    private @Nullable String algorithmName;
    private @Nullable Secret secret;
    private @Nullable String issuer;
    private @Nullable String profileId;
    private @Nullable String reference;
    private @Nullable String friendlyName;
    private @Nullable String friendlyNameLanguage;
    private @Nullable String suite;
    private @Nullable ChallengeFormat challengeFormat;
    private @Nullable ResponseFormat responseFormat;
    private @Nullable Long counter;
    private @Nullable Long time;
    private @Nullable Long timeInterval;
    private @Nullable Long timeDrift;
    private @Nullable ValueMac valueMac;
    private @Nullable String userId;
    private Policy policy = Policy.NONE;
    private List<UnknownAttribute> unknownAttributes = List.of();

    private Builder() {}

    /** Sets {@link SymmetricKey#id()}. */
    public Builder id(@Nullable String id) {
      this.id = id;
      return this;
    }

    /** Sets {@link SymmetricKey#device()}. */
    public Builder device(Device device) {
      this.device = device;
      return this;
    }

    /** Sets {@link SymmetricKey#algorithmName()}. */
    public Builder algorithmName(@Nullable String algorithmName) {
      this.algorithmName = algorithmName;
      return this;
    }

    /** Sets {@link SymmetricKey#secret()}. */
    public Builder secret(@Nullable Secret secret) {
      this.secret = secret;
      return this;
    }

    /** Sets {@link SymmetricKey#issuer()}. */
    public Builder issuer(@Nullable String issuer) {
      this.issuer = issuer;
      return this;
    }

    /** Sets {@link SymmetricKey#profileId()}. */
    public Builder profileId(@Nullable String profileId) {
      this.profileId = profileId;
      return this;
    }

    /** Sets {@link SymmetricKey#reference()}. */
    public Builder reference(@Nullable String reference) {
      this.reference = reference;
      return this;
    }

    /** Sets {@link SymmetricKey#friendlyName()}. */
    public Builder friendlyName(@Nullable String friendlyName) {
      this.friendlyName = friendlyName;
      return this;
    }

    /** Sets {@link SymmetricKey#friendlyNameLanguage()}. */
    public Builder friendlyNameLanguage(@Nullable String friendlyNameLanguage) {
      this.friendlyNameLanguage = friendlyNameLanguage;
      return this;
    }

    /** Sets {@link SymmetricKey#suite()}. */
    public Builder suite(@Nullable String suite) {
      this.suite = suite;
      return this;
    }

    /** Sets {@link SymmetricKey#challengeFormat()}. */
    public Builder challengeFormat(@Nullable ChallengeFormat challengeFormat) {
      this.challengeFormat = challengeFormat;
      return this;
    }

    /** Sets {@link SymmetricKey#responseFormat()}. */
    public Builder responseFormat(@Nullable ResponseFormat responseFormat) {
      this.responseFormat = responseFormat;
      return this;
    }

    /** Sets {@link SymmetricKey#counter()}. */
    public Builder counter(@Nullable Long counter) {
      this.counter = counter;
      return this;
    }

    /** Sets {@link SymmetricKey#time()}. */
    public Builder time(@Nullable Long time) {
      this.time = time;
      return this;
    }

    /** Sets {@link SymmetricKey#timeInterval()}. */
    public Builder timeInterval(@Nullable Long timeInterval) {
      this.timeInterval = timeInterval;
      return this;
    }

    /** Sets {@link SymmetricKey#timeDrift()}. */
    public Builder timeDrift(@Nullable Long timeDrift) {
      this.timeDrift = timeDrift;
      return this;
    }

    /** Sets {@link SymmetricKey#valueMac()}. */
    public Builder valueMac(@Nullable ValueMac valueMac) {
      this.valueMac = valueMac;
      return this;
    }

    /** Sets {@link SymmetricKey#userId()}. */
    public Builder userId(@Nullable String userId) {
      this.userId = userId;
      return this;
    }

    /** Sets {@link SymmetricKey#policy()}. */
    public Builder policy(Policy policy) {
      this.policy = policy;
      return this;
    }

    /** Sets {@link SymmetricKey#unknownAttributes()}. */
    public Builder unknownAttributes(Collection<UnknownAttribute> unknownAttributes) {
      this.unknownAttributes = List.copyOf(unknownAttributes);
      return this;
    }

    /** Returns the finished value. */
    public SymmetricKey build() {
      return new SymmetricKey(copy());
    }

    private Builder copy() {
      Builder copy = new Builder();
      copy.id = id;
      copy.device = device;
      copy.algorithmName = algorithmName;
      copy.secret = secret;
      copy.issuer = issuer;
      copy.profileId = profileId;
      copy.reference = reference;
      copy.friendlyName = friendlyName;
      copy.friendlyNameLanguage = friendlyNameLanguage;
      copy.suite = suite;
      copy.challengeFormat = challengeFormat;
      copy.responseFormat = responseFormat;
      copy.counter = counter;
      copy.time = time;
      copy.timeInterval = timeInterval;
      copy.timeDrift = timeDrift;
      copy.valueMac = valueMac;
      copy.userId = userId;
      copy.policy = policy;
      copy.unknownAttributes = unknownAttributes;
      return copy;
    }

    /** All but the secret, which wiping changes. */
    private List<@Nullable Object> attributes() {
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
