package com.example.cards;

import static com.example.cards.Demo.PIN;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.util.HexFormat;
import javax.crypto.SecretKey;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.Test;
import org.p15kit.cardio.apdu.TransportException;
import org.p15kit.pkcs15.Token;
import org.p15kit.sim.SimulatedCard;
import org.p15kit.sim.junit.TestCard;

class ExamplesTest {
  // oathtool -w 1 7031356b69742073616d706c653a20484f54502e
  private static final String FIRST_CODE = "273167";
  private static final String SECOND_CODE = "778525";

  @Test
  void printsTheFirstCode() throws Exception {
    PrintStream original = System.out;
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    System.setOut(new PrintStream(out, true, UTF_8));
    try {
      FirstCode.main(new String[0]);
    } finally {
      System.setOut(original);
    }

    assertEquals(FIRST_CODE, out.toString(UTF_8).strip());
  }

  @Test
  void givesTheCodesInTurn(@TestCard(setUp = Issued.class) SimulatedCard card) throws IOException {
    assertEquals(FIRST_CODE, Codes.nextOrAdvice(card.terminal(), "vpn", PIN));
    assertEquals(SECOND_CODE, Codes.nextOrAdvice(card.terminal(), "vpn", PIN));
  }

  @Test
  void finishesAPulledCard(@TestCard SimulatedCard card) throws IOException {
    card.faults().cutAfter(12);
    assertThrows(TransportException.class, () -> Demo.issue(card.terminal()));

    Demo.issue(card.terminal());
    assertEquals(FIRST_CODE, Codes.nextOrAdvice(card.terminal(), "vpn", PIN));
  }

  @Test
  void advisesTheHolder(@TestCard(setUp = Issued.class) SimulatedCard card) throws IOException {
    assertEquals("Wrong PIN.", Codes.nextOrAdvice(card.terminal(), "vpn", "000000".toCharArray()));
    card.faults().cutBefore(3);
    assertEquals("Leave it in.", Codes.nextOrAdvice(card.terminal(), "vpn", PIN));
  }

  @Test
  void listsTheKeys(@TestCard(setUp = Issued.class) SimulatedCard card) throws IOException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Listing.print(card.terminal(), new PrintStream(out, true, UTF_8));

    String listing = out.toString(UTF_8);
    assertTrue(listing.contains("serial DEMO0001"), listing);
    assertTrue(listing.contains("SECRET_KEY Office VPN"), listing);
  }

  /** RFC 4231, test case 2. */
  @Test
  void computesAMac(@TestCard(setUp = Issued.class) SimulatedCard card) throws Exception {
    SecretKey key = new SecretKeySpec("Jefe".getBytes(UTF_8), "HmacSHA256");
    byte[] message = "what do ya want for nothing?".getBytes(UTF_8);

    try (Token token = Token.open(card.terminal())) {
      assertEquals(
          "5bdcc146bf60754e6a042426089575c75a003f089d2739839dec58b964ec3843",
          HexFormat.of().formatHex(Checksums.storeAndMac(token, PIN, key, message)));
    }
  }
}
