package org.p15kit.cardio.tlv;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.p15kit.cardio.Hex.bytes;
import static org.p15kit.cardio.Hex.hex;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.p15kit.ber.Der;
import org.p15kit.ber.Tlv;
import org.p15kit.ber.TlvException;

class TlvTest {
  @ParameterizedTest
  @CsvSource({
    "0400,                 0x04,       '',     2, true",
    "0402AABB CC,          0x04,       AABB,   4, true",
    "5F5001AA,             0x5F50,     AA,     4, true",
    "7F818001 00,          0x7F818001, '',     5, true",
    "048101AA,             0x04,       AA,     4, false",
    "0486000000000001AA,   0x04,       AA,     9, false",
    "3080 0401AA 0000 BB,  0x30,       0401AA, 7, false",
    "3080 30800000 0000,   0x30,     30800000, 8, false",
  })
  void readsEveryForm(String input, int tag, String value, int end, boolean minimal)
      throws Exception {
    assertThat(Tlv.read(bytes(input)))
        .returns(tag, Tlv::tag)
        .returns(value, element -> hex(element.value()))
        .returns(end, Tlv::end)
        .returns(minimal, Tlv::hasMinimalLength);
  }

  @ParameterizedTest
  @CsvSource({
    "'',             is cut short,           true",
    "5F,             is cut short,           true",
    "048201,         is cut short,           true",
    "0405AABB,       '5 bytes, but 2 follow', true",
    "3080 0401AA,    is cut short,           true",
    "04847FFFFFFF,   2147483647 bytes,       true",
    "0484FFFFFFFF,   impossible length,      false",
    "04FF,           reserved length,        false",
    "04800000,       primitive,              false",
    "1F8181810100,   tag of more than 4,     false",
  })
  void namesTheFault(String input, String message, boolean truncated) {
    TlvException fault = assertThrows(TlvException.class, () -> Tlv.read(bytes(input)));

    assertThat(fault).hasMessageContaining(message).returns(truncated, TlvException::isTruncated);
  }

  @Test
  void skipsPaddingAndFindsChildren() throws Exception {
    byte[] file = bytes("00 FF 6107 4F01AA 00 5001BB FF 0500 0000");

    assertThat(Tlv.readAll(file)).extracting(Tlv::offset).containsExactly(2, 12);
    assertThat(Tlv.read(file, 2).child(0x50).map(child -> hex(child.encoded()))).contains("5001BB");
    assertThat(Tlv.read(file, 2).child(0x51)).isEmpty();
  }

  @Test
  void aChildCannotReachPastItsParent() throws Exception {
    Tlv parent = Tlv.read(bytes("3003 0403AA BBCC"));

    assertThatThrownBy(parent::children).hasMessageContaining("offset 2 declares 3 bytes");
  }

  @Test
  void deepNestingIsRefused() {
    assertThatThrownBy(() -> Tlv.read(bytes("3080".repeat(100_000))))
        .hasMessageContaining("nested more than 40");
  }

  @ParameterizedTest
  @CsvSource({"127, 047F", "128, 048180", "255, 0481FF", "256, 04820100", "65536, 0483010000"})
  void writesTheShortestLength(int length, String header) {
    assertThat(hex(Der.encode(0x04, new byte[length - 1], new byte[1])))
        .isEqualTo(header + "00".repeat(length));
  }

  @ParameterizedTest
  @CsvSource({"0, 020100", "127, 02017F", "128, 02020080", "-128, 020180", "-129, 0202FF7F"})
  void writesIntegers(long value, String encoded) {
    assertThat(hex(Der.integer(0x02, value))).isEqualTo(encoded);
  }
}
