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

  private final @Nullable String manufacturer;
  private final @Nullable String serial;
  private final @Nullable String model;
  private final @Nullable String issueNumber;
  private final @Nullable String binding;
  private final @Nullable Instant start;
  private final @Nullable Instant expiry;
  private final @Nullable String moduleId;
  private final @Nullable String userId;
  private final List<UnknownAttribute> unknownAttributes;

  private Device(Builder builder) {
    manufacturer = builder.manufacturer;
    serial = builder.serial;
    model = builder.model;
    issueNumber = builder.issueNumber;
    binding = builder.binding;
    start = builder.start;
    expiry = builder.expiry;
    moduleId = builder.moduleId;
    userId = builder.userId;
    unknownAttributes = builder.unknownAttributes;
  }

  /** Returns a builder with nothing set. */
  public static Builder builder() {
    return new Builder();
  }

  /** Returns a builder that starts from these values. */
  public Builder toBuilder() {
    Builder builder = new Builder();
    builder.manufacturer = manufacturer;
    builder.serial = serial;
    builder.model = model;
    builder.issueNumber = issueNumber;
    builder.binding = binding;
    builder.start = start;
    builder.expiry = expiry;
    builder.moduleId = moduleId;
    builder.userId = userId;
    builder.unknownAttributes = unknownAttributes;
    return builder;
  }

  /** Returns the manufacturer. */
  public @Nullable String manufacturer() {
    return manufacturer;
  }

  /** Returns the serial number, as text. */
  public @Nullable String serial() {
    return serial;
  }

  /** Returns the model. */
  public @Nullable String model() {
    return model;
  }

  /** Returns the number that tells two devices of one serial apart. */
  public @Nullable String issueNumber() {
    return issueNumber;
  }

  /** Returns the identifier that must be checked, out of band, before keys are loaded. */
  public @Nullable String binding() {
    return binding;
  }

  /** Returns the first instant at which the device may be used. */
  public @Nullable Instant start() {
    return start;
  }

  /** Returns the instant at which the device expires. */
  public @Nullable Instant expiry() {
    return expiry;
  }

  /** Returns the identifier of the cryptographic module in the device. */
  public @Nullable String moduleId() {
    return moduleId;
  }

  /** Returns the device's user, usually a distinguished name. */
  public @Nullable String userId() {
    return userId;
  }

  /** Returns the package-level attributes that have no getter here. */
  public List<UnknownAttribute> unknownAttributes() {
    return unknownAttributes;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Device that && attributes().equals(that.attributes());
  }

  @Override
  public int hashCode() {
    return attributes().hashCode();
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

  @Override
  public String toString() {
    return "Device[manufacturer=" + manufacturer + ", serial=" + serial + "]";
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
      return new Device(this);
    }
  }
}
