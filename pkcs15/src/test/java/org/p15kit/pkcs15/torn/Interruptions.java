package org.p15kit.pkcs15.torn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import javax.smartcardio.CardTerminal;
import org.p15kit.cardio.apdu.StatusException;
import org.p15kit.cardio.apdu.TransportException;
import org.p15kit.keys.crypto.Primitives;
import org.p15kit.pkcs15.Cards;
import org.p15kit.pkcs15.Disguise;
import org.p15kit.pkcs15.Snapshot;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.model.Finding;
import org.p15kit.sim.Counts;
import org.p15kit.sim.SimulatedCard;
import org.p15kit.sim.Tear;

/** Interrupts one job on copies of one card, and judges each card that is left. */
public final class Interruptions {
  /** A job from the moment that the card is in the reader. */
  public interface Change {
    void on(CardTerminal terminal) throws IOException;
  }

  private final SimulatedCard start;
  private final Function<SimulatedCard, CardTerminal> reader;
  private final Change change;
  private final byte[] gone;
  private final Snapshot before;
  private final Snapshot after;
  private final Counts counts;
  private final List<Finding> faultsAfter;

  /** The secret that is gone, if not null, must not outlive the job. */
  public Interruptions(
      SimulatedCard start, Function<SimulatedCard, CardTerminal> reader, Change change, byte[] gone)
      throws IOException {
    this.start = start;
    this.reader = reader;
    this.change = change;
    this.gone = gone;
    before = Snapshot.of(start, reader);
    SimulatedCard whole = start.copy();
    change.on(reader.apply(whole));
    counts = whole.counts();
    after = Snapshot.of(whole, reader);
    faultsAfter = faults(whole);
    assertThat(faultsAfter).allMatch(fault -> fault.kind() == Finding.Kind.EID_PROFILE);
  }

  public static Interruptions of(
      SimulatedCard start, Function<SimulatedCard, CardTerminal> reader, Scenario scenario)
      throws IOException {
    Cards.run(reader.apply(start), scenario.before());
    return new Interruptions(
        start, reader, terminal -> Cards.run(terminal, scenario.job()), scenario.gone());
  }

  public boolean writes() {
    return counts.writes() > 0;
  }

  /** Pulls the card after each write, and fails each write. Running the job again must do. */
  public void cutAndFailEveryWrite() throws IOException {
    assertThat(counts.writes()).isPositive();
    for (int n = 1; n <= counts.writes(); n++) {
      SimulatedCard card = torn(new Tear(n, Integer.MAX_VALUE, Tear.Rest.OLD));
      requireBetween(Snapshot.of(card, reader), "cut after write " + n);
      change.on(reader.apply(card));
      requireFinishedByUse(card, "cut after write " + n);

      SimulatedCard failing = start.copy();
      failing.faults().failWrite(n);
      Throwable failure = catchThrowable(() -> change.on(reader.apply(failing)));
      // An unknown card may turn down lastUpdate, and the job goes on.
      if (failure != null || !(reader.apply(failing) instanceof Disguise)) {
        assertThat(failure).as("failed write " + n).isInstanceOf(StatusException.class);
      }
      requireBetween(Snapshot.of(failing, reader), "failed write " + n);
      change.on(reader.apply(failing));
      requireFinishedByUse(failing, "failed write " + n);
    }
  }

  /** Returns every tear of every write. */
  public List<Tear> tears() throws Exception {
    return Tear.allOf(start, card -> change.on(reader.apply(card)));
  }

  /** Judges the cards that these tears leave, each once, and returns how many there were. */
  public int judge(List<Tear> tears) {
    Set<Long> seen = ConcurrentHashMap.newKeySet();
    tears.parallelStream()
        .forEach(
            tear -> {
              SimulatedCard card = torn(tear);
              if (seen.add(ByteBuffer.wrap(Primitives.sha256().digest(card.dump())).getLong())) {
                try {
                  judge(card, tear.toString());
                } catch (IOException | RuntimeException | AssertionError e) {
                  throw new AssertionError(tear + ": " + e, e);
                }
              }
            });
    return seen.size();
  }

  /** Returns a copy of the card on which the job was torn. */
  public SimulatedCard torn(Tear tear) {
    SimulatedCard card = start.copy();
    card.faults().tear(tear);
    assertThatThrownBy(() -> change.on(reader.apply(card))).isInstanceOf(TransportException.class);
    return card;
  }

  private void judge(SimulatedCard card, String where) throws IOException {
    // A holder takes a code from each key before anyone repairs the card, and none comes again.
    SimulatedCard used = card.copy();
    Snapshot shown = Snapshot.using(used, reader);
    requireBetween(shown, where);
    if (!shown.items().isEmpty()) {
      Cards.run(reader.apply(used), Token::repair);
      Map<String, String> next = Snapshot.using(used, reader).items();
      assertThat(next.keySet()).isEqualTo(shown.items().keySet());
      shown
          .items()
          .forEach(
              (name, item) ->
                  assertThat(next.get(name))
                      .matches(
                          now -> !item.matches(".*, \\d{6}") || counter(now) == counter(item) + 1,
                          "follows " + item));
    }

    if (shown.freeMemory() > 0) {
      Cards.run(reader.apply(card), Token::repair);
    }
    change.on(reader.apply(card));
    requireClean(card, where);
    assertThat(Snapshot.using(card, reader)).as(where).isEqualTo(after);
  }

  private static long counter(String item) {
    String[] fields = item.split(", ");
    return Long.parseLong(fields[fields.length - 2]);
  }

  private void requireBetween(Snapshot now, String where) {
    Set<String> names = new TreeSet<>(now.items().keySet());
    names.addAll(before.items().keySet());
    for (String name : names) {
      assertThat(now.items().get(name))
          .as("%s: %s", where, name)
          .isIn(before.items().get(name), after.items().get(name));
    }
  }

  /** A counter whose write was interrupted is put right by the key's next code. */
  private void requireFinishedByUse(SimulatedCard card, String where) throws IOException {
    assertThat(Snapshot.using(card, reader)).as(where).isEqualTo(after);
    requireClean(card, where);
  }

  private void requireClean(SimulatedCard card, String where) throws IOException {
    assertThat(faults(card)).as(where).isEqualTo(faultsAfter);
    assertThat(gone != null && Cards.memoryHolds(card, gone)).as(where).isFalse();
    for (String directory : card.files()) {
      if (directory.matches("3F005015(6A0[1-5]|44..)")) {
        assertThat(Cards.hasGap(card, directory)).as("%s: a gap in %s", where, directory).isFalse();
      }
    }
  }

  private List<Finding> faults(SimulatedCard card) throws IOException {
    return Cards.ask(reader.apply(card), Token::check).stream().filter(Finding::isFault).toList();
  }
}
