package org.p15kit.ber;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.p15kit.ber.Hex.bytes;
import static org.p15kit.ber.Hex.hex;

import java.lang.reflect.Field;
import java.math.BigInteger;
import java.util.List;
import org.bouncycastle.asn1.ASN1Boolean;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1Integer;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.BERTags;
import org.bouncycastle.asn1.DEROctetString;
import org.bouncycastle.asn1.DERSequence;
import org.bouncycastle.asn1.DERTaggedObject;
import org.bouncycastle.asn1.DERUTF8String;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DerWriterTest {
  private static final Encodable SEVEN = () -> Der.integer(Tags.INTEGER, 7);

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
    assertThat(hex(new DerWriter().integer(0x02, value).toBytes())).isEqualTo(encoded);
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 125, 126, 127, 128, 255, 256, 65_535, 65_536})
  void writesWhatBouncyCastleWrites(int length) throws Exception {
    BigInteger serial = BigInteger.TWO.pow(71);
    DerWriter writer = new DerWriter().integer(Tags.INTEGER, serial).text(Tags.UTF8_STRING, "Zoë");
    int mark = writer.size();
    writer.value(Tags.OCTET_STRING, new byte[length]).wrap(Tags.SEQUENCE, mark);
    writer.bool(Tags.BOOLEAN, true, false).bool(Tags.BOOLEAN, false, true);
    writer.value(Tags.constructed(1), SEVEN).implicit(Tags.primitive(2), SEVEN);
    writer.list(Tags.SEQUENCE, List.of(SEVEN, SEVEN)).oids(Tags.SEQUENCE, List.of("1.2.3"));
    writer.value(0x5F50, new byte[1]);

    ASN1Integer seven = new ASN1Integer(7);
    ASN1Encodable[] fields = {
      new ASN1Integer(serial),
      new DERUTF8String("Zoë"),
      new DERSequence(new DEROctetString(new byte[length])),
      ASN1Boolean.TRUE,
      ASN1Boolean.FALSE,
      new DERTaggedObject(true, 1, seven),
      new DERTaggedObject(false, 2, seven),
      new DERSequence(seven, seven),
      new DERSequence(new ASN1ObjectIdentifier("1.2.3")),
      new DERTaggedObject(false, BERTags.APPLICATION, 0x50, new DEROctetString(new byte[1]))
    };
    assertThat(writer.sequence()).isEqualTo(new DERSequence(fields).getEncoded());
  }

  @Test
  void leavesOutAbsentAndDefaultFields() {
    DerWriter writer = new DerWriter().add(null).oid(null).time(null);
    writer.text(Tags.UTF8_STRING, null).integer(Tags.INTEGER, null).bool(Tags.BOOLEAN, true, true);
    writer.value(Tags.SET, (Encodable) null).implicit(Tags.SET, null);
    writer.list(Tags.SET, List.of()).oids(Tags.SET, List.of());

    assertThat(hex(writer.sequence())).isEqualTo("3000");
  }

  @Test
  void wipesEachBufferThatItLetsGo() throws Exception {
    Field buffer = DerWriter.class.getDeclaredField("buffer");
    buffer.setAccessible(true);
    DerWriter writer = new DerWriter().raw(bytes("AA".repeat(200)));
    byte[] first = (byte[]) buffer.get(writer);
    byte[] second = (byte[]) buffer.get(writer.raw(bytes("AA".repeat(200))));

    assertThat(hex(writer.toBytes())).isEqualTo("AA".repeat(400));
    assertThat(first).isNotSameAs(second).containsOnly(0);
    assertThat(second).containsOnly(0);
    assertThatIllegalStateException().isThrownBy(writer::toBytes);
    assertThatIllegalStateException().isThrownBy(() -> writer.add(SEVEN));
  }
}
