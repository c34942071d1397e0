package org.p15kit.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.p15kit.sim.Host.OPEN;
import static org.p15kit.sim.Host.PIN;
import static org.p15kit.sim.Host.PUK;
import static org.p15kit.sim.Host.SELECT_MF;
import static org.p15kit.sim.Host.bytes;
import static org.p15kit.sim.Host.ef;
import static org.p15kit.sim.Host.pin;
import static org.p15kit.sim.Host.verify;
import static org.p15kit.sim.Host.with;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import javax.smartcardio.CardException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FaultsTest {
  private static final String FILE = "3F004401";
  private final Host host;
  private final SimulatedCard card;

  FaultsTest() throws CardException {
    host = Host.withMf().ok(pin(1, PIN), ef("01", "4401", 2, OPEN), verify(1, PIN));
    card = host.card;
    card.resetCounts();
  }

  @ParameterizedTest
  @CsvSource({"false, AA00, 1", "true, AABB, 2"})
  void aCutPullsTheCard(boolean after, String content, int commands) throws Exception {
    SimulatedReader reader = card.terminal();
    if (after) {
      card.faults().cutAfter(2);
    } else {
      card.faults().cutBefore(2);
    }
    host.ok("00D6000001AA");
    assertFails("00D6000101BB", "SCARD_W_REMOVED_CARD");
    assertThat(reader.isCardPresent()).isFalse();
    assertThat(card.peek(FILE)).isEqualTo(bytes(content));
    assertThat(card.counts()).isEqualTo(new Counts(commands, commands, commands));

    new Host(card).expect("00200001", "63C3").expect("00B0000001", "6986");
    assertThat(card.terminal()).isSameAs(reader);
    assertFails(SELECT_MF, "SCARD_W_REMOVED_CARD");
  }

  @Test
  void aWrongPinCostsATryDespiteACut() throws Exception {
    card.faults().cutAfter(1);
    assertFails(verify(1, "30"), "SCARD_W_REMOVED_CARD");
    new Host(card).expect("00200001", "63C2");
  }

  @Test
  void eachKindOfWriteCanFailAndChangesNothing() throws Exception {
    Host fresh = new Host(SimulatedCard.blank());
    List<String> writes = new ArrayList<>(Host.sampleCard());
    writes.addAll(
        List.of(
            with("002C0001", PUK, PIN), with("00240001", PIN, PUK), "00DC01140155", "00E40000"));
    for (String write : writes) {
      byte[] before = fresh.card.dump();
      fresh.card.faults().failWrite(1);
      fresh.expect(write, "6581");
      assertThat(fresh.card.dump()).isEqualTo(before);
      fresh.ok(write);
    }
  }

  @Test
  void onlyWritesThatWouldSucceedAreNumbered() throws Exception {
    card.faults().failWrite(2);
    host.ok("00D6000002AABB", "00200001")
        .expect("00D6000201CC", "6B00")
        .expect("00D6000001CC", "6581")
        .ok("00D6000001DD");
    assertThat(card.counts()).isEqualTo(new Counts(5, 2, 3));
  }

  @Test
  void aResetLogsOutAndEndsConnections() throws Exception {
    card.faults().reset();
    assertFails(SELECT_MF, "SCARD_W_RESET_CARD");
    new Host(card).expect("00200001", "63C3");
  }

  @Test
  void aDelayHoldsACommandUntilCleared() throws Exception {
    card.faults().delay(Duration.ofMillis(30));
    long start = System.nanoTime();
    host.ok(SELECT_MF);
    assertThat(System.nanoTime() - start).isGreaterThanOrEqualTo(29_000_000);

    card.faults().delay(Duration.ofDays(1));
    card.faults().cutBefore(1);
    card.faults().failWrite(1);
    card.faults().clear();
    host.ok("00D6810001AA");
  }

  @Test
  void aListenerSeesExchangesAndMayPullTheCard() throws Exception {
    List<String> seen = new ArrayList<>();
    BiConsumer<byte[], byte[]> listener =
        (command, response) -> {
          seen.add(Host.HEX.formatHex(command) + " " + Host.HEX.formatHex(response));
          card.terminal().remove();
        };
    card.addListener(listener);
    host.ok(SELECT_MF);
    assertFails(SELECT_MF, "SCARD_W_REMOVED_CARD");
    card.removeListener(listener);
    new Host(card).ok(SELECT_MF);
    assertThat(seen).containsExactly(SELECT_MF + " 9000");
  }

  @Test
  void aCopyIsEqualButIndependent() throws Exception {
    card.faults().cutBefore(1);
    SimulatedCard copy = card.copy();
    assertThat(copy.dump()).isEqualTo(card.dump());
    new Host(copy).expect("00200001", "63C3").ok("00D6810001AA");
    assertThat(card.peek(FILE)).containsOnly(0);
  }

  @Test
  void invalidArgumentsAreRefused() {
    assertThatThrownBy(() -> card.faults().cutBefore(0))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("number 1");
    assertThatThrownBy(() -> card.peek("3F009999"))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessage("The card has no file 3F009999");
    assertThatThrownBy(() -> CardOptions.defaults().withMemory(-1))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("not -1");
  }

  private void assertFails(String command, String error) {
    assertThatThrownBy(() -> host.send(command))
        .isInstanceOf(CardException.class)
        .hasMessageContaining(error);
  }
}
