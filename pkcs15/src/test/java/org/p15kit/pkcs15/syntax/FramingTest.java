package org.p15kit.pkcs15.syntax;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.p15kit.pkcs15.syntax.Notation.bytes;
import static org.p15kit.pkcs15.syntax.Samples.secretKey;

import java.util.Arrays;
import java.util.HexFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A file with headers around its content gives the plain file's entries, and one warning. */
class FramingTest {
  /** Each @ is an entry. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "30{@ @}",
        "31{@ @}",
        "30{@ @} FFFF",
        "30{@ 0000 @ 0000}",
        "3080 @ @ 0000",
        "30820400 @ @",
        "01{@} 02{@}",
        "01{@ 000000} 02{@ 000000} 03{00000000}",
        "01{@ FFFF} 02{FFFFFFFF} 0300 04{@}",
        "01{00000000} 02{@} 03{@}",
        "01{@ @}",
        "61{@} 61{@}"
      })
  void everyKindOfDirectory(String shape) {
    assertFramed(ObjectClass.SECRET_KEY, shape, secretKey("k"));
    assertFramed(ObjectClass.PRIVATE_KEY, shape, Samples.PRIVATE_KEY);
    assertFramed(ObjectClass.AUTH_OBJECT, shape, Samples.PIN);
    assertFramed(ObjectClass.DATA_OBJECT, shape, "30{30{} 30{0C{'app'}} A1{30{04{4401}}}}");
    assertFramed(Directory.odf(bytes(shape.replace("@", "A8{30{04{4401}}}"))));
    assertFramed(Directory.dir(bytes(shape.replace("@", Samples.DIR))));
    assertFramed(Directory.unusedSpace(bytes(shape.replace("@", Samples.UNUSED_SPACE))));
  }

  private static void assertFramed(ObjectClass objectClass, String shape, String entry) {
    Directory<Pkcs15Object> read = Directory.objects(objectClass, bytes(shape.replace("@", entry)));
    assertFramed(read);
    assertThat(read.values())
        .isEqualTo(Directory.objects(objectClass, bytes(entry + entry)).values());
  }

  private static void assertFramed(Directory<?> read) {
    assertThat(read.entries()).hasSize(2).allMatch(entry -> entry.problem() == null);
    assertThat(Warning.texts(read.warnings())).containsExactly(read.framing());
  }

  @Test
  void recordsOfEveryLength() {
    for (int size = 0; size <= 255; size++) {
      byte[] entry = bytes(secretKey("x".repeat(size)));
      assertFramed(
          Directory.objects(ObjectClass.SECRET_KEY, bytes(record(1, entry) + record(2, entry))));
    }
  }

  @Test
  void aHeaderInTheMiddleOfAPlainFileIsDamage() {
    Directory<Pkcs15Object> read =
        Directory.objects(
            ObjectClass.SECRET_KEY, bytes(secretKey("a") + "30{" + secretKey("b") + "}"));
    assertThat(read.isFramed()).isFalse();
    assertThat(read.values()).extracting(Pkcs15Object::label).containsExactly("a", "b");
    assertThat(read.warnings()).map(Warning::kind).containsExactly(Warning.Kind.UNREADABLE_ENTRY);
  }

  @Test
  void tokenInfo() throws SyntaxException {
    for (int size = 0; size <= 255; size++) {
      String info = "30{02{00} 04{01} 80{'%s'} 03{0780}}".formatted("x".repeat(size));
      byte[] plain = bytes(info);
      String inTwoRecords =
          record(1, Arrays.copyOf(plain, 9))
              + record(2, Arrays.copyOfRange(plain, 9, plain.length));
      for (String file :
          new String[] {
            record(1, plain),
            record(1, bytes(info + "0000")) + "FF",
            "30{" + info + "}",
            inTwoRecords
          }) {
        Decoded<TokenInfo> read = TokenInfo.read(bytes(file));
        assertThat(read.value()).isEqualTo(TokenInfo.read(plain).value());
        assertThat(read.warnings()).hasSize(1);
      }
    }
    assertThatThrownBy(() -> TokenInfo.read(bytes(Samples.PRIVATE_KEY)))
        .isInstanceOf(SyntaxException.class);
  }

  /** SIMPLE-TLV, whose lengths above 127 are not BER's. */
  private static String record(int number, byte[] content) {
    return (content.length < 0xFF ? "%02x%02x" : "%02xFF%04x").formatted(number, content.length)
        + HexFormat.of().formatHex(content);
  }
}
