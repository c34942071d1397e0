package org.p15kit.pkcs15.profile;

import java.util.List;
import java.util.stream.Stream;

/**
 * When a card allows an operation: always, or once any one of some PINs is verified.
 *
 * @param always whether no PIN is needed
 * @param pins the references of the PINs that satisfy it; if empty and not {@code always}, never
 */
public record Condition(boolean always, List<Integer> pins) {
  /** Allowed to anyone. */
  public static final Condition ALWAYS = new Condition(true, List.of());

  /** Allowed to no one. */
  public static final Condition NEVER = new Condition(false, List.of());

  /** Copies the list. */
  public Condition {
    pins = List.copyOf(pins);
  }

  /** Allowed after any one of these PINs. */
  public static Condition pin(Integer... references) {
    return new Condition(false, Stream.of(references).distinct().toList());
  }
}
