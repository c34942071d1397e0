package org.p15kit.keys.model;

/**
 * The fields of an immutable class, declared once for it and for its builder. An instance is never
 * changed after the class has taken it, so every change starts from a copy.
 */
abstract class Copyable<T extends Copyable<T>> implements Cloneable {
  /** Returns a shallow copy. */
  @SuppressWarnings("unchecked") // A clone has the class of its original.
  final T copy() {
    try {
      return (T) clone();
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }
}
