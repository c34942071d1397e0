package com.example.cards;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HexFormat;
import javax.crypto.KeyGenerator;
import javax.crypto.SecretKey;
import javax.smartcardio.CardTerminal;
import org.p15kit.keys.KeyPackages;
import org.p15kit.keys.model.Credentials;
import org.p15kit.keys.model.KeyPackage;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.model.PersonaliseOptions;
import org.p15kit.pkcs15.model.Setup;
import org.p15kit.sim.SimulatedCard;

/** Runs the examples on a simulated card. */
public final class Demo {
  static final char[] PIN = "123456".toCharArray();

  private Demo() {}

  /** Run this in the folder that holds {@code demo.pskc}. */
  public static void main(String[] args) throws Exception {
    FirstCode.main(args);

    CardTerminal terminal = SimulatedCard.blank().terminal();
    issue(terminal);
    System.out.println("code " + Codes.nextOrAdvice(terminal, "vpn", PIN));

    SecretKey key = KeyGenerator.getInstance("HmacSHA256").generateKey();
    try (Token token = Token.open(terminal)) {
      byte[] mac = Checksums.storeAndMac(token, PIN, key, "order 17".getBytes(UTF_8));
      System.out.println("MAC " + HexFormat.of().formatHex(mac));
    }

    Listing.print(terminal, System.out);
  }

  /** Initialises the card if it is blank, and writes the keys. A second call changes nothing. */
  static void issue(CardTerminal terminal) throws IOException {
    char[] puk = "87654321".toCharArray();
    char[] soPin = "11223344".toCharArray();
    Setup setup = Setup.of(PIN).withPuk(puk).withSoPin(soPin);
    try (KeyPackage keys = KeyPackages.read(Path.of("demo.pskc"), Credentials.none());
        Token token = Token.open(terminal)) {
      token.personalise(keys, PersonaliseOptions.defaults().withSetup(setup));
    }
  }
}
