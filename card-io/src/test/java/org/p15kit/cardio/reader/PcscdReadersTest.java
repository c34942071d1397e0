package org.p15kit.cardio.reader;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.p15kit.cardio.TransportAssertions.assertFails;

import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import javax.smartcardio.CardTerminal;
import javax.smartcardio.CardTerminals;
import javax.smartcardio.CardTerminals.State;
import org.junit.jupiter.api.Test;
import org.p15kit.cardio.SampleCard;
import org.p15kit.cardio.apdu.TransportException.Reason;
import org.p15kit.cardio.connection.CardConnection;
import org.p15kit.cardio.testing.InPrivatePcscd;
import org.p15kit.cardio.testing.InsertedCard;
import org.p15kit.cardio.testing.Pcscd;
import org.p15kit.cardio.testing.SoftCard;

@InPrivatePcscd
class PcscdReadersTest {
  private static final String FIRST = Pcscd.reader(0);
  private static final String SECOND = Pcscd.reader(1);

  @Test
  void eachMissingThingHasItsOwnReason(Pcscd pcscd) throws Exception {
    pcscd.stop();
    for (ReaderProvider provider : ReaderProvider.values()) {
      assertFails(Reason.NO_SERVICE, Readers.system(provider)::onlyWithCard);
    }
    pcscd.startWithoutReaders();
    for (ReaderProvider provider : ReaderProvider.values()) {
      assertFails(Reason.NO_READER, Readers.system(provider)::onlyWithCard);
    }
    pcscd.stop();
    pcscd.start();
    assertFails(Reason.NO_CARD, Readers.system()::onlyWithCard)
        .hasMessageContaining("0: " + FIRST + ", 1: " + SECOND);
    // The reason for having a provider of our own.
    assertFails(Reason.NO_SERVICE, Readers.system(ReaderProvider.JDK)::list);
  }

  @Test
  void bothProvidersReportCards(Pcscd pcscd) throws Exception {
    insert(pcscd, 0);
    for (ReaderProvider provider : ReaderProvider.values()) {
      RecordingListener events = new RecordingListener();
      try (ReaderWatcher watcher = Readers.system(provider).watch(events)) {
        events.expect("added " + FIRST, "in " + FIRST, "added " + SECOND);
        InsertedCard card = insert(pcscd, 1);
        events.expect("in " + SECOND);
        CardConnection.open(Readers.system().find("1")).closeAndReset();
        card.pull();
        events.expect("out " + SECOND);
      }
      events.expectEnd();
    }
  }

  @Test
  void theWatcherAndOldTerminalsSurviveARestartOfTheService(Pcscd pcscd) throws Exception {
    insert(pcscd, 0);
    Readers readers = Readers.system();
    CardTerminal terminal = readers.onlyWithCard();
    CardConnection stale = CardConnection.open(terminal);
    RecordingListener events = new RecordingListener();
    readers.watch(events);
    events.expect("added " + FIRST, "in " + FIRST, "added " + SECOND);

    pcscd.stop();
    events.expect("out " + FIRST, "gone " + FIRST, "gone " + SECOND, "NO_SERVICE");
    pcscd.start();
    events.expect("added " + FIRST, "added " + SECOND);
    insert(pcscd, 0);
    events.expect("in " + FIRST);

    assertFails(Reason.NO_SERVICE, stale::begin);
    assertFails(Reason.NO_SERVICE, () -> SampleCard.iso(stale).pinStatus(1));
    stale.close();
    assertThat(SampleCard.iso(CardConnection.open(terminal)).pinStatus(1).triesLeft()).hasValue(3);
  }

  @Test
  void aSwapBetweenTwoWaitsIsSeen(Pcscd pcscd) throws Exception {
    InsertedCard card = insert(pcscd, 0);
    CardTerminals terminals = ReaderProvider.NATIVE.terminalFactory().terminals();
    CardTerminal first = terminals.getTerminal(FIRST);
    assertThat(terminals.waitForChange(1)).isFalse();
    assertThat(terminals.list(State.CARD_INSERTION)).isEmpty();

    card.pull();
    insert(pcscd, 0);

    assertThat(terminals.waitForChange(1)).isTrue();
    assertThat(terminals.list(State.CARD_REMOVAL)).containsExactly(first);
    assertThat(terminals.list(State.CARD_INSERTION)).containsExactly(first);
    assertThat(terminals.waitForChange(1)).isFalse();
    assertThat(first.waitForCardAbsent(1)).isFalse();
    assertThat(first.waitForCardPresent(0)).isTrue();
  }

  @Test
  void anInterruptCancelsAnEndlessWait() throws Exception {
    CardTerminal empty = Readers.system().find("0");
    FutureTask<Boolean> wait = new FutureTask<>(() -> empty.waitForCardPresent(0));
    Thread thread = new Thread(wait);
    thread.start();
    thread.join(300);
    assertThat(empty.isCardPresent()).isFalse();

    thread.interrupt();

    assertThatThrownBy(() -> wait.get(30, TimeUnit.SECONDS))
        .hasMessageContaining("SCARD_E_CANCELLED");
  }

  private static InsertedCard insert(Pcscd pcscd, int slot) throws Exception {
    return pcscd.insert(slot, SoftCard.in(SampleCard.make().terminal()));
  }
}
