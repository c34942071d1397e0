package org.p15kit.pkcs15.syntax;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.p15kit.pkcs15.syntax.Notation.bytes;

import java.time.Instant;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A field that departs from the standard gives the clean entry's value, and a warning. */
class DeviationsTest {
  private static final String KEY =
      "A4{30{0C{'k'} 03{06C0} 04{01}} 30{04{02} 03{0780} 02{0081} 80{'20301231235959Z'}}"
          + " A1{30{30{04{4401} 02{10} 80{14}}}}}";

  private static Directory<Pkcs15Object> keys(String notation) {
    return Directory.objects(ObjectClass.SECRET_KEY, bytes(notation));
  }

  @ParameterizedTest
  @CsvSource(
      quoteCharacter = '"',
      value = {
        "0C{'k'}, 13{'k'}, label has string tag 13",
        "0C{'k'}, 14{'k'}, label has string tag 14",
        "0C{'k'}, 1E{00'k'}, label has string tag 1E",
        "0C{'k'}, 0C{'k'0000}, label is padded with NUL",
        "0C{'k'}, 0C820001'k', label has a non-minimal length",
        "0C{'k'} 03{06C0}, 03{06C0} 0C{'k'}, flags is out of order",
        "03{06C0}, 03{00C000}, flags is not a minimal BIT STRING",
        "03{06C0}, 03{06C1}, flags is not a minimal BIT STRING",
        "03{0780}, 03{0780} 01{FF}, native is encoded although",
        "03{0780}, 03{0780} 01{01}, native encodes TRUE as another byte",
        "02{0081}, 02{81}, keyReference is negative",
        "02{0081}, 02{000081}, keyReference is a non-minimal INTEGER",
        "80{'20301231235959Z'}, A0{18{'20301231235959Z'}}, endDate is tagged explicitly",
        "80{'20301231235959Z'}, A0{17{'301231235959Z'}}, endDate is a UTCTime",
        "80{14}, 02{14}, length lacks its tag [0]",
        "30{30{04{4401} 02{10} 80{14}}}, 30{04{4401} 02{10} 80{14}}, lacks the SEQUENCE",
        "30{0C{'k'} 03{06C0} 04{01}}, 3080 0C{'k'} 03{06C0} 04{01} 0000, indefinite length"
      })
  void oneField(String standard, String deviation, String warning) {
    Directory<Pkcs15Object> read = keys(KEY.replace(standard, deviation));
    assertThat(read.values()).hasSize(1).isEqualTo(keys(KEY).values());
    assertThat(Warning.texts(read.warnings())).anyMatch(line -> line.contains(warning));
  }

  @Test
  void anExplicitTagAroundAnObject() {
    Directory<Pkcs15Object> read = keys("A4{30" + KEY.substring(2) + "}");
    assertThat(read.values()).isEqualTo(keys(KEY).values());
    assertThat(Warning.texts(read.warnings()))
        .singleElement()
        .asString()
        .contains("tagged explicitly");
  }

  @Test
  void aLabelInLatin1() {
    assertThat(keys(KEY.replace("'k'", "'f'FC'r'")).values().get(0).label()).isEqualTo("für");
  }

  @Test
  void aKeyLengthWithoutItsSequenceIsWrittenBackAsItCame() {
    String bare = KEY.replace(" A1{", " A0{02{00C0}} A1{");
    Pkcs15Object key = keys(bare).values().get(0);
    assertThat(key.keyLength()).isEqualTo(192);
    assertThat(key.encode()).isEqualTo(bytes(bare));
  }

  @Test
  void unknownFieldsAndTypesAreKept() {
    String later = "B1{30{0C{'k'} 9F20{01}} 30{04{02} 03{0780} A7{05{}}} A1{06{2A03} 05{}}}";
    Directory<Pkcs15Object> read = keys(later);
    assertThat(Warning.texts(read.warnings()))
        .singleElement()
        .asString()
        .contains("has the type [17]");
    assertThat(read.values().get(0).withLabel("new").encode())
        .isEqualTo(bytes(later.replace("'k'", "'new'")));
  }

