package org.p15kit.cardio.apdu;

import java.io.Serializable;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;

/**
 * The two bytes that end every response. Immutable.
 *
 * @param value SW1 and SW2 as one number, such as {@code 0x9000}
 */
public record StatusWord(int value) implements Serializable {
  /** 9000. */
  public static final StatusWord SUCCESS = new StatusWord(0x9000);

  /** 6282: the file or record ended before as many bytes as were asked for. */
  public static final StatusWord END_OF_FILE = new StatusWord(0x6282);

  /** 6982: the access condition is not met. */
  public static final StatusWord ACCESS_DENIED = new StatusWord(0x6982);

  /** 6983: the PIN or PUK is blocked. */
  public static final StatusWord BLOCKED = new StatusWord(0x6983);

  /** 6A82. */
  public static final StatusWord FILE_NOT_FOUND = new StatusWord(0x6A82);

  /** 6A83. */
  public static final StatusWord RECORD_NOT_FOUND = new StatusWord(0x6A83);

  /** 6A84: the card or the file is full. */
  public static final StatusWord NO_SPACE = new StatusWord(0x6A84);

  /** 6A89. */
  public static final StatusWord FILE_EXISTS = new StatusWord(0x6A89);

  /** 6B00: wrong parameters, as a rule an offset outside the file. */
  public static final StatusWord WRONG_OFFSET = new StatusWord(0x6B00);

  /** Checks that the value fits two bytes. */
  public StatusWord {
    if (value < 0 || value > 0xFFFF) {
      throw new IllegalArgumentException("Not a status word: " + value);
    }
  }

  /** Returns the first byte. */
  public int sw1() {
    return value >>> 8;
  }

  /** Returns the second byte. */
  public int sw2() {
    return value & 0xFF;
  }

  /** Tells whether this is 9000. */
  public boolean isSuccess() {
    return value == 0x9000;
  }

  /** Returns the tries that a PIN has left, if the status says: x for 63Cx, and 0 for 6983. */
  public OptionalInt triesLeft() {
    if ((value & 0xFFF0) == 0x63C0) {
      return OptionalInt.of(value & 0xF);
    }
    return equals(BLOCKED) ? OptionalInt.of(0) : OptionalInt.empty();
  }

  /** Returns what ISO 7816-4 means by this status, as a phrase in lower case. */
  public String meaning() {
    return StatusMeanings.of(this);
  }

  // Written out because the JVM takes tens of milliseconds to link a record's own.
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof StatusWord that && value == that.value;
  }

  @Override
  public int hashCode() {
    return value;
  }

  /** Returns the value and its meaning, such as "6A82 (file or application not found)". */
  @Override
  public String toString() {
    return String.format("%04X (%s)", value, meaning());
  }
}
