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

  private final Values values;

  private Device(Values values) {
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
    return other instanceof Device that && values.list().equals(that.values.list());
  }

  @Override
  public int hashCode() {
    return values.list().hashCode();
  }

  @Override
  public String toString() {
    return "Device[manufacturer=" + values.manufacturer + ", serial=" + values.serial + "]";
  }

  /** Collects the values of a {@link Device}. Not thread-safe. */
  public static final class Builder {
    private final Values values;

    private Builder(Values values) {
      this.values = values;
    }

    /** Sets {@link Device#manufacturer()}. */
    public Builder manufacturer(@Nullable String manufacturer) {
      values.manufacturer = manufacturer;
      return this;
    }

    /** Sets {@link Device#serial()}. */
    public Builder serial(@Nullable String serial) {
      values.serial = serial;
      return this;
    }

    /** Sets {@link Device#model()}. */
    public Builder model(@Nullable String model) {
      values.model = model;
      return this;
    }

    /** Sets {@link Device#issueNumber()}. */
    public Builder issueNumber(@Nullable String issueNumber) {
      values.issueNumber = issueNumber;
      return this;
    }

    /** Sets {@link Device#binding()}. */
    public Builder binding(@Nullable String binding) {
      values.binding = binding;
      return this;
    }

    /** Sets {@link Device#start()}. */
    public Builder start(@Nullable Instant start) {
      values.start = start;
      return this;
    }

    /** Sets {@link Device#expiry()}. */
    public Builder expiry(@Nullable Instant expiry) {
      values.expiry = expiry;
      return this;
    }

    /** Sets {@link Device#moduleId()}. */
    public Builder moduleId(@Nullable String moduleId) {
      values.moduleId = moduleId;
      return this;
    }

    /** Sets {@link Device#userId()}. */
    public Builder userId(@Nullable String userId) {
      values.userId = userId;
      return this;
    }

    /** Sets {@link Device#unknownAttributes()}. */
    public Builder unknownAttributes(Collection<UnknownAttribute> unknownAttributes) {
      values.unknownAttributes = List.copyOf(unknownAttributes);
      return this;
    }

    /** Returns the finished value. */
    public Device build() {
      return new Device(values.copy());
    }
  }

  private static final class Values extends Copyable<Values> {
    @Nullable String manufacturer;
    @Nullable String serial;
    @Nullable String model;
    @Nullable String issueNumber;
    @Nullable String binding;
    @Nullable Instant start;
    @Nullable Instant expiry;
    @Nullable String moduleId;
    @Nullable String userId;
    List<UnknownAttribute> unknownAttributes = List.of();

    List<@Nullable Object> list() {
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
