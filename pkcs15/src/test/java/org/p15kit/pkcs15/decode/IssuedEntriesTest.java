package org.p15kit.pkcs15.decode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.p15kit.pkcs15.syntax.Notation.bytes;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.p15kit.pkcs15.syntax.Directory;
import org.p15kit.pkcs15.syntax.ObjectClass;
import org.p15kit.pkcs15.syntax.Samples;

/** Entries in the shapes that SmartCard-HSM writes and that OpenSC's decoders take. */
class IssuedEntriesTest {
  private static final String KEY = "30{0C{'k'}} 30{04{01} 03{0780}}";

  @TempDir Path folder;

  private JsonNode decode(DumpKind kind, String notation) throws Exception {
    Path file = Files.write(folder.resolve("dump"), bytes(notation));
    return new ObjectMapper().valueToTree(Dump.read(kind, file, null, false));
  }

  private JsonNode onlyRecord(DumpKind kind, String notation) throws Exception {
    JsonNode dump = decode(kind, notation);
    assertThat(dump.get("warnings").toString()).doesNotContain("unreadable, since ");
    assertThat(dump.get("records")).hasSize(1);
    assertThat(dump.at("/records/0/label").asText()).isEqualTo("k");
    return dump.at("/records/0");
  }

  @ParameterizedTest
  @CsvSource({
    "02{0100}, 256, ''",
    "02{00C0}, 192, ''",
    "02{E0}, 224, ''",
    "02{0209} 02{03}, 521, 3",
    "02{0180} 30{06{2B81040022}}, 384, ''",
    "02{03}, '', 3",
    "30{06{2B81040022}}, '', ''"
  })
  void theSizeOfAnEcKey(String fields, String size, String reference) throws Exception {
    String entry = "A0{%s A1{30{30{04{4B01}} %s}}}".formatted(KEY, fields);
    for (DumpKind kind : new DumpKind[] {DumpKind.PRKDF, DumpKind.PUKDF}) {
      JsonNode attributes = onlyRecord(kind, entry).get("typeAttributes");
      assertThat(attributes.path("fieldSize").asText()).isEqualTo(size);
      assertThat(attributes.at("/keyInfo/reference").asText()).isEqualTo(reference);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "A0{30{02{0080}}} A1{30{30{04{}}}}, aesKey",
    "A0{02{0100}} A1{30{}}, aesKey",
    "A0{30{02{00C0}}}, aesKey",
    "A0{30{02{20}}} A1{30{30{}}}, aesKey",
    "A1{30{30{04{}}}}, aesKey",
    "A0{30{02{40}}} A1{30{30{04{}}}}, rc5Key",
    "A0{30{02{0080}}} A1{30{30{04{4D01}}}}, rc5Key"
  })
  void theTagOfRc5WithoutAFileIsAes(String rest, String type) throws Exception {
    assertThat(onlyRecord(DumpKind.SKDF, "A8{" + KEY + rest + "}").get("type").asText())
        .isEqualTo(type);
  }

  @ParameterizedTest
  @CsvSource(
      quoteCharacter = '"',
      value = {
        "PRKDF, PRIVATE_KEY, 30{04{01} 03{0780}}",
        "PUKDF, PUBLIC_KEY, 30{04{01} 03{0780}}",
        "SKDF, SECRET_KEY, 30{04{01} 03{0780}} A0{30{02{0080}}}",
        "CDF, CERTIFICATE, 30{04{01}}",
        "DODF, DATA_OBJECT, 30{0C{'app'}}",
        "AODF, AUTH_OBJECT, 30{04{01}}"
      })
  void anEntryWithoutTypeAttributes(DumpKind kind, ObjectClass objectClass, String rest)
      throws Exception {
    String entry = "30{30{0C{'k'}} " + rest + "}";
    assertThat(onlyRecord(kind, entry).has("typeAttributes")).isFalse();
    var object = Directory.objects(objectClass, bytes(entry)).values().get(0);
    assertThat(object.encode()).isEqualTo(bytes(entry));
    assertThat(object.isUnderstood()).isFalse();
  }

  @ParameterizedTest
  @CsvSource({"30{30{} 02{0800}}", "30{02{0800}}", "30{} 02{0800}", "02{0800}"})
  void anRsaKeyThatNamesNoFile(String attributes) throws Exception {
    JsonNode key = onlyRecord(DumpKind.PRKDF, "30{%s A1{%s}}".formatted(KEY, attributes));
    assertThat(key.at("/typeAttributes/modulusLength").asInt()).isEqualTo(2048);
  }

  @ParameterizedTest
  @CsvSource({
    "0A{01} 02{04} 02{08} 80{FFFFFF81}, 129",
    "0A{01} 02{04} 02{08} 80{01} 30{}, 1",
    "0A{09} 02{04} 02{08} 80{01}, ''"
  })
  void pins(String fields, String reference) throws Exception {
    String entry = "30{30{0C{'k'}} 30{04{01}} A1{30{03{0308} " + fields + "}}}";
    assertThat(onlyRecord(DumpKind.AODF, entry).at("/typeAttributes/pinReference").asText())
        .isEqualTo(reference);
  }

  @Test
  void theStatusWordOfEachReplyIsIgnored() throws Exception {
    String entry = Samples.secretKey("k");
    JsonNode dump = decode(DumpKind.SKDF, entry + "9000" + entry + "FFFF 9000" + entry + "9000");
    assertThat(dump.get("records")).hasSize(3);
    assertThat(dump.get("warnings")).singleElement().asString().contains("status word");
  }

  @ParameterizedTest
  @CsvSource({"A3{30{30{04{4D01}}}}", "A1{30{30{} 04{4D01} 02{10} 80{14}}}"})
  void damageDoesNotPassForAKeyWithoutAFile(String rest) {
    assertThatThrownBy(() -> decode(DumpKind.SKDF, "30{" + KEY + rest + "}"))
        .isInstanceOf(DumpException.class);
  }
}
