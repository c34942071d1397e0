package org.p15kit.pkcs15.model;

import java.io.IOException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * How to initialise a token. The PIN arrays are not copied: wipe them once the token is done.
 *
 * <pre>{@code Setup.of(pin).withPuk(puk).withSoPin(soPin).withLabel("Payroll")}</pre>
 */
public final class Setup {
  /** The structure of the directory files. */
  public enum Layout {
    /** Transparent files, which every reader of PKCS #15 understands. */
    TRANSPARENT,
    /** Linear record files, one entry to a record. */
    RECORDS
  }

  /** Receives a generated PUK or SO PIN, to store it safely. */
  @FunctionalInterface
  public interface PinKeeper {
    /**
     * Called after planning and before the first write; an exception stops the work. The array is
     * wiped afterwards.
     */
    void keep(PinRole role, char[] value) throws IOException;
  }

  private final char[] pin;
  private char @Nullable [] puk;
  private char @Nullable [] soPin;
  private @Nullable PinKeeper keeper;
  private @Nullable String label;
  private @Nullable String serial;
  private Layout layout = Layout.TRANSPARENT;
  private boolean erase;

  private Setup(char[] pin) {
    this.pin = pin;
  }

  /** Starts with the user PIN, which is a soft token's password. */
  public static Setup of(char[] pin) {
    return new Setup(pin);
  }

  /** Returns a copy with this PUK. */
  public Setup withPuk(char[] value) {
    return with(copy -> copy.puk = value);
  }

  /** Returns the PUK, if one was given. */
  public char @Nullable [] puk() {
    return puk;
  }

  /** Returns a copy with this SO PIN. */
  public Setup withSoPin(char[] value) {
    return with(copy -> copy.soPin = value);
  }

  /** Returns the SO PIN, if one was given. */
  public char @Nullable [] soPin() {
    return soPin;
  }

  /** Returns a copy that generates a PUK or SO PIN that was not given, and hands it over. */
  public Setup withKeeper(PinKeeper value) {
    return with(copy -> copy.keeper = value);
  }

  /** Returns who takes generated PINs. */
  public @Nullable PinKeeper keeper() {
    return keeper;
  }

  /** Returns a copy with this label for the token. */
  public Setup withLabel(String value) {
    return with(copy -> copy.label = value);
  }

  /** Returns the token's label, if one was given. */
  public @Nullable String label() {
    return label;
  }

  /** Returns a copy with this serial. Without one, the package's is taken, or a random one. */
  public Setup withSerial(String value) {
    return with(copy -> copy.serial = value);
  }

  /** Returns the serial, if one was given. */
  public @Nullable String serial() {
    return serial;
  }

  /** Returns a copy with this layout. */
  public Setup withLayout(Layout value) {
    return with(copy -> copy.layout = value);
  }

  /** Returns the layout, transparent unless set. */
  public Layout layout() {
    return layout;
  }

  /**
   * Returns a copy that first destroys all that the token holds. On a card, verify the SO PIN
   * beforehand, or the user PIN where there is none.
   */
  public Setup withErase(boolean value) {
    return with(copy -> copy.erase = value);
  }

  /** Returns whether the token is erased first. */
  public boolean erase() {
    return erase;
  }

  /** Returns the user PIN. */
  public char[] pin() {
    return pin;
  }

  private Setup with(Consumer<Setup> change) {
    Setup copy = new Setup(pin);
    copy.puk = puk;
    copy.soPin = soPin;
    copy.keeper = keeper;
    copy.label = label;
    copy.serial = serial;
    copy.layout = layout;
    copy.erase = erase;
    change.accept(copy);
    return copy;
  }
}
