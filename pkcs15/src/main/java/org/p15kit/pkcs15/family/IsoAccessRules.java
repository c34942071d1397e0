package org.p15kit.pkcs15.family;

import static org.p15kit.pkcs15.family.FcpFields.concat;

import java.util.ArrayList;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Optional;
import org.p15kit.ber.Der;
import org.p15kit.ber.Tlv;
import org.p15kit.ber.TlvException;
import org.p15kit.cardio.iso.FileInfo;
import org.p15kit.pkcs15.profile.Condition;
import org.p15kit.pkcs15.profile.FileAccess;

/** Access conditions in the expanded format of ISO 7816-4 (tag AB). */
final class IsoAccessRules {
  private static final int RULES = 0xAB;
  private static final int ACCESS_MODE = 0x80;
  private static final int ALWAYS = 0x90;
  private static final int NEVER = 0x97;
  private static final int AUTHENTICATION = 0xA4;
  private static final int KEY_REFERENCE = 0x83;
  private static final int ANY_OF = 0xA0;
  private static final byte[] BY_PIN = {(byte) 0x95, 1, 0x08};

  private static final int READ = 0x01;
  private static final int UPDATE = 0x02;

  /** Append for an EF, create a DF for a DF; we grant it together with update. */
  private static final int EXTEND = 0x04;

  private static final int DELETE = 0x40;

  private IsoAccessRules() {}

  static byte[] encode(FileAccess access, boolean directory) {
    return Der.encode(
        RULES,
        directory ? new byte[0] : rule(READ, access.read()),
        rule(UPDATE | EXTEND, access.update()),
        rule(DELETE, access.delete()));
  }

  static Optional<FileAccess> decode(FileInfo file) {
    try {
      List<Tlv> rules = Tlv.readAll(file.field(RULES).orElse(new byte[0]));
      if (rules.isEmpty()) {
        return Optional.empty();
      }
      boolean directory = file.structure() == FileInfo.Structure.DIRECTORY;
      Condition read = directory ? Condition.ALWAYS : find(rules, READ);
      return Optional.of(new FileAccess(read, find(rules, UPDATE), find(rules, DELETE)));
    } catch (TlvException | NoSuchElementException notUnderstood) {
      return Optional.empty();
    }
  }

  private static byte[] rule(int modes, Condition condition) {
    byte[][] pins = condition.pins().stream().map(IsoAccessRules::pin).toArray(byte[][]::new);
    byte[] requirement =
        switch (pins.length) {
          case 0 -> Der.encode(condition.always() ? ALWAYS : NEVER);
          case 1 -> pins[0];
          default -> Der.encode(ANY_OF, pins);
        };
    return concat(Der.encode(ACCESS_MODE, new byte[] {(byte) modes}), requirement);
  }

  private static byte[] pin(int reference) {
    return Der.encode(
        AUTHENTICATION, Der.encode(KEY_REFERENCE, new byte[] {(byte) reference}), BY_PIN);
  }

  private static Condition find(List<Tlv> rules, int mode) throws TlvException {
    for (int i = 0; i + 1 < rules.size(); i++) {
      Tlv modes = rules.get(i);
      if (modes.tag() == ACCESS_MODE && modes.length() == 1 && (modes.value()[0] & mode) != 0) {
        return condition(rules.get(i + 1));
      }
    }
    return Condition.NEVER;
  }

  private static Condition condition(Tlv rule) throws TlvException {
    if (rule.tag() == ALWAYS || rule.tag() == NEVER) {
      return rule.tag() == ALWAYS ? Condition.ALWAYS : Condition.NEVER;
    }
    List<Integer> pins = new ArrayList<>();
    for (Tlv choice : rule.tag() == ANY_OF ? rule.children() : List.of(rule)) {
      Tlv reference = choice.child(KEY_REFERENCE).filter(id -> id.length() == 1).orElseThrow();
      pins.add(reference.value()[0] & 0xFF);
    }
    return new Condition(false, pins);
  }
}
