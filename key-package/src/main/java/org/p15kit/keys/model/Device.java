package org.p15kit.keys.model;

import java.time.Instant;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The device that a key is meant for: the package-level attributes of RFC 6031. Immutable, with
 * value equality. An absent attribute is null.
 */
public final class Device {
  /** The device of a key whose file names none. */
  public static final Device NONE = builder().build();

  /** A copy of the builder, which is never changed or handed out. */
  private final Builder values;

  private Device(Builder values) {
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

  /** Returns the manufacturer. */
  public @Nullable String manufacturer() {
    return values.manufacturer;
  }

  /** Returns the serial number, as text. */
  public @Nullable String serial() {
    return values.serial;
  }

  /** Returns the model. */
  public @Nullable String model() {
    return values.model;
  }

  /** Returns the number that tells two devices of one serial apart. */
  public @Nullable String issueNumber() {
    return values.issueNumber;
  }

  /** Returns the identifier that must be checked, out of band, before keys are loaded. */
  public @Nullable String binding() {
    return values.binding;
  }

  /** Returns the first instant at which the device may be used. */
  public @Nullable Instant start() {
    return values.start;
  }

  /** Returns the instant at which the device expires. */
  public @Nullable Instant expiry() {
    return values.expiry;
  }

  /** Returns the identifier of the cryptographic module in the device. */
  public @Nullable String moduleId() {
    return values.moduleId;
  }

  /** Returns the device's user, usually a distinguished name. */
  public @Nullable String userId() {
    return values.userId;
  }

  /** Returns the package-level attributes that have no getter here. */
  public List<UnknownAttribute> unknownAttributes() {
    return values.unknownAttributes;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Device that && values.attributes().equals(that.values.attributes());
  }

  @Override
  public int hashCode() {
    return values.attributes().hashCode();
  }

  @Override
  public String toString() {
    return "Device[manufacturer=" + values.manufacturer + ", serial=" + values.serial + "]";
  }

  /** Collects the values of a {@link Device}. Not thread-safe. */
  public static final class Builder {
    private @Nullable String manufacturer;
    private @Nullable String serial;
    private @Nullable String model;
    private @Nullable String issueNumber;
    private @Nullable String binding;
    private @Nullable Instant start;
    private @Nullable Instant expiry;
    private @Nullable String moduleId;
    private @Nullable String userId;
    private List<UnknownAttribute> unknownAttributes = List.of();

    private Builder() {}

    /** Sets {@link Device#manufacturer()}. */
    public Builder manufacturer(@Nullable String manufacturer) {
      this.manufacturer = manufacturer;
      return this;
    }

    /** Sets {@link Device#serial()}. */
    public Builder serial(@Nullable String serial) {
      this.serial = serial;
      return this;
    }

    /** Sets {@link Device#model()}. */
    public Builder model(@Nullable String model) {
      this.model = model;
      return this;
    }

    /** Sets {@link Device#issueNumber()}. */
    public Builder issueNumber(@Nullable String issueNumber) {
      this.issueNumber = issueNumber;
      return this;
    }

    /** Sets {@link Device#binding()}. */
    public Builder binding(@Nullable String binding) {
      this.binding = binding;
      return this;
    }

    /** Sets {@link Device#start()}. */
    public Builder start(@Nullable Instant start) {
      this.start = start;
      return this;
    }

    /** Sets {@link Device#expiry()}. */
    public Builder expiry(@Nullable Instant expiry) {
      this.expiry = expiry;
      return this;
    }

    /** Sets {@link Device#moduleId()}. */
    public Builder moduleId(@Nullable String moduleId) {
      this.moduleId = moduleId;
      return this;
    }

    /** Sets {@link Device#userId()}. */
    public Builder userId(@Nullable String userId) {
      this.userId = userId;
      return this;
    }

    /** Sets {@link Device#unknownAttributes()}. */
    public Builder unknownAttributes(Collection<UnknownAttribute> unknownAttributes) {
      this.unknownAttributes = List.copyOf(unknownAttributes);
      return this;
    }

    /** Returns the finished value. */
    public Device build() {
      return new Device(copy());
    }

    private Builder copy() {
      Builder copy = new Builder();
      copy.manufacturer = manufacturer;
      copy.serial = serial;
      copy.model = model;
      copy.issueNumber = issueNumber;
      copy.binding = binding;
      copy.start = start;
      copy.expiry = expiry;
      copy.moduleId = moduleId;
      copy.userId = userId;
      copy.unknownAttributes = unknownAttributes;
      return copy;
    }

    private List<@Nullable Object> attributes() {
      return Arrays.asList(
          manufacturer,
          serial,
          model,
          issueNumber,
          binding,
          start,
          expiry,
          moduleId,
          userId,
          unknownAttributes);
    }
  }
}
