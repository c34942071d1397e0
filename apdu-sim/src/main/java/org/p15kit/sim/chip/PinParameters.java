package org.p15kit.sim.chip;

import static org.p15kit.sim.chip.ChipException.require;

import java.io.ByteArrayOutputStream;

/** The fixed properties of a PIN. {@code pukReference} is 0 if no PUK unblocks it. */
record PinParameters(int reference, int maxTries, int pukReference) {
  /** The bit of a reference that rules out the global PINs. */
  static final int LOCAL = 0x80;

  static final int MAX_LENGTH = 255;

  /** The value for files that are not PINs. */
  static final PinParameters NONE = new PinParameters(0, 0, 0);

  static boolean isReference(int reference) {
    int number = reference & ~LOCAL;
    return number >= 1 && number <= 31;
  }

  static PinParameters parse(TlvTemplate template) {
    int pukReference = template.has(0x82) ? template.number(0x82, 1, 0xFF) : 0;
    require(pukReference == 0 || isReference(pukReference), Status.WRONG_DATA);
    return new PinParameters(
        template.number(0x80, 1, 31), template.number(0x81, 1, 0xFF), pukReference);
  }

  byte[] encode() {
    var out = new ByteArrayOutputStream();
    ChipTlv.write(out, 0x80, reference, 1);
    ChipTlv.write(out, 0x81, maxTries, 1);
    if (pukReference != 0) {
      ChipTlv.write(out, 0x82, pukReference, 1);
    }
    return out.toByteArray();
  }
}
