package org.p15kit.pkcs15.family;

import java.nio.ByteBuffer;
import java.util.List;
import org.p15kit.ber.Der;
import org.p15kit.pkcs15.card.FileContent;

/** The file control parameters (FCP) that every family encodes alike. */
final class FcpFields {
  static final int MF = 0x3F00;

  // File descriptor bytes.
  static final int DF = 0x38;
  static final int TRANSPARENT = 0x01;

  private FcpFields() {}

  static byte[] typeAndId(int type, int id) {
    return concat(Der.encode(0x82, new byte[] {(byte) type}), Der.encode(0x83, twoBytes(id)));
  }

  /** Reads file ids that lie end to end. */
  static List<Integer> fileIds(byte[] bytes) {
    return ByteBuffer.wrap(bytes).asCharBuffer().chars().boxed().toList();
  }

  static byte[] concat(byte[]... parts) {
    return FileContent.join(List.of(parts));
  }

  static byte[] twoBytes(int number) {
    return new byte[] {(byte) (number >> 8), (byte) number};
  }
}
