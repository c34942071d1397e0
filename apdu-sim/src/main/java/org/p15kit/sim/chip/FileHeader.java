package org.p15kit.sim.chip;

import static org.p15kit.sim.chip.ChipException.require;

import java.io.ByteArrayOutputStream;

/**
 * A file's control parameters (FCP), fixed when it is created. {@code shortId} and {@code
 * recordLength} are 0 if unset.
 */
@SuppressWarnings("ArrayRecordComponent")
record FileHeader(
    FileKind kind,
    int id,
    int size,
    int recordLength,
    int shortId,
    byte[] name,
    FileRules rules,
    PinParameters pin) {
  static final int MF = 0x3F00;
  private static final int MAX_SIZE = 32767;

  /** Reads file control parameters. */
  static FileHeader parse(TlvTemplate fcp) {
    byte[] descriptor = fcp.bytes(0x82, 1, 6);
    FileKind kind = FileKind.of(descriptor[0]);
    int id = fcp.fileId(0x83);
    require(id != 0 && id != 0x3FFF && id != 0xFFFF, Status.WRONG_DATA);
    require(id != MF || kind == FileKind.DF, Status.WRONG_DATA);
    int size = kind.hasSize() ? fcp.number(0x80, kind == FileKind.HMAC_KEY ? 1 : 0, MAX_SIZE) : 0;
    int recordLength =
        kind.hasRecords() && descriptor.length > 2
            ? ChipTlv.number(descriptor, 2, Math.min(2, descriptor.length - 2))
            : 0;
    return new FileHeader(
        kind,
        id,
        size,
        recordLength,
        kind == FileKind.DF ? 0 : shortId(fcp),
        fcp.bytes(0x84, 0, kind == FileKind.DF ? 16 : 0),
        new FileRules(fcp.bytes(0xAB, 0, 255)),
        kind == FileKind.PIN ? PinParameters.parse(fcp.nested(0xA5)) : PinParameters.NONE);
  }

  private static int shortId(TlvTemplate fcp) {
    if (fcp.bytes(0x88, 0, 1).length == 0) {
      return 0;
    }
    int coded = fcp.number(0x88, 1 << 3, 30 << 3);
    require(coded % 8 == 0, Status.WRONG_DATA);
    return coded >> 3;
  }

  FileHeader withShortId(int newShortId) {
    return new FileHeader(kind, id, size, recordLength, newShortId, name, rules, pin);
  }

  /** The bytes of memory that the file takes. */
  int footprint() {
    return kind.hasSize() ? size + 32 : 64;
  }

  /** Writes what {@link #parse} reads. */
  void encode(ByteArrayOutputStream out) {
    if (kind.hasSize()) {
      ChipTlv.write(out, 0x80, size, 2);
    }
    if (recordLength == 0) {
      ChipTlv.write(out, 0x82, kind.descriptor, 1);
    } else {
      ChipTlv.write(
          out, 0x82, kind.descriptor << 24 | Hardware.DATA_CODING << 16 | recordLength, 4);
    }
    ChipTlv.write(out, 0x83, id, 2);
    if (name.length > 0) {
      ChipTlv.write(out, 0x84, name);
    }
    if (kind != FileKind.DF) {
      ChipTlv.write(out, 0x88, shortId << 3, shortId == 0 ? 0 : 1);
    }
    if (kind == FileKind.PIN) {
      ChipTlv.write(out, 0xA5, pin.encode());
    }
    ChipTlv.write(out, 0xAB, rules.encoded());
  }
}
