package org.p15kit.ber;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.p15kit.ber.Hex.bytes;
import static org.p15kit.ber.Hex.hex;

import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OidCodecTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "0.0",
        "0.39.127.128",
        "1.0.16383.16384",
        "1.2.840.113549.1.9.16.12.27",
        "2.47",
        "2.48.0",
        "2.999.3",
        "2.25.329800735698586629295641978511506172918"
      })
  void agreesWithBouncyCastle(String dotted) throws Exception {
    byte[] encoded = new ASN1ObjectIdentifier(dotted).getEncoded();

    assertThat(new DerWriter().oid(dotted).toBytes()).isEqualTo(encoded);
    assertThat(Tlv.read(encoded).oid()).isEqualTo(dotted);
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "1", "1.", "1.40", "3.1", "1.2.03", "1.2.-3", "1..2", "aes"})
  void refusesTextThatIsNoIdentifier(String text) {
    assertThat(OidCodec.isValid(text)).isFalse();
    assertThatIllegalArgumentException().isThrownBy(() -> OidCodec.encode(text));
  }

  @Test
  void theLongestValueThatIsReadCanBeWrittenBack() throws Exception {
    String longest = "7F".repeat(128);

    assertThat(hex(OidCodec.encode(OidCodec.decode(bytes(longest))))).isEqualTo(longest);
    assertThrows(TlvException.class, () -> OidCodec.decode(bytes(longest + "01")));
  }
}
