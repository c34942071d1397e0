package org.p15kit.cardio.iso;

import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.p15kit.ber.Tlv;
import org.p15kit.ber.TlvException;

/**
 * What a card tells about a file when it is selected (FCI or FCP). Cards leave out what they like,
 * so everything is optional, and what is malformed counts as left out. Immutable.
 */
public final class FileInfo {
  private static final int FCI = 0x6F;
  private static final int FCP = 0x62;

  /** How a file is organised. */
  public enum Structure {
    /** A DF. */
    DIRECTORY,
    /** An EF of bytes. */
    TRANSPARENT,
    /** An EF of records of one length. */
    LINEAR_FIXED,
    /** An EF of records of different lengths. */
    LINEAR_VARIABLE,
    /** An EF whose newest record replaces its oldest. */
    CYCLIC,
    /** Not stated, or none of the others. */
    UNKNOWN
  }

  /** The stage of a file's life. */
  public enum LifeCycle {
    /** Created; as a rule its access conditions are not enforced yet. */
    CREATION,
    /** Being filled; as a rule its access conditions are not enforced yet. */
    INITIALISATION,
    /** In use. */
    ACTIVATED,
    /** Out of use until it is activated again. */
    DEACTIVATED,
    /** Out of use for good. */
    TERMINATED,
    /** Not stated, or none of the others. */
    UNKNOWN
  }

  private final byte[] bytes;
  private final List<Tlv> fields = new ArrayList<>();

  private FileInfo(byte[] bytes) {
    this.bytes = bytes;
    for (Tlv outer : elementsBetween(0, bytes.length)) {
      if (outer.tag() == FCI || outer.tag() == FCP) {
        for (Tlv field : elementsIn(outer)) {
          fields.addAll(field.tag() == FCP ? elementsIn(field) : List.of(field));
        }
      }
    }
  }

  /** Reads the data of a response to SELECT: template 6F or 62, or the second inside the first. */
  public static FileInfo parse(byte[] response) {
    return new FileInfo(response.clone());
  }

  /** Returns a copy of the whole response, which some applications fill in their own way. */
  public byte[] bytes() {
    return bytes.clone();
  }

  /** Returns a copy of the value of any field, such as 85, 86 or AB. */
  public Optional<byte[]> field(int tag) {
    return fields.stream().filter(field -> field.tag() == tag).findFirst().map(Tlv::value);
  }

  /** Returns the size in bytes, from tag 80 or else 81. */
  public OptionalInt size() {
    OptionalInt content = number(0x80);
    return content.isPresent() ? content : number(0x81);
  }

  /** Returns the file identifier. */
  public OptionalInt fileId() {
    return value(0x83).length == 2 ? number(0x83) : OptionalInt.empty();
  }

  /** Returns a copy of the name (AID) of a DF. */
  public Optional<byte[]> dfName() {
    return field(0x84);
  }

  /** Returns the short file id, from 1 to 30, if tag 88 states one. */
  public OptionalInt shortFileId() {
    byte[] value = value(0x88);
    int id = value.length == 1 && (value[0] & 0x07) == 0 ? (value[0] & 0xFF) >> 3 : 0;
    return id >= 1 && id <= 30 ? OptionalInt.of(id) : OptionalInt.empty();
  }

  /** Returns the file descriptor byte, in which some cards also code the kind of a key file. */
  public OptionalInt descriptor() {
    return number(value(0x82), 0, 1);
  }

  /** Returns the structure that the descriptor byte states. */
  public Structure structure() {
    int descriptor = descriptor().orElse(0) & ~0x40; // The bit says "shareable".
    if (descriptor == 0x38) {
      return Structure.DIRECTORY;
    }
    if (descriptor >= 0x38) {
      return Structure.UNKNOWN;
    }
    return switch (descriptor & 0x07) {
      case 1 -> Structure.TRANSPARENT;
      case 2, 3 -> Structure.LINEAR_FIXED;
      case 4, 5 -> Structure.LINEAR_VARIABLE;
      case 6, 7 -> Structure.CYCLIC;
      default -> Structure.UNKNOWN;
    };
  }

  /** Returns the greatest length of a record. */
  public OptionalInt recordLength() {
    byte[] value = value(0x82);
    return number(value, 2, Math.min(value.length, 4));
  }

  /** Returns the number of records. */
  public OptionalInt recordCount() {
    byte[] value = value(0x82);
    return number(value, 4, Math.min(value.length, 6));
  }

  /** Returns the stage that tag 8A states. */
  public LifeCycle lifeCycle() {
    return switch (number(0x8A).orElse(0)) {
      case 1 -> LifeCycle.CREATION;
      case 3 -> LifeCycle.INITIALISATION;
      case 5, 7 -> LifeCycle.ACTIVATED;
      case 4, 6 -> LifeCycle.DEACTIVATED;
      case 12, 13, 14, 15 -> LifeCycle.TERMINATED;
      default -> LifeCycle.UNKNOWN;
    };
  }

  /** Returns the response in hex. */
  @Override
  public String toString() {
    return HexFormat.of().withUpperCase().formatHex(bytes);
  }

  private List<Tlv> elementsIn(Tlv template) {
    return elementsBetween(template.valueOffset(), template.valueOffset() + template.length());
  }

  /** Returns the elements up to the first fault, so that a bad field hides no earlier one. */
  private List<Tlv> elementsBetween(int from, int to) {
    List<Tlv> elements = new ArrayList<>();
    int at = from;
    while (at < to) {
      if (Tlv.isPadding(bytes[at])) {
        at++;
        continue;
      }
      try {
        Tlv element = Tlv.read(bytes, at);
        at = element.end();
        if (at <= to) {
          elements.add(element);
        }
      } catch (TlvException e) {
        break;
      }
    }
    return elements;
  }

  private byte[] value(int tag) {
    return field(tag).orElse(new byte[0]);
  }

  private OptionalInt number(int tag) {
    byte[] value = value(tag);
    return number(value, 0, value.length);
  }

  private static OptionalInt number(byte[] value, int from, int to) {
    if (from >= to || to > value.length) {
      return OptionalInt.empty();
    }
    long number = 0;
    for (int i = from; i < to; i++) {
      number = number << 8 | (value[i] & 0xFF);
      if (number > Integer.MAX_VALUE) {
        return OptionalInt.empty();
      }
    }
    return OptionalInt.of((int) number);
  }
}
