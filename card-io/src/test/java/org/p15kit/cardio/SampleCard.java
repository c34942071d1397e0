package org.p15kit.cardio;

import static org.p15kit.cardio.Hex.bytes;
import static org.p15kit.cardio.apdu.Secrecy.SECRET;

import java.io.IOException;
import org.p15kit.ber.Der;
import org.p15kit.cardio.connection.CardConnection;
import org.p15kit.cardio.iso.FileName;
import org.p15kit.cardio.iso.IsoCard;
import org.p15kit.sim.CardOptions;
import org.p15kit.sim.SimulatedCard;

/** An active simulated card with PIN 1, its PUK, and a file of each kind that needs the PIN. */
public final class SampleCard {
  public static final byte[] PIN = bytes("31323334FFFFFFFF");
  public static final byte[] PUK = bytes("3837363534333231");
  public static final int BYTES = 0x4401;
  public static final int BYTES_SIZE = 20_000;
  public static final int RECORDS = 0x4402;
  public static final int KEY = 0x4B03;

  private static final String NEEDS_PIN = "AB0B 80017F A406830101950108";

  private SampleCard() {}

  public static SimulatedCard make() throws IOException {
    return make(CardOptions.defaults());
  }

  public static SimulatedCard make(CardOptions options) throws IOException {
    SimulatedCard simulated = SimulatedCard.blank(options);
    try (CardConnection connection = CardConnection.open(simulated.terminal())) {
      IsoCard card = iso(connection);
      create(card, "820138 83023F00");
      create(card, "82010A 83020002 A510 800102 810103 8308" + Hex.hex(PUK));
      create(card, "82010A 83020001 A513 800101 810103 820102 8308" + Hex.hex(PIN));
      create(card, "820101 83024401 80024E20");
      create(card, "820104 83024402 80020400");
      create(card, "820109 83024B03 80020004");
      card.currentFile().updateBinary(0, bytes("4A656665"), SECRET);
      card.selectWithoutInfo(FileName.id(0x3F00));
      card.activateFile();
    }
    simulated.faults().reset();
    simulated.resetCounts();
    return simulated;
  }

  public static IsoCard iso(CardConnection connection) {
    return IsoCard.over(connection, connection.limits());
  }

  public static void create(IsoCard card, String fields) throws IOException {
    card.createFile(Der.encode(0x62, bytes(fields + NEEDS_PIN)), SECRET);
  }
}
