package org.p15kit.pkcs15.family;

import java.nio.ByteBuffer;
import java.util.List;
import org.p15kit.ber.Der;

/** The file control parameters (FCP) that every family encodes alike. */
final class FcpFields {
  static final int MF = 0x3F00;

  private FcpFields() {}

  static byte[] descriptor(int type) {
    return Der.encode(0x82, new byte[] {(byte) type});
  }

  static byte[] fileId(int id) {
    return Der.encode(0x83, twoBytes(id));
  }

  /** Reads file ids that lie end to end. */
  static List<Integer> fileIds(byte[] bytes) {
    return ByteBuffer.wrap(bytes).asCharBuffer().chars().boxed().toList();
  }

  static byte[] twoBytes(int number) {
    return new byte[] {(byte) (number >> 8), (byte) number};
  }
}
