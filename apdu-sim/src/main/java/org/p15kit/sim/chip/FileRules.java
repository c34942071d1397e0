package org.p15kit.sim.chip;

import static org.p15kit.sim.chip.ChipException.require;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntPredicate;

/** A file's access rules, in the expanded format of ISO 7816-4. Immutable. */
final class FileRules {
  static final int READ = 0x01;
  static final int UPDATE = 0x02;
  static final int APPEND = 0x04;
  static final int DELETE_CHILD = 0x01;
  static final int CREATE_EF = 0x02;
  static final int CREATE_DF = 0x04;
  static final int ACTIVATE = 0x10;
  static final int DELETE_SELF = 0x40;

  /** Holds if its PIN is verified, or without a PIN, if {@code needed} of its parts hold. */
  private record AccessCondition(int pin, int needed, List<AccessCondition> parts) {
    boolean holds(IntPredicate verified) {
      return pin != 0
          ? verified.test(pin)
          : parts.stream().filter(part -> part.holds(verified)).count() >= needed;
    }
  }

  private record Rule(int modes, AccessCondition condition) {
    boolean covers(int mode) {
      return (modes & mode) != 0;
    }
  }

  private final byte[] encoded;
  private final List<Rule> rules = new ArrayList<>();
  private final Set<Integer> pins = new HashSet<>();

  FileRules(byte[] encoded) {
    this.encoded = encoded;
    List<ChipTlv> objects = ChipTlv.parse(encoded);
    int at = 0;
    while (at < objects.size()) {
      ChipTlv mode = objects.get(at++);
      require(mode.tag() == 0x80 && mode.value().length == 1, Status.WRONG_DATA);
      require(mode.value()[0] >= 0, Status.WRONG_DATA);
      int first = at;
      while (at < objects.size() && objects.get(at).tag() != 0x80) {
        at++;
      }
      rules.add(new Rule(mode.value()[0], group(objects.subList(first, at), true)));
    }
  }

  byte[] encoded() {
    return encoded;
  }

  /** The references of all the PINs that the rules name. */
  Set<Integer> pins() {
    return pins;
  }

  boolean covers(int mode) {
    return rules.stream().anyMatch(rule -> rule.covers(mode));
  }

  boolean allows(int mode, IntPredicate verified) {
    return rules.stream().anyMatch(rule -> rule.covers(mode) && rule.condition.holds(verified));
  }

  private AccessCondition group(List<ChipTlv> objects, boolean all) {
    require(!objects.isEmpty(), Status.WRONG_DATA);
    List<AccessCondition> parts = objects.stream().map(this::condition).toList();
    return new AccessCondition(0, all ? parts.size() : 1, parts);
  }

  private AccessCondition condition(ChipTlv object) {
    return switch (object.tag()) {
      case 0x90, 0x97 -> {
        require(object.value().length == 0, Status.WRONG_DATA);
        yield new AccessCondition(0, object.tag() == 0x90 ? 0 : 1, List.of());
      }
      case 0xA4 -> {
        TlvTemplate template = new TlvTemplate(object.value());
        int pin = template.number(0x83, 1, 0xFF);
        require(
            PinParameters.isReference(pin) && template.number(0x95, 0, 0xFF) == 8,
            Status.WRONG_DATA);
        pins.add(pin);
        yield new AccessCondition(pin, 0, List.of());
      }
      case 0xA0, 0xAF -> group(ChipTlv.parse(object.value()), object.tag() == 0xAF);
      default -> throw new ChipException(Status.WRONG_DATA);
    };
  }
}
