package org.p15kit.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.p15kit.sim.Host.OPEN;
import static org.p15kit.sim.Host.PIN;
import static org.p15kit.sim.Host.SELECT_MF;
import static org.p15kit.sim.Host.ef;
import static org.p15kit.sim.Host.pin;
import static org.p15kit.sim.Host.verify;

import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;
import javax.smartcardio.CardException;
import javax.smartcardio.CardNotPresentException;
import javax.smartcardio.CardTerminals;
import javax.smartcardio.CardTerminals.State;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class ReaderTest {
  private final SimulatedReader left = new SimulatedReader("left");
  private final SimulatedReader right = new SimulatedReader("right");
  private final SimulatedCard card = SimulatedCard.blank();

  @Test
  void aCardIsInOneReaderAtATime() throws Exception {
    assertThatThrownBy(() -> left.connect("*")).isInstanceOf(CardNotPresentException.class);
    left.insert(card);
    assertThat(card.terminal()).isSameAs(left);
    assertThatThrownBy(() -> right.insert(card))
        .isInstanceOf(IllegalStateException.class)
        .hasMessage("The card is still in left");
    assertThatThrownBy(() -> left.insert(card.copy()))
        .isInstanceOf(IllegalStateException.class)
        .hasMessage("left already holds a card");
    left.remove();
    right.insert(card);
    card.close();
    assertThat(right.isCardPresent()).isFalse();
    assertThatThrownBy(card::terminal)
        .isInstanceOf(IllegalStateException.class)
        .hasMessage("The card is closed");
  }

  @Test
  void waitsForACard() throws Exception {
    assertThat(left.waitForCardPresent(1)).isFalse();
    FutureTask<Boolean> waiting = blocked(() -> left.waitForCardPresent(0));
    left.insert(card);
    assertThat(waiting.get()).isTrue();
    assertThat(left.waitForCardAbsent(1)).isFalse();
  }

  @Test
  void disconnectingResetsOnlyWhenAsked() throws Exception {
    Host first = Host.withMf().ok(pin(1, PIN), verify(1, PIN));
    first.connection.disconnect(false);
    assertThatThrownBy(() -> first.send(SELECT_MF)).isInstanceOf(IllegalStateException.class);
    Host bystander = new Host(first.card).ok("00200001");
    new Host(first.card).connection.disconnect(true);
    assertThatThrownBy(() -> bystander.send(SELECT_MF))
        .isInstanceOf(CardException.class)
        .hasMessage("SCARD_W_RESET_CARD");
    new Host(first.card).expect("00200001", "63C3");
  }

  @Test
  void aTransactionHoldsOthersOff() throws Exception {
    Host owner = Host.withMf();
    Host other = new Host(owner.card);
    owner.connection.beginExclusive();
    assertThatThrownBy(() -> other.send(SELECT_MF))
        .isInstanceOf(CardException.class)
        .hasMessage("SCARD_E_SHARING_VIOLATION");
    FutureTask<String> waiting = blocked(() -> other.send("00CA010200"));
    owner.ok(ef("01", "4401", 1, OPEN)).connection.endExclusive();
    assertThat(waiting.get()).isEqualTo("44019000");
  }

  @Test
  void pullingTheCardEndsItsTransaction() throws Exception {
    Host owner = Host.withMf();
    Host other = new Host(owner.card);
    owner.connection.beginExclusive();
    FutureTask<String> waiting = blocked(() -> other.send(SELECT_MF));
    owner.card.terminal().remove();
    assertThatThrownBy(waiting::get)
        .cause()
        .isInstanceOf(CardException.class)
        .hasMessage("SCARD_W_REMOVED_CARD");
    new Host(owner.card).ok(SELECT_MF);
    assertThatThrownBy(owner.connection::endExclusive).isInstanceOf(CardException.class);
  }

  @Test
  void aResetEndsATransactionToo() throws Exception {
    Host owner = Host.withMf();
    owner.connection.beginExclusive();
    owner.card.faults().reset();
    new Host(owner.card).ok(SELECT_MF).connection.beginExclusive();
  }

  @Test
  void theProviderReportsChanges() throws Exception {
    SimulatorProvider provider = new SimulatorProvider(left);
    CardTerminals terminals = provider.terminalFactory().terminals();
    assertThat(terminals.waitForChange(1)).isFalse();

    FutureTask<Boolean> waiting = blocked(() -> terminals.waitForChange(0));
    provider.attach(right);
    assertThat(waiting.get()).isTrue();
    assertThat(terminals.getTerminal("right")).isSameAs(right);

    right.insert(card);
    assertThat(terminals.waitForChange(1)).isTrue();
    assertThat(terminals.list(State.CARD_INSERTION)).containsExactly(right);
    assertThat(terminals.list(State.CARD_REMOVAL)).isEmpty();
    assertThat(terminals.list(State.CARD_ABSENT)).containsExactly(left);

    right.remove();
    right.insert(card);
    assertThat(terminals.waitForChange(1)).isTrue();
    assertThat(terminals.list(State.CARD_REMOVAL)).containsExactly(right);

    provider.detach(right);
    assertThat(terminals.list()).containsExactly(left);
    assertThat(right.isCardPresent()).isFalse();
  }

  /** Starts a call on another thread, and returns once it waits. */
  private static <T> FutureTask<T> blocked(Callable<T> call) throws InterruptedException {
    FutureTask<T> task = new FutureTask<>(call);
    Thread thread = new Thread(task);
    thread.start();
    while (thread.getState() != Thread.State.WAITING) {
      assertThat(task).isNotDone();
      Thread.sleep(1);
    }
    return task;
  }
}
