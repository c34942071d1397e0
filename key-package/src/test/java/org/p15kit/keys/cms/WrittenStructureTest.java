package org.p15kit.keys.cms;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.ASN1Encoding;
import org.bouncycastle.asn1.ASN1Integer;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.ASN1OctetString;
import org.bouncycastle.asn1.ASN1Primitive;
import org.bouncycastle.asn1.ASN1Sequence;
import org.bouncycastle.asn1.ASN1Set;
import org.bouncycastle.asn1.ASN1TaggedObject;
import org.bouncycastle.asn1.cms.ContentInfo;
import org.bouncycastle.asn1.cms.SignedData;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvFileSource;
import org.p15kit.keys.model.KeyFormat;
import org.p15kit.keys.model.Packaging;
import org.p15kit.keys.model.Protection;
import org.p15kit.keys.testing.Party;
import org.p15kit.keys.testing.Samples;

/**
 * Pins the tags, versions, algorithms and lengths of each kind of CMS key file. Other programs
 * depend on them, so the expected text is never regenerated.
 */
class WrittenStructureTest {
  private static final Party PARTY = Party.selfSigned("Party", true);

  @ParameterizedTest(name = "{0}: {1}")
  @CsvFileSource(resources = "written-structures.txt", delimiter = '|')
  void staysAsItIs(String protection, String packaging, String expected) throws IOException {
    assertThat(structure(protection, packaging)).isEqualTo(expected);
  }

  static String structure(String protectionName, String packagingNames) throws IOException {
    Protection protection =
        switch (protectionName.replace("signed ", "")) {
          case "password" -> Protection.password("secret".toCharArray());
          case "key128" -> Protection.transportKey(new byte[16]);
          case "key192" -> Protection.transportKey(new byte[24]);
          case "key256" -> Protection.transportKey(new byte[32]);
          case "rsa" -> Protection.recipient(PARTY.certificate());
          default -> Protection.plain();
        };
    boolean signed = protectionName.startsWith("signed");
    List<Packaging> packaging =
        Stream.of(packagingNames.split(" ")).map(Packaging::valueOf).toList();
    byte[] file =
        Samples.written(
            KeyFormat.RFC6031,
            (signed ? PARTY.sign(protection) : protection).withPackaging(Set.copyOf(packaging)),
            Samples.hotp("1"));
    ASN1Primitive outer = ASN1Primitive.fromByteArray(file);
    assertThat(outer.getEncoded(ASN1Encoding.DER)).isEqualTo(file);
    List<String> layers = new ArrayList<>(List.of(outline(outer)));
    if (packaging.contains(Packaging.SIGN_LAST)) {
      SignedData signedData = SignedData.getInstance(ContentInfo.getInstance(outer).getContent());
      ASN1Encodable inner = signedData.getEncapContentInfo().getContent();
      layers.add(
          outline(ASN1Primitive.fromByteArray(ASN1OctetString.getInstance(inner).getOctets())));
    }
    return String.join(" around ", layers);
  }

  /** Shows a value without its random bytes. */
  private static String outline(ASN1Encodable value) {
    if (value instanceof ASN1Sequence sequence) {
      return "{" + outline(sequence.toArray()) + "}";
    } else if (value instanceof ASN1Set set) {
      return "SET{" + outline(set.toArray()) + "}";
    } else if (value instanceof ASN1TaggedObject tagged) {
      String form = tagged.isExplicit() ? "explicit " : "";
      return "[" + tagged.getTagNo() + "]" + form + outline(tagged.getBaseObject());
    } else if (value instanceof ASN1OctetString string) {
      String text = new String(string.getOctets(), US_ASCII);
      return text.matches("[A-Za-z-]+") ? "'" + text + "'" : "bytes" + string.getOctetsLength();
    } else if (value instanceof ASN1ObjectIdentifier || value instanceof ASN1Integer) {
      return value.toString();
    }
    return value.getClass().getSimpleName().replaceFirst("ASN1|DER|DL", "");
  }

  private static String outline(ASN1Encodable[] values) {
    return Arrays.stream(values).map(WrittenStructureTest::outline).collect(joining(" "));
  }
}
