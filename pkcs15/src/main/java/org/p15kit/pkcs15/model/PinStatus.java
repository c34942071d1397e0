package org.p15kit.pkcs15.model;

import org.jspecify.annotations.Nullable;

/**
 * The state of a PIN, learnt without spending a try.
 *
 * @param verified whether it is verified now
 * @param triesLeft the tries left, or null if the token reports none or sets no limit
 */
public record PinStatus(boolean verified, @Nullable Integer triesLeft) {
  /** Returns whether no try is left. */
  public boolean blocked() {
    return triesLeft != null && triesLeft == 0;
  }
}
