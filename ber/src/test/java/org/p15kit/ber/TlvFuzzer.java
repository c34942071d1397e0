package org.p15kit.ber;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;

/**
 * Whatever is read lies inside its parent, streams alike, and is written back as it was if it is
 * DER.
 */
public final class TlvFuzzer {
  public static final List<String> SEEDS =
      List.of(
          "300A 020105 A005 0C03616263 00FF",
          "3080 A180 0401AA 0000 0000",
          "7F4906 5F8101 8101AA",
          "04 84 7FFFFFFF",
          "3080".repeat(45));

  private TlvFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    try {
      Tlv first = Tlv.read(input);
      checkStreamed(input, first);
      check(first, input.length);
      for (Tlv element : Tlv.readAll(input)) {
        check(element, input.length);
      }
    } catch (TlvException e) {
      require(e.getMessage().startsWith("the element at offset"));
    }
  }

  private static void checkStreamed(byte[] input, Tlv first) throws IOException {
    try (TlvStream in = new TlvStream(new ByteArrayInputStream(input), 40, input.length)) {
      require(Arrays.equals(in.element(), first.encoded()));
    } catch (TlvException e) {
      // Inside an indefinite length, only the stream refuses an element with the tag 0.
      require(first.hasIndefiniteLength());
    }
  }

  private static void check(Tlv element, int limit) throws TlvException {
    require(element.offset() < element.valueOffset() && element.end() <= limit);
    if (element.hasMinimalLength()) {
      require(Arrays.equals(element.encoded(), Der.encode(element.tag(), element.value())));
    }
    if (element.isConstructed()) {
      for (Tlv child : element.children()) {
        check(child, element.valueOffset() + element.length());
      }
    }
  }

  private static void require(boolean condition) {
    if (!condition) {
      throw new AssertionError();
    }
  }
}
