package org.p15kit.keys.model;

import java.time.Instant;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The limits on the use of a key. Immutable, with value equality. An absent limit is null. */
public final class Policy {
  /** The policy that limits nothing. */
  public static final Policy NONE = builder().build();

  /** A copy of the builder, which is never changed or handed out. */
  private final Builder values;

  private Policy(Builder values) {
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

  /** Returns the first instant at which the key may be used. */
  public @Nullable Instant start() {
    return values.start;
  }

  /** Returns the instant at which the key expires. */
  public @Nullable Instant expiry() {
    return values.expiry;
  }

  /** Returns what the key may be used for; empty means anything. */
  public Set<KeyUsage> usages() {
    return values.usages;
  }

  /** Returns how many times the key may be used. */
  public @Nullable Long numberOfTransactions() {
    return values.numberOfTransactions;
  }

  /** Returns how a PIN guards the key. */
  public @Nullable PinPolicy pinPolicy() {
    return values.pinPolicy;
  }

  /**
   * Returns a short text for each rule that this library does not understand, such as an unknown
   * usage or the name of an unknown element. A key that has any must not be used (RFC 6030, section
   * 5).
   */
  public List<String> notUnderstood() {
    return values.notUnderstood;
  }

  /** Tells whether the policy is understood and allows this usage. Dates are not considered. */
  public boolean allows(KeyUsage usage) {
    return values.notUnderstood.isEmpty()
        && (values.usages.isEmpty() || values.usages.contains(usage));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Policy that && values.attributes().equals(that.values.attributes());
  }

  @Override
  public int hashCode() {
    return values.attributes().hashCode();
  }

  @Override
  public String toString() {
    return "Policy[start=%s, expiry=%s, usages=%s, numberOfTransactions=%s, pinPolicy=%s, notUnderstood=%s]"
        .formatted(
            values.start,
            values.expiry,
            values.usages,
            values.numberOfTransactions,
            values.pinPolicy,
            values.notUnderstood);
  }

  /** Collects the values of a {@link Policy}. Not thread-safe. */
  public static final class Builder {
    private @Nullable Instant start;
    private @Nullable Instant expiry;
    private Set<KeyUsage> usages = Set.of();
    private @Nullable Long numberOfTransactions;
    private @Nullable PinPolicy pinPolicy;
    private List<String> notUnderstood = List.of();

    private Builder() {}

    /** Sets {@link Policy#start()}. */
    public Builder start(@Nullable Instant start) {
      this.start = start;
      return this;
    }

    /** Sets {@link Policy#expiry()}. */
    public Builder expiry(@Nullable Instant expiry) {
      this.expiry = expiry;
      return this;
    }

    /** Sets {@link Policy#usages()}. */
    public Builder usages(Collection<KeyUsage> usages) {
      this.usages =
          usages.isEmpty() ? Set.of() : Collections.unmodifiableSet(EnumSet.copyOf(usages));
      return this;
    }

    /** Sets {@link Policy#numberOfTransactions()}. */
    public Builder numberOfTransactions(@Nullable Long numberOfTransactions) {
      this.numberOfTransactions = numberOfTransactions;
      return this;
    }

    /** Sets {@link Policy#pinPolicy()}. */
    public Builder pinPolicy(@Nullable PinPolicy pinPolicy) {
      this.pinPolicy = pinPolicy;
      return this;
    }

    /** Sets {@link Policy#notUnderstood()}. */
    public Builder notUnderstood(Collection<String> notUnderstood) {
      this.notUnderstood = List.copyOf(notUnderstood);
      return this;
    }

    /** Returns the finished value. */
    public Policy build() {
      return new Policy(copy());
    }

    private Builder copy() {
      Builder copy = new Builder();
      copy.start = start;
      copy.expiry = expiry;
      copy.usages = usages;
      copy.numberOfTransactions = numberOfTransactions;
      copy.pinPolicy = pinPolicy;
      copy.notUnderstood = notUnderstood;
      return copy;
    }

    private List<@Nullable Object> attributes() {
      return Arrays.asList(start, expiry, usages, numberOfTransactions, pinPolicy, notUnderstood);
    }
  }
}
