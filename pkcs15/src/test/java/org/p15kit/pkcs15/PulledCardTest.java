package org.p15kit.pkcs15;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.smartcardio.CardTerminal;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.p15kit.cardio.apdu.StatusException;
import org.p15kit.cardio.apdu.TransportException;
import org.p15kit.keys.model.Secret;
import org.p15kit.pkcs15.model.Finding;
import org.p15kit.pkcs15.model.NewObject;
import org.p15kit.pkcs15.model.PersonaliseOptions;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.sim.Counts;
import org.p15kit.sim.SimulatedCard;

/** Cuts the power after every command of every change, and fails every write. */
public class PulledCardTest {
  private static final int KEYS = 6;
  private static final String LONG = "a label that is a good deal longer than the one before it";
  private static final PersonaliseOptions REPLACE = PersonaliseOptions.defaults().withReplace(true);
  private static final byte[] NOTE = Keys.secret("a private note");

  /** The gone secret must not outlive the job. */
  private record Scenario(String name, Cards.Job before, Cards.Job job, byte[] gone) {
    @Override
    public String toString() {
      return name;
    }
  }

  static Stream<Arguments> scenarios() {
    Cards.Job none = token -> {};
    Cards.Job guarded = t -> t.personalise(Keys.of(Keys.guarded("own"), Keys.pinKey("4711")));
    Secret other = Secret.copyOf(Keys.secret("other"));
    List<Scenario> scenarios =
        List.of(
            new Scenario("add", none, t -> t.personalise(Keys.range(KEYS, KEYS + 3)), null),
            new Scenario("add with a PIN", none, guarded, null),
            new Scenario(
                "replace",
                none,
                t ->
                    t.personalise(
                        Keys.of(Keys.hotp("key-1").secret(other).friendlyName(LONG)), REPLACE),
                Keys.secret("key-1")),
            new Scenario(
                "replace a key with a PIN",
                guarded,
                t -> t.personalise(Keys.of(Keys.hotp("own").secret(other)), REPLACE),
                Keys.secret("own")),
            new Scenario(
                "update attributes",
                none,
                t ->
                    t.personalise(
                        Keys.of(
                            Keys.hotp("key-1")
                                .secret(null)
                                .issuer("B")
                                .friendlyName(LONG)
                                .counter(7L))),
                null),
            new Scenario("rename", none, t -> t.rename("key-0", LONG), null),
            new Scenario("set counter", none, t -> t.setCounter("key-2", 9), null),
            new Scenario("delete first", none, delete("key-0"), Keys.secret("key-0")),
            new Scenario("delete middle", none, delete("key-3"), Keys.secret("key-3")),
            new Scenario("delete last", none, delete("key-5"), Keys.secret("key-5")),
            new Scenario("delete with a PIN", guarded, delete("own"), Keys.secret("own")),
            new Scenario("put", none, t -> t.putObject(note(new byte[700], false)), null),
            new Scenario(
                "replace an object",
                t -> t.putObject(note(NOTE, true)),
                t -> t.putObject(note(Keys.secret("later"), false).withReplace(true)),
                NOTE),
            new Scenario(
                "delete an object",
                t -> t.putObject(note(NOTE, false)),
                again(t -> t.deleteObject(null, "note")),
                NOTE),
            new Scenario(
                "compact",
                t -> {
                  t.deleteKey("key-0");
                  t.putObject(note(new byte[300], true));
                  t.deleteKey("key-4");
                },
                Token::repair,
                null));
    return Stream.of(Cards.Kind.values())
        .flatMap(kind -> scenarios.stream().map(scenario -> Arguments.of(kind, scenario)));
  }

  @ParameterizedTest
  @MethodSource("scenarios")
  void everyCutLeavesEachKeyAsBeforeOrAsAfter(Cards.Kind kind, Scenario scenario)
      throws IOException {
    SimulatedCard start = kind.with(KEYS);
    Cards.run(start, scenario.before());
    cutEverywhere(
        start,
        SimulatedCard::terminal,
        terminal -> Cards.run(terminal, scenario.job()),
        scenario.gone());
  }

  @ParameterizedTest
  @EnumSource
  void initialisingCanBeRunAgain(Cards.Kind kind) throws IOException {
    PersonaliseOptions options = PersonaliseOptions.defaults().withSetup(kind.setup);
    cutEverywhere(
        kind.blank(),
        SimulatedCard::terminal,
        terminal -> {
          try (Token token = Token.open(terminal)) {
            token.personalise(Keys.range(0, 2), options);
          }
        },
        null);
  }

