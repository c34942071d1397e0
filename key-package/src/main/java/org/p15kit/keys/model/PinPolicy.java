package org.p15kit.keys.model;

import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How a PIN guards a key. Immutable, with value equality. An absent limit is null. */
public final class PinPolicy {
  /** A copy of the builder, which is never changed or handed out. */
  private final Builder values;

  private PinPolicy(Builder values) {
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

  /** Returns the id of the key whose secret is the PIN. */
  public @Nullable String pinKeyId() {
    return values.pinKeyId;
  }

  /** Returns who checks the PIN; {@link Mode#LOCAL}, the strictest, unless set. */
  public Mode mode() {
    return values.mode;
  }

  /** Returns how many wrong PINs block the key. */
  public @Nullable Integer maxFailedAttempts() {
    return values.maxFailedAttempts;
  }

  /** Returns the least length of the PIN. */
  public @Nullable Integer minLength() {
    return values.minLength;
  }

  /** Returns the greatest length of the PIN. */
  public @Nullable Integer maxLength() {
    return values.maxLength;
  }

  /** Returns the characters that the PIN is made of. */
  public @Nullable Encoding encoding() {
    return values.encoding;
  }

  /** How the PIN takes part in using the key. */
  public enum Mode {
    /** The device checks the PIN before it uses the key. */
    LOCAL("Local"),
    /** The user types the PIN before the code; the server checks it. */
    PREPEND("Prepend"),
    /** The user types the PIN after the code; the server checks it. */
    APPEND("Append"),
    /** The PIN is an input of the algorithm. */
    ALGORITHMIC("Algorithmic");

    private final String text;

    Mode(String text) {
      this.text = text;
    }

    /** Returns the mode of that name in any letter case, or null if there is none. */
    public static @Nullable Mode fromText(String text) {
      return EnumNames.find(values(), Mode::text, text);
    }

    /** Returns the name that RFC 6030 and RFC 6031 use. */
    public String text() {
      return text;
    }
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof PinPolicy that && values.attributes().equals(that.values.attributes());
  }

  @Override
  public int hashCode() {
    return values.attributes().hashCode();
  }

  @Override
  public String toString() {
    return "PinPolicy[pinKeyId=" + values.pinKeyId + ", mode=" + values.mode + "]";
  }

  /** Collects the values of a {@link PinPolicy}. Not thread-safe. */
  public static final class Builder {
    private @Nullable String pinKeyId;
    private Mode mode = Mode.LOCAL;
    private @Nullable Integer maxFailedAttempts;
    private @Nullable Integer minLength;
    private @Nullable Integer maxLength;
    private @Nullable Encoding encoding;

    private Builder() {}

    /** Sets {@link PinPolicy#pinKeyId()}. */
    public Builder pinKeyId(@Nullable String pinKeyId) {
      this.pinKeyId = pinKeyId;
      return this;
    }

    /** Sets {@link PinPolicy#mode()}. */
    public Builder mode(Mode mode) {
      this.mode = mode;
      return this;
    }

    /** Sets {@link PinPolicy#maxFailedAttempts()}. */
    public Builder maxFailedAttempts(@Nullable Integer maxFailedAttempts) {
      this.maxFailedAttempts = maxFailedAttempts;
      return this;
    }

    /** Sets {@link PinPolicy#minLength()}. */
    public Builder minLength(@Nullable Integer minLength) {
      this.minLength = minLength;
      return this;
    }

    /** Sets {@link PinPolicy#maxLength()}. */
    public Builder maxLength(@Nullable Integer maxLength) {
      this.maxLength = maxLength;
      return this;
    }

    /** Sets {@link PinPolicy#encoding()}. */
    public Builder encoding(@Nullable Encoding encoding) {
      this.encoding = encoding;
      return this;
    }

    /** Returns the finished value. */
    public PinPolicy build() {
      return new PinPolicy(copy());
    }

    private Builder copy() {
      Builder copy = new Builder();
      copy.pinKeyId = pinKeyId;
      copy.mode = mode;
      copy.maxFailedAttempts = maxFailedAttempts;
      copy.minLength = minLength;
      copy.maxLength = maxLength;
      copy.encoding = encoding;
      return copy;
    }

    private List<@Nullable Object> attributes() {
      return Arrays.asList(pinKeyId, mode, maxFailedAttempts, minLength, maxLength, encoding);
    }
  }
}
