package org.p15kit.cardio.connection;

import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.p15kit.cardio.apdu.TransportException;
import org.p15kit.cardio.apdu.TransportException.Reason;
import org.p15kit.cardio.pcsc.Abi;

/** What a reader says of its pinpad under PC/SC part 10, with the control codes to use. */
record PinpadFeatures(
    Optional<Integer> verify,
    Optional<Integer> modify,
    int minDigits,
    int maxDigits,
    boolean display) {
  private static final int GET_FEATURES = 3400;
  private static final int VERIFY_DIRECT = 0x06;
  private static final int MODIFY_DIRECT = 0x07;
  private static final int PIN_PROPERTIES = 0x0A;
  private static final int TLV_PROPERTIES = 0x12;
  private static final int LCD_LAYOUT = 1;
  private static final int MIN_PIN_SIZE = 6;
  private static final int MAX_PIN_SIZE = 7;

  /** A command to the reader itself. */
  interface Control {
    byte[] send(int code, byte[] request) throws TransportException;
  }

  static PinpadFeatures read(Control reader) throws TransportException {
    Map<Integer, Integer> codes = new HashMap<>();
    fields(query(reader, Abi.current().controlCode(GET_FEATURES)))
        .forEach(
            (tag, value) -> {
              if (value.length == Integer.BYTES) {
                codes.put(tag, ByteBuffer.wrap(value).getInt());
              }
            });
    Map<Integer, byte[]> properties = new HashMap<>();
    if (codes.containsKey(TLV_PROPERTIES)) {
      properties.putAll(fields(query(reader, codes.get(TLV_PROPERTIES))));
    }
    if (!properties.containsKey(LCD_LAYOUT) && codes.containsKey(PIN_PROPERTIES)) {
      // PIN_PROPERTIES_STRUCTURE starts with wLcdLayout.
      properties.put(LCD_LAYOUT, query(reader, codes.get(PIN_PROPERTIES)));
    }
    int max = firstByte(properties, MAX_PIN_SIZE);
    return new PinpadFeatures(
        Optional.ofNullable(codes.get(VERIFY_DIRECT)),
        Optional.ofNullable(codes.get(MODIFY_DIRECT)),
        firstByte(properties, MIN_PIN_SIZE),
        max == 0 ? Integer.MAX_VALUE : max,
        firstByte(properties, LCD_LAYOUT) != 0);
  }

  /** Drivers reject a control code that they do not know with all sorts of errors. */
  private static byte[] query(Control reader, int code) throws TransportException {
    try {
      return reader.send(code, new byte[0]);
    } catch (TransportException e) {
      if (e.reason() == Reason.UNSUPPORTED || e.reason() == Reason.PROTOCOL) {
        return new byte[0];
      }
      throw e;
    }
  }

  /** This is not BER: tags and lengths are one byte each. A truncated field ends the list. */
  private static Map<Integer, byte[]> fields(byte[] list) {
    Map<Integer, byte[]> fields = new HashMap<>();
    ByteBuffer rest = ByteBuffer.wrap(list);
    while (rest.remaining() >= 2) {
      int tag = rest.get() & 0xFF;
      byte[] value = new byte[rest.get() & 0xFF];
      if (value.length > rest.remaining()) {
        break;
      }
      rest.get(value);
      fields.put(tag, value);
    }
    return fields;
  }

  private static int firstByte(Map<Integer, byte[]> properties, int tag) {
    byte[] value = properties.getOrDefault(tag, new byte[0]);
    return value.length == 0 ? 0 : value[0] & 0xFF;
  }
}
