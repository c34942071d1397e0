package org.p15kit.pkcs15.profile;

import org.jspecify.annotations.Nullable;

/**
 * The PINs that a family gets when it is initialised.
 *
 * @param user the reference of the user PIN
 * @param puk the reference of the PUK, or null where it is part of the user PIN
 * @param so the reference of the SO PIN, or null where there is none
 * @param storedLength the length in bytes to which every PIN is padded
 * @param minPukLength the minimum length of a PUK, in characters
 * @param padByte the padding byte
 */
public record PinScheme(
    int user,
    @Nullable Integer puk,
    @Nullable Integer so,
    int storedLength,
    int minPukLength,
    byte padByte) {
  /** Returns the reference of the PIN that guards the card's file structure: the SO PIN, if any. */
  public int administrator() {
    return so == null ? user : so;
  }
}
