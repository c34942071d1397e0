package org.p15kit.sim.chip;

import java.nio.ByteBuffer;

/** A response APDU. */
@SuppressWarnings("ArrayRecordComponent")
record ChipResponse(byte[] data, int status) {
  static final ChipResponse OK = of(Status.OK);

  static ChipResponse of(int status) {
    return new ChipResponse(new byte[0], status);
  }

  static ChipResponse of(byte[] data) {
    return new ChipResponse(data, Status.OK);
  }

  byte[] encode() {
    return ByteBuffer.allocate(data.length + 2).put(data).putShort((short) status).array();
  }
}
