package org.p15kit.cardio.connection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.p15kit.cardio.SampleCard.BYTES_SIZE;
import static org.p15kit.cardio.SampleCard.PIN;
import static org.p15kit.cardio.SampleCard.iso;
import static org.p15kit.cardio.TransportAssertions.assertFails;
import static org.p15kit.cardio.apdu.Secrecy.PUBLIC;
import static org.p15kit.cardio.apdu.StatusWord.SUCCESS;

import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import javax.smartcardio.Card;
import javax.smartcardio.CardTerminal;
import org.junit.jupiter.api.Test;
import org.p15kit.cardio.SampleCard;
import org.p15kit.cardio.apdu.StatusWord;
import org.p15kit.cardio.apdu.TransportException.Reason;
import org.p15kit.cardio.iso.FileName;
import org.p15kit.cardio.iso.IsoCard;
import org.p15kit.cardio.reader.ReaderProvider;
import org.p15kit.cardio.reader.Readers;
import org.p15kit.cardio.testing.InPrivatePcscd;
import org.p15kit.cardio.testing.InsertedCard;
import org.p15kit.cardio.testing.Pcscd;
import org.p15kit.cardio.testing.Programs;
import org.p15kit.cardio.testing.SoftCard;
import org.p15kit.sim.CardOptions;
import org.p15kit.sim.SimulatedCard;

/** The simulator behind a real pcscd, through our provider and through the JDK's. */
@InPrivatePcscd
class PcscdConnectionTest {
  @Test
  void readsAndWritesOnBothProtocols(Pcscd pcscd) throws Exception {
    for (int slot = 0; slot < 2; slot++) {
      SimulatedCard simulated = SampleCard.make(CardOptions.defaults().withT0Only(slot == 0));
      pcscd.insert(slot, SoftCard.in(simulated.terminal()));
      for (ReaderProvider provider : ReaderProvider.values()) {
        byte[] content = new byte[BYTES_SIZE];
        new Random(provider.ordinal()).nextBytes(content);
        try (CardConnection connection = CardConnection.open(reader(provider, slot));
            CardConnection.Transaction transaction = connection.begin()) {
          IsoCard card = iso(connection);
          assertThat(connection.protocol()).isEqualTo("T=" + slot);
          assertThat(connection.limits().responseData()).isEqualTo(slot == 0 ? 256 : 8190);
          assertThat(connection.pinpad()).isEmpty();
          assertThat(card.verify(1, PIN)).isEqualTo(SUCCESS);
          assertThat(card.select(FileName.id(SampleCard.BYTES)).orElseThrow().size())
              .hasValue(BYTES_SIZE);

          card.currentFile().write(0, content, PUBLIC);

          assertThat(simulated.peek("3F004401")).isEqualTo(content);
          assertThat(card.currentFile().read(0, BYTES_SIZE + 300, PUBLIC)).isEqualTo(content);
        }
      }
    }
  }

  @Test
  void aPulledCardIsARemovalAtEveryLaterStep(Pcscd pcscd) throws Exception {
    for (ReaderProvider provider : ReaderProvider.values()) {
      InsertedCard inserted = insert(pcscd);
      CardTerminal reader = reader(provider, 0);
      try (CardConnection connection = CardConnection.open(reader)) {
        try (CardConnection.Transaction transaction = connection.begin()) {
          inserted.pullAfter(1);
          iso(connection).pinStatus(1);
          for (int step = 0; step < 3; step++) {
            assertFails(Reason.REMOVED, () -> iso(connection).pinStatus(1));
          }
        }
        inserted.pull();
        assertFails(Reason.REMOVED, connection::begin);
      }
      assertFails(Reason.NO_CARD, () -> CardConnection.open(reader));
    }
  }

  @Test
  void aSwappedCardIsNotTakenForTheOldOne(Pcscd pcscd) throws Exception {
    InsertedCard first = insert(pcscd);
    CardConnection ours = CardConnection.open(reader(ReaderProvider.NATIVE, 0));
    CardConnection jdks = CardConnection.open(reader(ReaderProvider.JDK, 0));

    first.pull();
    InsertedCard second = insert(pcscd);

    for (CardConnection connection : List.of(ours, jdks)) {
      assertFails(Reason.REMOVED, connection::begin);
      assertFails(Reason.REMOVED, () -> iso(connection).verify(1, PIN));
    }
    assertThat(second.commands()).isEmpty();
  }

