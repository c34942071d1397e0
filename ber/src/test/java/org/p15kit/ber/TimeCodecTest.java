package org.p15kit.ber;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import org.bouncycastle.asn1.ASN1GeneralizedTime;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TimeCodecTest {
  /** The first three are the valid examples of X.690, 11.7. */
  @ParameterizedTest
  @CsvSource({
    "1992-05-21T00:00:00Z,           19920521000000Z",
    "1992-06-22T12:34:21Z,           19920622123421Z",
    "1992-07-22T13:21:00.300Z,       19920722132100.3Z",
    "2030-01-02T03:04:10.000000001Z, 20300102030410.000000001Z",
    "-0001-12-31T00:00:00Z,          00000101000000Z",
    "+10000-01-01T00:00:00Z,         99991231235959Z",
  })
  void writesDer(Instant time, String text) {
    assertThat(TimeCodec.format(time)).isEqualTo(text);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "19851106210627.3Z",
        "19851106210627.3-0500",
        "20240229235959+0530",
        "203001020304Z"
      })
  void readsWhatBouncyCastleReads(String text) throws Exception {
    ASN1GeneralizedTime theirs = new ASN1GeneralizedTime(text);

    assertThat(Tlv.read(theirs.getEncoded()).time()).isEqualTo(theirs.getDate().toInstant());
  }

  @ParameterizedTest
  @CsvSource({
    "20300102030405,              2030-01-02T03:04:05Z, 2030-01-02T03:04:05Z",
    "'20300102030405,5Z',         2030-01-02T03:04:05Z, 2030-01-02T03:04:05.5Z",
    "20300102030405.1234567891Z,  2030-01-02T03:04:05Z, 2030-01-02T03:04:05.123456789Z",
    "2030010203Z,                 2030-01-02T03:00:00Z,",
    "203001020304.5Z,             2030-01-02T03:04:00Z,",
    "20300102030405+01,           2030-01-02T02:04:05Z,",
    "20301231240000Z,             ,                     2031-01-01T00:00:00Z",
    "20300230030405Z,             ,",
    "20300102030460Z,             ,",
    "20300102030405+1900,         ,",
    "2030010203040Z,              ,",
    "20300102,                    ,",
  })
  void eachParserTakesItsOwnForms(String text, Instant seconds, Instant exact) {
    assertThat(TimeCodec.parseSeconds(text)).isEqualTo(seconds);
    assertThat(TimeCodec.parseExact(text)).isEqualTo(exact);
  }
}
