package org.p15kit.pkcs15.syntax;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.p15kit.ber.Der;
import org.p15kit.ber.Encodable;
import org.p15kit.ber.Tags;

/** A BIT STRING whose bits are named by an enum, in order. Bits without a name are kept. */
@SuppressWarnings("EnumOrdinal") // The constants are declared in the order of their bits.
public record Flags<E extends Enum<E>>(Class<E> type, long bits) implements Encodable {
  public static <E extends Enum<E>> Flags<E> none(Class<E> type) {
    return new Flags<>(type, 0);
  }

  @SafeVarargs
  public static <E extends Enum<E>> Flags<E> of(E first, E... more) {
    Flags<E> flags = none(first.getDeclaringClass()).with(first);
    for (E flag : more) {
      flags = flags.with(flag);
    }
    return flags;
  }

  public boolean has(E flag) {
    return has(flag.ordinal());
  }

  private boolean has(int bit) {
    return ((bits >>> bit) & 1) != 0;
  }

  public Flags<E> with(E flag) {
    return new Flags<>(type, bits | (1L << flag.ordinal()));
  }

  /** Returns the names of the set bits, such as signRecover, or bit12 for one without a name. */
  public List<String> names() {
    E[] constants = type.getEnumConstants();
    List<String> names = new ArrayList<>();
    for (int bit = 0; bit < Long.SIZE; bit++) {
      if (has(bit)) {
        names.add(bit < constants.length ? nameOf(constants[bit]) : "bit" + bit);
      }
    }
    return names;
  }

  /** Spells a constant as ASN.1 would: SIGN_RECOVER is signRecover. */
  public static String nameOf(Enum<?> constant) {
    StringBuilder name = new StringBuilder(constant.name().toLowerCase(Locale.ROOT));
    for (int at = name.indexOf("_"); at >= 0; at = name.indexOf("_")) {
      name.deleteCharAt(at).setCharAt(at, Character.toUpperCase(name.charAt(at)));
    }
    return name.toString();
  }

  static <E extends Enum<E>> Flags<E> read(Asn1Element element, Class<E> type)
      throws SyntaxException {
    Bytes value = element.bytes();
    if (value.length() > 1 + Long.BYTES) {
      throw element.fault("has more than 64 flags");
    }
    int unused = value.isEmpty() ? 0 : value.at(0);
    int count = 8 * Math.max(0, value.length() - 1) - (unused < 8 ? unused : 0);
    long bits = 0;
    for (int bit = 0; bit < count; bit++) {
      bits |= (long) ((value.at(1 + bit / 8) >> (7 - bit % 8)) & 1) << bit;
    }
    Flags<E> flags = new Flags<>(type, bits);
    if (!flags.value().equals(value)) {
      element.warn("is not a minimal BIT STRING");
    }
    return flags;
  }

  @Override
  public byte[] encode() {
    return Der.encode(Tags.BIT_STRING, value().toArray());
  }

  private Bytes value() {
    int count = Long.SIZE - Long.numberOfLeadingZeros(bits);
    byte[] value = new byte[1 + (count + 7) / 8];
    value[0] = (byte) (-count & 7);
    for (int bit = 0; bit < count; bit++) {
      if (has(bit)) {
        value[1 + bit / 8] |= (byte) (0x80 >> (bit % 8));
      }
    }
    return Bytes.of(value);
  }

  @Override
  public String toString() {
    return names().toString();
  }
}
