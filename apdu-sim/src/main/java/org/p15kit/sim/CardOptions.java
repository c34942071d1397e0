package org.p15kit.sim;

import java.security.SecureRandom;
import org.p15kit.sim.chip.ChipMemory;
import org.p15kit.sim.chip.Hardware;

/** How a new card is made. Immutable: each {@code with} method returns a changed copy. */
public final class CardOptions {
  private final int memory;
  private final boolean t0Only;
  private final boolean extendedLength;
  private final boolean hmac;
  private final int strictness;

  private CardOptions(
      int memory, boolean t0Only, boolean extendedLength, boolean hmac, int strictness) {
    this.memory = memory;
    this.t0Only = t0Only;
    this.extendedLength = extendedLength;
    this.hmac = hmac;
    this.strictness = strictness;
  }

  /** Returns the options for 64 KiB of memory, T=0 and T=1, extended length and HMAC. */
  public static CardOptions defaults() {
    return new CardOptions(64 * 1024, false, true, true, 0);
  }

  /**
   * Sets the size of the memory for files.
   *
   * @throws IllegalArgumentException if it is negative or above 16 MiB
   */
  public CardOptions withMemory(int bytes) {
    if (bytes < 0 || bytes > Hardware.MAX_MEMORY) {
      throw new IllegalArgumentException(
          "A card's memory is 0 to " + Hardware.MAX_MEMORY + " bytes, not " + bytes);
    }
    return new CardOptions(bytes, t0Only, extendedLength, hmac, strictness);
  }

  /** Sets whether the card offers T=0 alone. Such a card has no extended length. */
  public CardOptions withT0Only(boolean on) {
    return new CardOptions(memory, on, extendedLength, hmac, strictness);
  }

  /** Sets whether the card takes commands with extended length fields. */
  public CardOptions withExtendedLength(boolean on) {
    return new CardOptions(memory, t0Only, on, hmac, strictness);
  }

  /** Sets whether the card has unreadable keys that compute an HMAC. */
  public CardOptions withHmac(boolean on) {
    return new CardOptions(memory, t0Only, extendedLength, on, strictness);
  }

  /**
   * Sets the ways in which the card is strict, in place of any set before. {@code
   * withStrictness(Strictness.values())} gives all. A card with small buffers has no extended
   * length.
   */
  public CardOptions withStrictness(Strictness... settings) {
    int bits = 0;
    for (Strictness setting : settings) {
      bits |= setting.bit;
    }
    return new CardOptions(memory, t0Only, extendedLength, hmac, bits);
  }

  ChipMemory manufacture() {
    long chipId = new SecureRandom().nextLong();
    boolean extended = extendedLength && !t0Only && (strictness & Hardware.SMALL_BUFFERS) == 0;
    return new ChipMemory(new Hardware(chipId, memory, t0Only, extended, hmac, strictness));
  }
}
