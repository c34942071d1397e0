package org.p15kit.ber;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.p15kit.ber.Hex.bytes;
import static org.p15kit.ber.Hex.hex;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.p15kit.ber.TlvException.Kind;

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

    assertThat(fault)
        .hasMessageContaining(message)
        .returns(truncated, e -> e.kind() == TlvException.Kind.TRUNCATED);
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

  @Test
  void theCallerMaySetTheDepth() throws Exception {
    byte[] deep = bytes("3080".repeat(50) + "0000".repeat(50));

    Tlv.read(deep, 0, 49).checkStructure();
    assertThat(assertThrows(TlvException.class, () -> Tlv.read(deep, 0, 48)))
        .returns(Kind.OVER_LIMIT, TlvException::kind);
  }

  @Test
  void fieldsAreReadByTheRulesOfAsn1() throws Exception {
    Tlv padded = Tlv.read(bytes("3004 0000 0500"));
    Tlv primitive = Tlv.read(bytes("0402 0500"));

    assertThat(padded.fields(2)).extracting(Tlv::tag).containsExactly(0, Tags.NULL);
    assertThat(padded.children()).hasSize(1);
    assertThat(primitive.fields(0)).isEmpty();
    assertThat(primitive.children()).hasSize(1);
    assertThrows(TlvException.class, () -> padded.fields(3));
  }

  @Test
  void limitsTheNumberOfFields() throws Exception {
    Tlv many = Tlv.read(Der.encode(Tags.SEQUENCE, new byte[(2 << 20) + 2]));

    assertThat(assertThrows(TlvException.class, many::checkStructure))
        .returns(Kind.OVER_LIMIT, TlvException::kind);
  }

  @Test
  void readsTypedValues() throws Exception {
    assertThat(Tlv.read(bytes("0C04 5A6FC3AB")).text()).isEqualTo("Zoë");
    assertThat(Tlv.read(bytes("1A05 4A6F6E6573")).text()).isEqualTo("Jones");
    assertThat(Tlv.read(bytes("8101 41")).text()).isEqualTo("A");
    assertThat(Tlv.read(bytes("0202 FF7F")).integer(-129, 0)).isEqualTo(-129);
    assertThat(Tlv.read(bytes("8202 0080")).unsignedInt()).isEqualTo(128);
    assertThat(Tlv.read(bytes("0101 01")).bool()).isTrue();
    assertThat(hex(Tlv.read(bytes("2480 0401AA 2403 0401BB 0000")).octets())).isEqualTo("AABB");
  }

  @ParameterizedTest
  @CsvSource({
    "text,    0401 41,                 the tag 04 where 0C belongs",
    "text,    0C01 FF,                 not UTF-8",
    "integer, 0200,                    not between",
    "integer, 0201 FF,                 not between",
    "integer, 0209 010000000000000001, not between",
    "bool,    0102 0000,               not one byte",
    "time,    1801 32,                 date is not valid",
    "oid,     0600,                    identifier is not valid",
    "oid,     0602 2A86,               identifier is not valid",
  })
  void refusesAValueOfTheWrongForm(String type, String input, String message) throws Exception {
    Tlv value = Tlv.read(bytes(input));

    assertThatThrownBy(
            () -> {
              switch (type) {
                case "text" -> value.text();
                case "integer" -> value.unsignedInt();
                case "bool" -> value.bool();
                case "time" -> value.time();
                default -> value.oid();
              }
            })
        .isInstanceOf(TlvException.class)
        .hasMessageContaining(message);
  }

  @Test
  void readsTheLengthBehindAnErasedTag() {
    assertThat(TlvHeader.withOneByteTag(bytes("FF 820102"), 0))
        .isEqualTo(new TlvHeader(0xFF, 1, 4, 0x102));
    assertThat(TlvHeader.withOneByteTag(bytes("00 8201"), 0)).isNull();
  }

  @Test
  void theFuzzersSeedsSurviveEveryCutAndEveryChangeOfAByte() throws Exception {
    for (String seed : TlvFuzzer.SEEDS) {
      for (int at = 0; at < bytes(seed).length; at++) {
        byte[] input = bytes(seed);
        TlvFuzzer.fuzzerTestOneInput(Arrays.copyOf(input, at));
        for (int value = 0; value <= 0xFF; value++) {
          input[at] = (byte) value;
          TlvFuzzer.fuzzerTestOneInput(input);
        }
      }
    }
  }
}