  @Test
  void aKeyWithoutAValueIsStillListed() {
    Directory<Pkcs15Object> read = keys(Samples.secretKey("k", ""));
    assertThat(read.values()).extracting(Pkcs15Object::label).containsExactly("k");
    assertThat(read.values().get(0).value()).isNull();
    assertThat(Warning.texts(read.warnings())).singleElement().asString().contains("has no value");
  }

  @Test
  void aCertificateInPlaceWithoutItsTag() {
    String certificate = "30{30{02{01}} 30{06{2A03}} 03{00}}";
    Directory<Pkcs15Object> read =
        Directory.objects(
            ObjectClass.CERTIFICATE, bytes("30{30{} 30{04{01}} A1{30{" + certificate + "}}}"));
    assertThat(read.values().get(0).value())
        .isEqualTo(new ObjectValue.Direct(Bytes.of(bytes(certificate))));
    assertThat(Warning.texts(read.warnings()))
        .singleElement()
        .asString()
        .contains("lacks its tag [0]");
  }

  @Test
  void aBrokenOptionalFieldIsDroppedAlone() {
    Directory<Pkcs15Object> read = keys(KEY.replace("02{0081}", "02{}"));
    assertThat(read.values().get(0).path()).hasToString("4401 index 16 length 20");
    assertThat(Warning.texts(read.warnings()))
        .anyMatch(line -> line.contains("keyReference was ignored"));
  }

  @Test
  void aBrokenOffsetIsNeverGuessed() {
    Directory<Pkcs15Object> read = keys(KEY.replace("02{10}", "02{}"));
    assertThat(read.values()).isEmpty();
    assertThat(Warning.texts(read.warnings()))
        .singleElement()
        .asString()
        .contains("unreadable", "index");
  }

  @Test
  void anUnknownConditionIsNeverMetEvenWhenNegated() {
    String rules = "04{01} 30{30{03{0780} A0{A9{}}}}}";
    AccessControlRule rule =
        keys(KEY.replace("04{01}}", rules))
            .values()
            .get(0)
            .commonObjectAttributes()
            .accessControlRules()
            .get(0);
    assertThat(rule.securityCondition().isMetBy(Set.of())).isFalse();
  }

  @Test
  void tokenInfoOfOtherIssuers() throws SyntaxException {
    Decoded<TokenInfo> read =
        TokenInfo.read(
            bytes("30{02{01} 13{'Acme'} 0C{'Card'} 03{00} 85{'20200101000000Z'}} 0C05'stale'"));
    assertThat(read.value().manufacturerID()).isEqualTo("Acme");
    assertThat(read.value().label()).isEqualTo("Card");
    assertThat(read.value().lastUpdate()).isEqualTo(new GeneralizedTime("20200101000000Z"));
    assertThat(read.warnings()).hasSize(5);
    assertThatThrownBy(() -> TokenInfo.read(bytes("3084 7FFFFFFF 020100")))
        .hasMessageContaining("declares 2147483647 bytes");
  }

  @ParameterizedTest
  @CsvSource({
    "19990106193400Z, 1999-01-06T19:34:00Z",
    "199901061934Z, 1999-01-06T19:34:00Z",
    "1999010619, 1999-01-06T19:00:00Z",
    "19990106193400.25Z, 1999-01-06T19:34:00Z",
    "19990106193400+0130, 1999-01-06T18:04:00Z",
    "19990106193400-05, 1999-01-07T00:34:00Z",
    "000000000000Z,",
    "19990230193400Z,",
    "19990106193400X,",
    "1999010619340Z,",
    "'',"
  })
  void times(String text, Instant expected) {
    assertThat(new GeneralizedTime(text).instant()).isEqualTo(expected);
  }
}