  @Test
  void reconnectsAfterOpenScResetsTheCard(Pcscd pcscd) throws Exception {
    insert(pcscd);
    for (ReaderProvider provider : ReaderProvider.values()) {
      try (CardConnection connection = CardConnection.open(reader(provider, 0))) {
        try (CardConnection.Transaction transaction = connection.begin()) {
          assertThat(transaction.cardWasReset()).isFalse();
          assertThat(iso(connection).verify(1, PIN)).isEqualTo(SUCCESS);
        }

        Programs.run(List.of("opensc-tool", "--card-driver", "default", "--reset=warm"));

        try (CardConnection.Transaction transaction = connection.begin()) {
          assertThat(transaction.cardWasReset()).isTrue();
          assertThat(iso(connection).pinStatus(1).triesLeft()).hasValue(3);
        }
      }
    }
  }

  @Test
  void closingWithAResetLogsOut(Pcscd pcscd) throws Exception {
    insert(pcscd);
    for (ReaderProvider provider : ReaderProvider.values()) {
      try (CardConnection first = CardConnection.open(reader(provider, 0))) {
        iso(first).verify(1, PIN);
      }
      CardConnection second = CardConnection.open(reader(provider, 0));
      second.begin();
      assertThat(iso(second).pinStatus(1)).isEqualTo(SUCCESS);

      second.closeAndReset();

      try (CardConnection third = CardConnection.open(reader(provider, 0))) {
        assertThat(iso(third).pinStatus(1).triesLeft()).hasValue(3);
      }
    }
  }

  @Test
  void programsThatEachEndWithAResetDoNotDisturbEachOther(Pcscd pcscd) throws Exception {
    insert(pcscd);
    Callable<StatusWord> program =
        () -> {
          CardConnection connection = CardConnection.open(reader(ReaderProvider.NATIVE, 0));
          try (CardConnection.Transaction transaction = connection.begin()) {
            iso(connection).verify(1, PIN);
            return iso(connection).pinStatus(1);
          } finally {
            connection.closeAndReset();
          }
        };
    ExecutorService threads = Executors.newCachedThreadPool();

    for (Future<StatusWord> end : threads.invokeAll(Collections.nCopies(45, program))) {
      assertThat(end.get()).isEqualTo(SUCCESS);
    }

    threads.shutdown();
    try (CardConnection after = CardConnection.open(reader(ReaderProvider.NATIVE, 0))) {
      assertThat(iso(after).pinStatus(1).triesLeft()).hasValue(3);
    }
  }

  @Test
  void aCardThatIsHeldExclusivelyIsInUse(Pcscd pcscd) throws Exception {
    insert(pcscd);
    for (ReaderProvider provider : ReaderProvider.values()) {
      Card holder = reader(ReaderProvider.NATIVE, 0).connect("EXCLUSIVE;*");

      assertFails(Reason.IN_USE, () -> CardConnection.open(reader(provider, 0)))
          .hasMessageContaining("in use by another program (Virtual PCD 00 00)");

      holder.disconnect(false);
      CardConnection.open(reader(provider, 0)).close();
    }
  }

  @Test
  void aTransactionHoldsUpItsCardAndNoOther(Pcscd pcscd) throws Exception {
    InsertedCard inserted = insert(pcscd);
    pcscd.insert(1, SoftCard.in(SampleCard.make().terminal()));
    CardConnection holder = CardConnection.open(reader(ReaderProvider.NATIVE, 0));
    CardConnection rival = CardConnection.open(reader(ReaderProvider.NATIVE, 0));
    FutureTask<Object> waiting = new FutureTask<>(() -> iso(rival).pinStatus(2));

    try (CardConnection.Transaction transaction = holder.begin()) {
      new Thread(waiting).start();
      assertThatThrownBy(() -> waiting.get(300, TimeUnit.MILLISECONDS))
          .isInstanceOf(TimeoutException.class);
      CardConnection neighbour = CardConnection.open(reader(ReaderProvider.NATIVE, 1));
      assertThat(iso(neighbour).verify(1, PIN)).isEqualTo(SUCCESS);
      iso(holder).pinStatus(1);
    }

    waiting.get(30, TimeUnit.SECONDS);
    assertThat(inserted.commands()).containsExactly("00200001", "00200002");
  }

  private static InsertedCard insert(Pcscd pcscd) throws Exception {
    return pcscd.insert(0, SoftCard.in(SampleCard.make().terminal()));
  }

  private static CardTerminal reader(ReaderProvider provider, int slot) throws Exception {
    return Readers.system(provider).find(Pcscd.reader(slot));
  }
}
