package org.p15kit.cardio.reader;

import static org.assertj.core.api.Assertions.assertThat;
import static org.p15kit.cardio.TransportAssertions.assertFails;

import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import javax.smartcardio.CardTerminal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.p15kit.cardio.apdu.TransportException.Reason;
import org.p15kit.sim.SimulatedCard;
import org.p15kit.sim.SimulatedReader;
import org.p15kit.sim.SimulatorProvider;

class ReadersTest {
  private final FakeTerminals provider =
      new FakeTerminals("Twin 3121", "*Twin 3121 01", "Pad 7", "*Token");

  @ParameterizedTest
  @CsvSource({
    "0, Twin 3121",
    "2, Pad 7",
    "' pAD', Pad 7",
    "Twin 3121, Twin 3121",
    "twin, Twin 3121 01",
    "3121, Twin 3121 01",
    "01, Twin 3121 01",
  })
  void findsWhatTheUserMeans(String choice, String name) throws Exception {
    assertThat(provider.readers().find(choice).getName()).isEqualTo(name);
  }

  @Test
  void neverGuessesBetweenCards() throws Exception {
    Readers readers = provider.readers();

    assertFails(Reason.AMBIGUOUS_READER, readers::onlyWithCard)
        .hasMessageContaining("(1: Twin 3121 01, 3: Token)");
    assertFails(Reason.AMBIGUOUS_READER, () -> readers.find("t"));
    assertFails(Reason.NO_READER, () -> readers.find("7")).hasMessageContaining("2: Pad 7");
  }

  @Test
  void tellsNoCardFromNoReaderFromNoService() throws Exception {
    Readers readers = provider.readers();

    provider.set("A", "*B");
    assertThat(readers.onlyWithCard().getName()).isEqualTo("B");
    provider.set("A");
    assertFails(Reason.NO_CARD, readers::onlyWithCard);
    provider.fail("SCARD_E_NO_READERS_AVAILABLE");
    assertThat(readers.list()).isEmpty();
    assertFails(Reason.NO_READER, readers::onlyWithCard);
    provider.fail("SCARD_E_NO_SERVICE");
    assertFails(Reason.NO_SERVICE, readers::list);
  }

  @Test
  void watchesAProviderThatCannotWait() throws Exception {
    RecordingListener events = new RecordingListener();
    provider.set("*A");
    try (ReaderWatcher watcher = provider.readers().watch(events)) {
      events.expect("added A", "in A");
      provider.set("B");
      events.expect("out A", "gone A", "added B");
      provider.fail("SCARD_E_NO_SERVICE");
      events.expect("gone B", "NO_SERVICE");
      provider.set();
      events.expect("NO_READER");
    }
    events.expectEnd();
  }

  @Test
  void watchesTheSimulatorsReaders() throws Exception {
    SimulatedReader first = new SimulatedReader("A");
    SimulatedReader second = new SimulatedReader("B");
    SimulatorProvider provider = new SimulatorProvider(first);
    RecordingListener events = new RecordingListener();
    try (ReaderWatcher watcher = Readers.of(provider.terminalFactory()).watch(events)) {
      events.expect("added A");
      provider.attach(second);
      events.expect("added B");
      second.insert(SimulatedCard.blank());
      events.expect("in B");
      provider.detach(second);
      events.expect("out B", "gone B");
    }
    events.expectEnd();
  }

  @Test
  void aReaderUnpluggedDuringAListHidesNoOther() throws Exception {
    provider.failOnce("SCARD_E_UNKNOWN_READER");

    assertThat(provider.readers().list())
        .extracting(CardReader::hasCard)
        .containsExactly(false, true, false, true);
  }

  @Test
  void aListenerMayCloseItsWatcher() throws Exception {
    CompletableFuture<ReaderWatcher> watcher = new CompletableFuture<>();
    RecordingListener events =
        new RecordingListener() {
          @Override
          public void readerAdded(CardTerminal reader) {
            super.readerAdded(reader);
            watcher.join().close();
          }
        };

    watcher.complete(provider.readers().watch(events));

    events.expect("added Twin 3121");
    events.expectEnd();
  }

  @Test
  void aFaultyListenerIsReportedAndStillCalled() throws Exception {
    CompletableFuture<Throwable> reported = new CompletableFuture<>();
    RecordingListener events =
        new RecordingListener() {
          @Override
          public void readerAdded(CardTerminal reader) {
            Thread.currentThread().setUncaughtExceptionHandler((t, e) -> reported.complete(e));
            throw new IllegalStateException("faulty");
          }
        };
    provider.set("*A");

    try (ReaderWatcher watcher = provider.readers().watch(events)) {
      events.expect("in A");
      assertThat(reported.get(30, TimeUnit.SECONDS)).hasMessage("faulty");
    }
  }

  @Test
  void aCardSwappedBetweenTwoListsIsARemovalAndAnInsertion() {
    RecordingListener listener = new RecordingListener();
    ReaderEvents events = new ReaderEvents(listener, () -> false);
    List<CardReader> full = List.of(new CardReader(0, FakeTerminals.terminal("A"), true));

    events.update(full, Set.of());
    events.update(full, Set.of());
    events.update(full, Set.of("A"));

    assertThat(listener.lines).containsExactly("added A", "in A", "out A", "in A");
  }
}
