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

  private final @Nullable Instant start;
  private final @Nullable Instant expiry;
  private final Set<KeyUsage> usages;
  private final @Nullable Long numberOfTransactions;
  private final @Nullable PinPolicy pinPolicy;
  private final List<String> notUnderstood;

  private Policy(Builder builder) {
    start = builder.start;
    expiry = builder.expiry;
    usages = builder.usages;
    numberOfTransactions = builder.numberOfTransactions;
    pinPolicy = builder.pinPolicy;
    notUnderstood = builder.notUnderstood;
  }

  /** Returns a builder with nothing set. */
  public static Builder builder() {
    return new Builder();
  }

  /** Returns a builder that starts from these values. */
  public Builder toBuilder() {
    Builder builder = new Builder();
    builder.start = start;
    builder.expiry = expiry;
    builder.usages = usages;
    builder.numberOfTransactions = numberOfTransactions;
    builder.pinPolicy = pinPolicy;
    builder.notUnderstood = notUnderstood;
    return builder;
  }

  /** Returns the first instant at which the key may be used. */
  public @Nullable Instant start() {
    return start;
  }

  /** Returns the instant at which the key expires. */
  public @Nullable Instant expiry() {
    return expiry;
  }

  /** Returns what the key may be used for; empty means anything. */
  public Set<KeyUsage> usages() {
    return usages;
  }

  /** Returns how many times the key may be used. */
  public @Nullable Long numberOfTransactions() {
    return numberOfTransactions;
  }

  /** Returns how a PIN guards the key. */
  public @Nullable PinPolicy pinPolicy() {
    return pinPolicy;
  }

  /**
   * Returns a short text for each rule that this library does not understand, such as an unknown
   * usage or the name of an unknown element. A key that has any must not be used (RFC 6030, section
   * 5).
   */
  public List<String> notUnderstood() {
    return notUnderstood;
  }

  /** Tells whether the policy is understood and allows this usage. Dates are not considered. */
  public boolean allows(KeyUsage usage) {
    return notUnderstood.isEmpty() && (usages.isEmpty() || usages.contains(usage));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Policy that && attributes().equals(that.attributes());
  }

  @Override
  public int hashCode() {
    return attributes().hashCode();
  }

  private List<@Nullable Object> attributes() {
    return Arrays.asList(start, expiry, usages, numberOfTransactions, pinPolicy, notUnderstood);
  }

  @Override
  public String toString() {
    return "Policy[start=%s, expiry=%s, usages=%s, numberOfTransactions=%s, pinPolicy=%s, notUnderstood=%s]"
        .formatted(start, expiry, usages, numberOfTransactions, pinPolicy, notUnderstood);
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
      return new Policy(this);
    }
  }
}
