package org.p15kit.cardio.apdu;

import java.util.HexFormat;
import java.util.Set;

/**
 * A command APDU, which knows whether its data and its response are secret.
 *
 * <p>A command keeps the array of its data instead of copying it, so wiping the array that was
 * passed in leaves no secret behind. Otherwise it is immutable and thread-safe.
 */
public final class Command {
  private static final int MAX_DATA = 65_535;
  private static final int MAX_RESPONSE = 65_536;

  /** VERIFY, CHANGE REFERENCE DATA, ENABLE and DISABLE VERIFICATION, RESET RETRY COUNTER. */
  private static final Set<Integer> PIN_INSTRUCTIONS =
      Set.of(0x20, 0x21, 0x24, 0x25, 0x26, 0x28, 0x2C, 0x2D);

  private final int header;
  private final byte[] data;
  private final Secrecy dataSecrecy;
  private final int expectedLength;
  private final Secrecy responseSecrecy;

  private Command(
      int header, byte[] data, Secrecy dataSecrecy, int expectedLength, Secrecy responseSecrecy) {
    this.header = header;
    this.data = data;
    this.dataSecrecy = dataSecrecy;
    this.expectedLength = expectedLength;
    this.responseSecrecy = responseSecrecy;
  }

  /** Returns a command that has no data and expects none. Each argument is from 0 to 255. */
  public static Command of(int cla, int ins, int p1, int p2) {
    int header = octet(cla) << 24 | octet(ins) << 16 | octet(p1) << 8 | octet(p2);
    return new Command(header, new byte[0], Secrecy.PUBLIC, 0, Secrecy.PUBLIC);
  }

  /** Returns this command with another class byte. */
  public Command withCla(int cla) {
    int changed = octet(cla) << 24 | (header & 0xFFFFFF);
    return new Command(changed, data, dataSecrecy, expectedLength, responseSecrecy);
  }

  /** Returns this command with a data field of up to 65,535 bytes, which is not copied. */
  public Command withData(byte[] data, Secrecy secrecy) {
    if (data.length > MAX_DATA) {
      throw new IllegalArgumentException("A command holds at most " + MAX_DATA + " bytes");
    }
    return new Command(header, data, secrecy, expectedLength, responseSecrecy);
  }

  /**
   * Returns this command asking for up to {@code length} bytes: 0 sends no Le, 256 sends Le=00 (all
   * that there is), and more needs extended length.
   */
  public Command expecting(int length, Secrecy secrecy) {
    if (length < 0 || length > MAX_RESPONSE) {
      throw new IllegalArgumentException("A command cannot ask for " + length + " bytes");
    }
    return new Command(header, data, dataSecrecy, length, secrecy);
  }

  /** Returns the class byte. */
  public int cla() {
    return header >>> 24;
  }

  /** Returns the instruction byte. */
  public int ins() {
    return (header >>> 16) & 0xFF;
  }

  /** Returns the first parameter byte. */
  public int p1() {
    return (header >>> 8) & 0xFF;
  }

  /** Returns the second parameter byte. */
  public int p2() {
    return header & 0xFF;
  }

  /** Returns the data field itself, not a copy. It is empty if there is none. */
  public byte[] data() {
    return data;
  }

  /** Returns the most bytes that the command asks for, or 0 if it has no Le. */
  public int expectedLength() {
    return expectedLength;
  }

  /** Returns the secrecy of the data. That of a PIN command is always secret. */
  public Secrecy dataSecrecy() {
    return carriesPin() ? Secrecy.SECRET : dataSecrecy;
  }

  /** Returns the secrecy of the response's data. */
  public Secrecy responseSecrecy() {
    return responseSecrecy;
  }

  /** Tells whether the instruction is one that can spend a try of a PIN or PUK. */
  public boolean carriesPin() {
    return PIN_INSTRUCTIONS.contains(ins());
  }

  /**
   * Returns the bytes to send, in extended form only if the short one cannot hold them. The caller
   * should wipe the array after use.
   */
  public byte[] encode() {
    boolean extended = data.length > 255 || expectedLength > 256;
    int width = extended ? 2 : 1;
    int lcAt = extended ? 5 : 4;
    int leAt = data.length == 0 ? lcAt : lcAt + width + data.length;
    byte[] apdu = new byte[expectedLength == 0 ? leAt : leAt + width];
    put(apdu, 0, 4, header);
    if (data.length > 0) {
      put(apdu, lcAt, width, data.length);
      System.arraycopy(data, 0, apdu, lcAt + width, data.length);
    }
    if (expectedLength > 0) {
      put(apdu, leAt, width, expectedLength);
    }
    return apdu;
  }

  /** Returns the command in hex; if its data is secret, only the header. */
  @Override
  public String toString() {
    HexFormat hex = HexFormat.of().withUpperCase();
    boolean masked = data.length > 0 && dataSecrecy() == Secrecy.SECRET;
    return masked ? hex.toHexDigits(header) + " [secret]" : hex.formatHex(encode());
  }

  private static void put(byte[] target, int at, int width, int value) {
    for (int i = 0; i < width; i++) {
      target[at + i] = (byte) (value >>> (8 * (width - 1 - i)));
    }
  }

  private static int octet(int value) {
    if (value < 0 || value > 0xFF) {
      throw new IllegalArgumentException("Not a byte of a command header: " + value);
    }
    return value;
  }
}
