package org.p15kit.pkcs15.decode;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.p15kit.ber.Encodable;
import org.p15kit.pkcs15.soft.SoftTokenException;
import org.p15kit.pkcs15.syntax.Directory;
import org.p15kit.pkcs15.syntax.Entry;
import org.p15kit.pkcs15.syntax.Notation;
import org.p15kit.pkcs15.syntax.ObjectClass;
import org.p15kit.pkcs15.syntax.Samples;
import org.p15kit.pkcs15.syntax.SyntaxException;

/** Any bytes, as each kind of card file: the first byte picks the kind. */
public final class CardFileFuzzer {
  private CardFileFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) throws SoftTokenException {
    if (input.length == 0) {
      return;
    }
    DumpKind kind = DumpKind.values()[(input[0] & 0xFF) % DumpKind.SOFTTOKEN.ordinal()];
    byte[] file = Arrays.copyOfRange(input, 1, input.length);
    try {
      new DumpDecoder(true).decode(kind, HexDump.bytes(file, 1 << 16), null);
    } catch (SyntaxException refused) {
      // Our own exception is a proper end.
    }
    ObjectClass objectClass = ObjectClass.values()[(input[0] & 0xFF) / 10 % 6];
    checkEntries(file, data -> Directory.objects(objectClass, data));
    checkEntries(file, Directory::odf);
    checkEntries(file, Directory::dir);
    checkEntries(file, Directory::unusedSpace);
  }

  /** Entries lie in order inside the file, and a clean one is written as what reads the same. */
  private static <T extends Encodable> void checkEntries(
      byte[] file, Function<byte[], Directory<T>> scanner) {
    Directory<T> directory = scanner.apply(file);
    int end = 0;
    for (Entry<T> entry : directory.entries()) {
      require(entry.offset() >= end && entry.length() > 0, entry);
      end = entry.end();
      if (entry.value() != null) {
        byte[] written = entry.value().encode();
        if (entry.warnings().isEmpty()) {
          require(scanner.apply(written).values().equals(List.of(entry.value())), entry);
        }
      }
    }
    require(end <= directory.contentEnd() && directory.contentEnd() <= file.length, directory);
  }

  private static void require(boolean holds, Object what) {
    if (!holds) {
      throw new AssertionError(what);
    }
  }

  static List<byte[]> seeds() {
    return Stream.of(
            "00" + Samples.DIR,
            "01 A8{" + Samples.PATH + "} A3{A0{" + Samples.SECRET_KEY + "}}",
            "02" + Samples.TOKEN_INFO,
            "35" + Samples.PIN + "A2{30{} 30{04{01}} A1{A0{04{01}}}}",
            "35 A0{30{} 30{04{01}} A1{30{03{0348} 06{2A03} 30{0A{01} 0A{03}}}}}",
            "04" + Samples.PRIVATE_KEY,
            "0F" + Samples.PUBLIC_KEY,
            "1A" + Samples.SECRET_KEY + "00{01} AE{06{2A03}" + Samples.secretKey("k") + "} FFFF",
            "1A" + Samples.secretKey("k", "A3{16{'a'} 30{30{06{2A03}} 04{01}}}"),
            "25" + Samples.CERTIFICATE,
            "30" + Samples.DATA_OBJECT,
            "09" + Samples.UNUSED_SPACE,
            "01 '00000000: a806 3004 0402 4401  ..0...D.' 0A '*' 0A '00000010'")
        .map(Notation::bytes)
        .toList();
  }
}
