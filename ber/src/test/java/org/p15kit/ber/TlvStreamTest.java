package org.p15kit.ber;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.p15kit.ber.Hex.bytes;
import static org.p15kit.ber.Hex.hex;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.bouncycastle.asn1.ASN1Encodable;
import org.bouncycastle.asn1.BERSequence;
import org.bouncycastle.asn1.DEROctetString;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.p15kit.ber.TlvException.Kind;

class TlvStreamTest {
  private static final int MAX_DEPTH = 2;
  private static final int MAX_BYTES = 400;

  /** Returns the elements of the SEQUENCE that fills the input. */
  private static List<String> read(byte[] input) throws IOException, TlvException {
    List<String> elements = new ArrayList<>();
    try (TlvStream in = new TlvStream(new ByteArrayInputStream(input), MAX_DEPTH, MAX_BYTES)) {
      long end = in.enter(Tags.SEQUENCE, "the list");
      while (in.hasMore(end)) {
        elements.add(hex(in.element()));
      }
      in.expectEnd();
    }
    return elements;
  }

  /** The sizes vary, so that headers and values lie across the ends of the buffer. */
  @ParameterizedTest
  @ValueSource(strings = {"BER", "DER"})
  void readsWhatBouncyCastleWrites(String encoding) throws Exception {
    ASN1Encodable[] elements = new ASN1Encodable[5000];
    List<String> expected = new ArrayList<>();
    for (int i = 0; i < elements.length; i++) {
      BERSequence element = new BERSequence(new DEROctetString(bytes("A5".repeat(i % 301))));
      elements[i] = element;
      expected.add(hex(element.getEncoded(encoding)));
    }

    assertThat(read(new BERSequence(elements).getEncoded(encoding))).isEqualTo(expected);
  }

  @Test
  void paddingAndLineBreaksMayFollow() throws Exception {
    assertThat(read(bytes("3002 0500 00FF0D0A"))).containsExactly("0500");
  }

  @ParameterizedTest
  @CsvSource({
    "'',                       TRUNCATED,  cut short",
    "3003 0401,                TRUNCATED,  cut short",
    "3080 0500 00,             TRUNCATED,  cut short",
    "3085 0100000000,          TRUNCATED,  cut short",
    "3100,                     MALFORMED,  the list is missing",
    "3088 0100000000000000,    MALFORMED,  absurd",
    "3002 0401AA,              MALFORMED,  longer than the one around it",
    "3080 0001,                MALFORMED,  the tag 0",
    "3080 0480 0000 0000,      MALFORMED,  a primitive value has no length",
    "3000 30,                  MALFORMED,  more data follows",
    "3080 3080 3080 3080 0500, OVER_LIMIT, nested more than 2 deep",
  })
  void namesTheFault(String input, Kind kind, String summary) {
    TlvException fault = assertThrows(TlvException.class, () -> read(bytes(input)));

    assertThat(fault.kind()).isEqualTo(kind);
    assertThat(fault.summary()).contains(summary).doesNotContain("offset");
  }

  @Test
  void limitsTheSizeOfAnElement() throws Exception {
    byte[] largest = Der.encode(Tags.OCTET_STRING, new byte[MAX_BYTES - 4]);
    byte[] larger = Der.encode(Tags.OCTET_STRING, new byte[MAX_BYTES - 3]);

    assertThat(read(Der.encode(Tags.SEQUENCE, largest, largest))).hasSize(2);
    assertThat(assertThrows(TlvException.class, () -> read(Der.encode(Tags.SEQUENCE, larger))))
        .returns(Kind.OVER_LIMIT, TlvException::kind);
  }
}