  @ParameterizedTest
  @EnumSource
  void repairingAnInterruptedDeleteCanBeInterruptedToo(Cards.Kind kind) throws IOException {
    SimulatedCard card = kind.with(KEYS);
    SimulatedCard cut;
    int commands = 0;
    do {
      cut = card.copy();
      cut.faults().cutAfter(++commands);
      SimulatedCard attempt = cut;
      assertThatThrownBy(() -> Cards.run(attempt, token -> token.deleteKey("key-1")))
          .isInstanceOf(TransportException.class);
    } while (Snapshot.of(cut).items().containsKey("key-1"));
    assertThat(Cards.faults(cut)).isNotEmpty();
    cutEverywhere(
        cut, SimulatedCard::terminal, each -> Cards.run(each, Token::repair), Keys.secret("key-1"));
  }

  @ParameterizedTest
  @EnumSource
  void aCodeThatWasShownIsNeverShownAgain(Cards.Kind kind) throws IOException {
    SimulatedCard card = kind.with(1);
    List<String> shown = new ArrayList<>();
    for (int cut = 1; shown.size() < 3; cut++) {
      card.faults().cutAfter(cut);
      try {
        shown.add(Cards.ask(card, token -> token.otp("key-0").next()));
      } catch (TransportException pulled) {
        assertThat(pulled.reason()).isEqualTo(TransportException.Reason.REMOVED);
      }
    }
    card.faults().clear();
    long next = Cards.ask(card, token -> token.key("key-0").attributes().counter());
    byte[] secret = Keys.secret("key-0");
    assertThat(next).isGreaterThan(3);
    assertThat(shown)
        .containsExactly(
            Keys.code(secret, next - 3), Keys.code(secret, next - 2), Keys.code(secret, next - 1));
  }

  public interface Change {
    void on(CardTerminal terminal) throws IOException;
  }

  public static void cutEverywhere(
      SimulatedCard start, Function<SimulatedCard, CardTerminal> reader, Change change, byte[] gone)
      throws IOException {
    Snapshot before = Snapshot.of(start, reader);
    SimulatedCard whole = start.copy();
    whole.resetCounts();
    change.on(reader.apply(whole));
    Counts counts = whole.counts();
    Snapshot after = Snapshot.of(whole, reader);
    assertThat(counts.writes()).isPositive();
    // A cut before a command leaves what a cut after the one before it does.
    for (int n = 1; n <= counts.commands() + counts.writes(); n++) {
      SimulatedCard card = start.copy();
      boolean cut = n <= counts.commands();
      if (cut) {
        card.faults().cutAfter(n);
      } else {
        card.faults().failWrite(n - (int) counts.commands());
      }
      String where = cut ? "cut after " + n : "failed write " + (n - counts.commands());
      Throwable failure = catchThrowable(() -> change.on(reader.apply(card)));
      // An unknown card may turn down lastUpdate, and the job goes on.
      if (cut || failure != null || !(reader.apply(card) instanceof Disguise)) {
        assertThat(failure)
            .as(where)
            .isInstanceOf(cut ? TransportException.class : StatusException.class);
      }
      card.faults().clear();
      requireBetween(card, Snapshot.of(card, reader).items(), before, after, where);
      change.on(reader.apply(card));
      assertThat(Snapshot.of(card, reader)).as(where).isEqualTo(after);
      assertThat(Cards.ask(reader.apply(card), Token::check)).as(where).noneMatch(Finding::isFault);
      assertThat(gone != null && Cards.memoryHolds(card, gone)).as(where).isFalse();
    }
  }

  private static void requireBetween(
      SimulatedCard card, Map<String, String> now, Snapshot before, Snapshot after, String where) {
    Set<String> names = new TreeSet<>(now.keySet());
    names.addAll(before.items().keySet());
    for (String name : names) {
      assertThat(now.get(name))
          .as("%s: %s", where, name)
          .isIn(before.items().get(name), after.items().get(name));
      if (name.startsWith("key-") && now.containsKey(name) && card.files().contains(Cards.SKDF)) {
        assertThat(Cards.entriesBeforeAnyGap(card)).as(where).anyMatch(e -> e.contains(name));
      }
    }
  }

  private static NewObject note(byte[] value, boolean isPrivate) {
    return NewObject.data("note", value).withApplication("test").withPrivate(isPrivate);
  }

  private static Cards.Job delete(String id) {
    return again(token -> token.deleteKey(id));
  }

  /** A cut during the last read-back leaves nothing to finish, and then nothing is found. */
  public static Cards.Job again(Cards.Job deletion) {
    return token -> {
      try {
        deletion.on(token);
      } catch (RefusedException done) {
        assertThat(done.reason()).isEqualTo(RefusedException.Reason.NOT_FOUND);
      }
    };
  }
}
