package org.p15kit.sim.chip;

/** The kinds of file, with their descriptor bytes. */
enum FileKind {
  DF(0x38),
  TRANSPARENT(0x01),
  FIXED_RECORDS(0x02),
  VARIABLE_RECORDS(0x04),
  HMAC_KEY(0x09),
  PIN(0x0A);

  final int descriptor;

  FileKind(int descriptor) {
    this.descriptor = descriptor;
  }

  static FileKind of(int descriptor) {
    for (FileKind kind : values()) {
      if (kind.descriptor == descriptor) {
        return kind;
      }
    }
    throw new ChipException(Status.WRONG_DATA);
  }

  boolean hasRecords() {
    return this == FIXED_RECORDS || this == VARIABLE_RECORDS;
  }

  boolean hasSize() {
    return this != DF && this != PIN;
  }
}
