package org.p15kit.sim.chip;

import static org.p15kit.sim.chip.ChipException.require;

import java.util.HashMap;
import java.util.Map;

/** The data objects of a template, each tag at most once. Any error is refused with 6A80. */
final class TlvTemplate {
  private final Map<Integer, byte[]> values = new HashMap<>();

  TlvTemplate(byte[] content) {
    for (ChipTlv object : ChipTlv.parse(content)) {
      require(values.put(object.tag(), object.value()) == null, Status.WRONG_DATA);
    }
  }

  boolean has(int tag) {
    return values.containsKey(tag);
  }

  /** The value, which is empty if the tag is absent. */
  byte[] bytes(int tag, int minLength, int maxLength) {
    byte[] value = values.getOrDefault(tag, new byte[0]);
    require(value.length >= minLength && value.length <= maxLength, Status.WRONG_DATA);
    return value;
  }

  int number(int tag, int min, int max) {
    byte[] value = bytes(tag, 1, 4);
    int number = ChipTlv.number(value, 0, value.length);
    require(number >= min && number <= max, Status.WRONG_DATA);
    return number;
  }

  int fileId(int tag) {
    return ChipTlv.number(bytes(tag, 2, 2), 0, 2);
  }

  TlvTemplate nested(int tag) {
    return new TlvTemplate(bytes(tag, 1, Integer.MAX_VALUE));
  }
}
