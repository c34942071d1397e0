package org.p15kit.sim;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.List;
import javax.smartcardio.Card;
import javax.smartcardio.CardException;

/**
 * A connection that takes and returns APDUs in hex, and the commands that the tests build cards
 * with.
 */
final class Host {
  static final HexFormat HEX = HexFormat.of().withUpperCase();
  static final String AID = "A000000063504B43532D3135";
  static final String ALWAYS = "9000";
  static final String NEVER = "9700";
  static final String OPEN = rule(0x7F, ALWAYS);
  static final String PIN = "31323334";
  static final String PUK = "3837363534333231";
  static final String SELECT_MF = "00A4000C023F00";
  static final String ACTIVATE_MF = "00440000023F00";

  final SimulatedCard card;
  final Card connection;

  Host(SimulatedCard card) throws CardException {
    this.card = card;
    connection = card.terminal().connect("*");
  }

  /** A card with an MF that is not yet active. */
  static Host withMf(CardOptions options) throws CardException {
    return new Host(SimulatedCard.blank(options)).ok(df("3F00", OPEN));
  }

  static Host withMf() throws CardException {
    return withMf(CardOptions.defaults());
  }

  String send(String command) throws CardException {
    ByteBuffer response = ByteBuffer.allocate(65538);
    int length = connection.getBasicChannel().transmit(ByteBuffer.wrap(bytes(command)), response);
    return HEX.formatHex(response.array(), 0, length);
  }

  Host expect(String command, String response) throws CardException {
    assertThat(send(command)).as(command).isEqualTo(response.replace(" ", ""));
    return this;
  }

  Host ok(String... commands) throws CardException {
    for (String command : commands) {
      expect(command, "9000");
    }
    return this;
  }

  static byte[] bytes(String hex) {
    return HEX.parseHex(hex.replace(" ", ""));
  }

  /** A command with data, or a data object of up to 127 bytes. */
  static String with(String head, String... parts) {
    String data = String.join("", parts).replace(" ", "");
    return head + "%02X".formatted(data.length() / 2) + data;
  }

  static String rule(int modes, String condition) {
    return "8001%02X".formatted(modes) + condition;
  }

  static String verified(int reference) {
    return "A4068301%02X950108".formatted(reference);
  }

  static String create(String descriptor, String id, String rules, String... more) {
    String fcp = with("82", descriptor) + with("83", id) + with("AB", rules);
    return with("00E00000", with("62", fcp, String.join("", more)));
  }

  static String df(String id, String rules, String... more) {
    return create("38", id, rules, more);
  }

  static String ef(String descriptor, String id, int size, String rules, String... more) {
    return create(descriptor, id, rules, "8002%04X".formatted(size), String.join("", more));
  }

  /** A PIN with three tries, in the file 00xx. */
  static String pin(int reference, String value, String... more) {
    String fixed = "8001%02X810103".formatted(reference) + String.join("", more);
    return create("0A", "%04X".formatted(reference), OPEN, with("A5", fixed, with("83", value)));
  }

  static String verify(int reference, String value) {
    return with("002000%02X".formatted(reference), value);
  }

  static String select(String pathBelowMf) {
    return with("00A4080C", pathBelowMf);
  }

  /** Builds an active card that has a file of each kind. */
  static List<String> sampleCard() {
    String user = rule(0x47, verified(1));
    return List.of(
        df("3F00", user),
        pin(2, PUK),
        pin(1, PIN, "820102"),
        df("5015", user, with("84", AID)),
        ef("01", "4401", 8, rule(0x01, ALWAYS) + rule(0x42, verified(1))),
        "00D60000080102030405060708",
        ef("04", "4402", 20, rule(0x07, with("A0", verified(1), verified(2)))),
        "00E2000002AABB",
        "00E2000003CCDDEE",
        ef("022102", "4403", 4, OPEN, "8800"),
        "00E20000021122",
        ef("09", "4B01", 4, user),
        "00D60000044A656665",
        ACTIVATE_MF);
  }

  Host buildSample() throws CardException {
    return ok(sampleCard().toArray(String[]::new));
  }
}
