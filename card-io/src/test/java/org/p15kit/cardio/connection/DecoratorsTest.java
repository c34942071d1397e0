package org.p15kit.cardio.connection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.p15kit.cardio.Hex.bytes;
import static org.p15kit.cardio.Hex.hex;
import static org.p15kit.cardio.TransportAssertions.assertFails;
import static org.p15kit.cardio.apdu.Secrecy.PUBLIC;
import static org.p15kit.cardio.apdu.Secrecy.SECRET;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.p15kit.cardio.ScriptedTransport;
import org.p15kit.cardio.apdu.Command;
import org.p15kit.cardio.apdu.Limits;
import org.p15kit.cardio.apdu.Response;
import org.p15kit.cardio.apdu.StatusWord;
import org.p15kit.cardio.apdu.TransportException.Reason;

class DecoratorsTest {
  private static final Command READ = Command.of(0x80, 0xB0, 0, 0).expecting(256, PUBLIC);
  private static final Command WRITE = Command.of(0, 0xDA, 0, 0);
  private static final Command VERIFY =
      Command.of(0, 0x20, 0, 1).withData(bytes("31323334"), SECRET);

  private final List<String> trace = new ArrayList<>();

  @Test
  void joinsAChainedResponse() throws Exception {
    ScriptedTransport card = new ScriptedTransport("AA 6100", "BB 6102", "CCDD 6282");

    Response response = send(card, READ);

    assertThat(hex(response.data())).isEqualTo("AABBCCDD");
    assertThat(response.status()).isEqualTo(StatusWord.END_OF_FILE);
    card.assertSent("80B0000000", "00C0000000", "00C0000002");
  }

  @Test
  void fetchesNoAnswerToASelectThatWantsNone() throws Exception {
    ScriptedTransport card = new ScriptedTransport("6100");

    Response response = send(card, Command.of(0, 0xA4, 0, 0x0C));

    assertThat(response.status()).isEqualTo(StatusWord.SUCCESS);
    card.assertSent("00A4000C");
  }

  @Test
  void selectsAgainIfTheProvidersGetResponseWasRefused() throws Exception {
    ScriptedTransport card = new ScriptedTransport("6985", "6F009000");

    Response response = send(card, Command.of(0, 0xA4, 0, 0x0C).withData(bytes("5015"), SECRET));

    assertThat(response.status()).isEqualTo(StatusWord.SUCCESS);
    card.assertSent("00A4000C025015", "00A4000002501500");
  }

  @Test
  void correctsTheLengthOfGetResponseToo() throws Exception {
    ScriptedTransport card = new ScriptedTransport("6C03", "6110", "6C01", "AA9000");

    assertThat(hex(send(card, READ).data())).isEqualTo("AA");
    card.assertSent("80B0000000", "80B0000003", "00C0000010", "00C0000001");
  }

  @ParameterizedTest
  @CsvSource({"0, 2", "1, 513", "256, 257"})
  void anEndlessResponseEnds(int bytesEach, int commands) {
    ScriptedTransport card = new ScriptedTransport("AA".repeat(bytesEach) + "6100");

    assertFails(Reason.PROTOCOL, () -> send(card, READ)).hasMessageContaining("never ends");
    assertThat(card.sent()).hasSize(commands);
  }

  @Test
  void anEndlessWrongLengthIsTriedOnce() throws Exception {
    ScriptedTransport card = new ScriptedTransport("6C05");

    assertThat(send(card, READ).status().value()).isEqualTo(0x6C05);
    card.assertSent("80B0000000", "80B0000005");
  }

  @Test
  void neitherAPinNorAWriteIsSentTwice() throws Exception {
    ScriptedTransport card = new ScriptedTransport("6C05");

    send(card, VERIFY.expecting(1, PUBLIC));
    send(card, WRITE.withData(bytes("AA"), PUBLIC));

    card.assertSent("00200001 04 31323334 01", "00DA0000 01 AA");
  }

  @Test
  void chainsLongDataWithLeOnTheLastPart() throws Exception {
    ScriptedTransport card = new ScriptedTransport("9000");
    Command command = WRITE.withData(bytes("01020304050607"), PUBLIC).expecting(300, PUBLIC);

    new CommandChaining(card, new Limits(3, 16)).transmit(command);

    card.assertSent("10DA0000 03 010203", "10DA0000 03 040506", "00DA0000 01 07 10");
  }

  @Test
  void aRefusedPartEndsTheChain() throws Exception {
    ScriptedTransport card = new ScriptedTransport("6884");

    assertThat(send(card, WRITE.withData(new byte[600], PUBLIC)).status().value())
        .isEqualTo(0x6884);
    assertThat(card.sent()).hasSize(1);
  }

  @Test
  void aPinIsNeverChained() {
    ScriptedTransport card = new ScriptedTransport("9000");

    assertFails(
        Reason.UNSUPPORTED, () -> new CommandChaining(card, new Limits(3, 16)).transmit(VERIFY));
    card.assertSent();
  }

  @Test
  void secretsStayMaskedInEveryPart() throws Exception {
    ScriptedTransport card =
        new ScriptedTransport("9000", "6C02", "5EC26101", "E79000", "6101", "5E9000", "30009000");

    send(card, WRITE.withData(bytes("5E".repeat(256)), SECRET).expecting(256, SECRET));
    send(card, VERIFY);
    send(card, READ);

    assertThat(trace)
        .containsExactly(
            "> 10DA0000 [secret]", "< 9000",
            "> 00DA0000 [secret]", "< 6C02",
            "> 00DA0000 [secret]", "< [secret] 6101",
            "> 00C0000001", "< [secret] 9000",
            "> 00200001 [secret]", "< 6101",
            "> 00C0000001", "< [secret] 9000",
            "> 80B0000000", "< 3000 9000");
  }

  private Response send(ScriptedTransport card, Command command) throws IOException {
    return CardConnection.decorate(card, Limits.SHORT, trace::add).transmit(command);
  }
}
