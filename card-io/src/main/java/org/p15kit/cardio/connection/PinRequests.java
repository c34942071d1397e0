package org.p15kit.cardio.connection;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.p15kit.cardio.apdu.Command;

/** PIN_VERIFY and PIN_MODIFY of PC/SC part 10: a command, and where the reader puts the digits. */
final class PinRequests {
  private static final byte TIMEOUT_SECONDS = 30;
  private static final int POSITION_IN_BYTES = 0x80;
  private static final byte ENDS_WITH_OK_KEY = 0x02;
  private static final byte ASK_OLD_AND_CONFIRM_NEW = 0x03;
  private static final short ENGLISH = 0x0409;

  private PinRequests() {}

  static byte[] verify(Command command, PinField pin, boolean display) {
    ByteBuffer request = start(pin);
    putDigits(request, pin);
    request.put(ENDS_WITH_OK_KEY).put((byte) (display ? 1 : 0)).putShort(ENGLISH).put((byte) 0);
    return finish(request, command, pin);
  }

  static byte[] modify(Command command, PinField first, PinField second, boolean display) {
    ByteBuffer request = start(first).put((byte) 0).put((byte) first.size());
    putDigits(request, first);
    request.put(ASK_OLD_AND_CONFIRM_NEW).put(ENDS_WITH_OK_KEY);
    request.put((byte) (display ? 3 : 0)).putShort(ENGLISH).put(new byte[] {0, 1, 2});
    return finish(request, command, first, second);
  }

  private static ByteBuffer start(PinField pin) {
    return ByteBuffer.allocate(64)
        .order(ByteOrder.LITTLE_ENDIAN)
        .put(TIMEOUT_SECONDS)
        .put(TIMEOUT_SECONDS)
        .put((byte) (POSITION_IN_BYTES | (pin.bcd() ? 1 : 2)))
        .put((byte) pin.size())
        .put((byte) 0); // The PIN's length is not written into the command.
  }

  private static void putDigits(ByteBuffer request, PinField pin) {
    request.put((byte) pin.maxDigits()).put((byte) pin.minDigits());
  }

  private static byte[] finish(ByteBuffer request, Command command, PinField... pins) {
    int length = Arrays.stream(pins).mapToInt(PinField::size).sum();
    request.put(new byte[3]); // The driver fills in the T=1 prologue.
    request.putInt(5 + length).put(command.encode()).put((byte) length);
    for (PinField pin : pins) {
      for (int i = 0; i < pin.size(); i++) {
        request.put((byte) pin.padding());
      }
    }
    byte[] bytes = new byte[request.position()];
    request.get(0, bytes);
    return bytes;
  }
}
