package org.p15kit.cardio.tlv;

import java.util.Arrays;
import java.util.List;
import org.p15kit.ber.Der;
import org.p15kit.ber.Tlv;
import org.p15kit.ber.TlvException;

/** Whatever is read lies inside its parent, and a DER element is written back as it was. */
public final class TlvFuzzer {
  public static final List<String> SEEDS =
      List.of(
          "300A 020105 A005 0C03616263 00FF",
          "3080 A180 0401AA 0000 0000",
          "7F4906 5F8101 8101AA",
          "04 84 7FFFFFFF",
          "3080".repeat(45));

  private TlvFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) {
    try {
      check(Tlv.read(input), input.length);
      for (Tlv element : Tlv.readAll(input)) {
        check(element, input.length);
      }
    } catch (TlvException e) {
      require(e.getMessage().startsWith("the element at offset"));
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

  private static void require(boolean promise) {
    if (!promise) {
      throw new AssertionError();
    }
  }
}
