package org.p15kit.hardware;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.p15kit.keys.model.Algorithm;
import org.p15kit.keys.model.KeyPackage;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.model.Contents;
import org.p15kit.pkcs15.model.KeyOutcome;
import org.p15kit.pkcs15.model.PersonaliseOptions;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.model.StoredKey;
import org.p15kit.pkcs15.model.StoredObject;

/**
 * Pulls a card after each command of a job, by replaying the commands up to that point on a blank
 * card. We must then find each key as before or as after, and OpenSC no other. The job, run again,
 * must end as if nothing had happened.
 */
final class CutPoints {
  private static final Pattern LISTED_KEY =
      Pattern.compile("Secret [^\\n]* \\[(.*)]\\n(?:\\t.*\\n)*?\\tPath +: (\\p{XDigit}{12})");
  private static final PersonaliseOptions REPLACING =
      PersonaliseOptions.defaults().withReplace(true).withAnySerial(true);

  /** Enough that the directories take several commands to write. */
  private static final int KEYS = 5;

  private final LiveCardFixture fixture;
  private final Algorithm algorithm;
  private final List<String> bad = new ArrayList<>();
  private List<SymmetricKey> keys = List.of();

  /** The card between jobs: its keys, the file of each, and its free bytes if it counts them. */
  private record State(List<SymmetricKey> keys, Map<String, String> files, Integer free) {}

  private CutPoints(LiveCardFixture fixture, Algorithm algorithm) {
    this.fixture = fixture;
    this.algorithm = algorithm;
  }

  /** The card is blank, or empty as another program initialised it. */
  static void assertNoneIsBad(LiveCardFixture fixture, Algorithm algorithm) throws Exception {
    CutPoints cuts = new CutPoints(fixture, algorithm);
    cuts.cutEveryJob();
    assertThat(cuts.bad).isEmpty();
  }

  private void cutEveryJob() throws Exception {
    List<SymmetricKey> all = new ArrayList<>(NumberedKeys.numbered(algorithm, 1, KEYS).keys());
    PersonaliseOptions init = REPLACING.withSetup(CardFixture.setup());
    cut(
        "first key",
        all.subList(0, 1),
        t -> t.personalise(NumberedKeys.numbered(algorithm, 1, 1), init));
    cut(
        "add",
        all,
        asUser(token -> token.personalise(NumberedKeys.numbered(algorithm, 2, KEYS), REPLACING)));
    all.set(1, NumberedKeys.key(algorithm, 2, 1));
    KeyPackage fresh = KeyPackage.of(List.of(all.get(1)));
    cut("replace", all, asUser(token -> token.personalise(fresh, REPLACING)));
    cut("delete", all.subList(1, KEYS), asUser(CutPoints::deleteFirst));
  }

  private void cut(String name, List<SymmetricKey> keysAfter, CardFixture.Job job)
      throws Exception {
    State before = keys.isEmpty() ? new State(keys, Map.of(), null) : state();
    int start = fixture.history().size();
    fixture.withoutLogin(job);
    keys = List.copyOf(keysAfter);
    List<byte[]> history = fixture.history();
    State after = state();
    int points = 0;
    int badBefore = bad.size();
    for (int end = start + 1; end <= history.size(); end++) {
      if (history.get(end - 1).length > 0) {
        points++;
        fixture.restore(history.subList(0, end));
        try {
          checkAfterCut(before, after, job);
        } catch (AssertionError | IOException | RuntimeException e) {
          bad.add("%s, after command %d: %s".formatted(name, points, e));
        }
      }
    }
    System.out.printf(
        "%s %s: %d cut points, %d bad%n", algorithm, name, points, bad.size() - badBefore);
    assertThat(points).isPositive();
    fixture.restore(history);
  }

  private void checkAfterCut(State before, State after, CardFixture.Job job) throws Exception {
    boolean[] initialised = {false};
    fixture.withoutLogin(token -> initialised[0] = token.isInitialised());
    // A card that is not finished need not be readable, but must show no key.
    String dump = fixture.output("pkcs15-tool --dump" + (initialised[0] ? "" : " || true"));
    Map<String, String> ours = initialised[0] ? state().files() : Map.of();
    List<MatchResult> theirs = LISTED_KEY.matcher(dump).results().toList();
    // OpenSC sees nothing behind an entry that is being moved.
    assertThat(theirs.stream().map(key -> key.group(1))).isSubsetOf(ours.keySet());
    for (MatchResult key : theirs) {
      assertThat(key.group(2))
          .isIn(before.files().get(key.group(1)), after.files().get(key.group(1)));
    }
    assertThat(ours.keySet())
        .containsAll(before.files().keySet().stream().filter(after.files()::containsKey).toList());
    Map<SymmetricKey, Long> counters = new HashMap<>();
    if (initialised[0]) {
      fixture.asUser(
          token -> {
            for (String id : ours.keySet()) {
              use(token, keyOnCard(token, id, List.of(before, after)), counters);
            }
          });
    }
    fixture.withoutLogin(job);
    assertThat(
            LISTED_KEY
                .matcher(fixture.output("pkcs15-tool --dump"))
                .results()
                .map(key -> key.group(1)))
        .containsExactlyInAnyOrderElementsOf(after.files().keySet());
    fixture.asUser(
        token -> {
          NumberedKeys.assertClean(token);
          Contents contents = token.contents();
          assertThat(contents.keys().stream().map(StoredKey::id))
              .containsExactlyInAnyOrderElementsOf(after.files().keySet());
          assertThat(free(contents)).isEqualTo(after.free());
          for (SymmetricKey key : after.keys()) {
            use(token, keyOnCard(token, key.id(), List.of(after)), counters);
          }
        });
  }

  /** Returns the version of a key that the card holds; a key file proves it by a computation. */
  private static SymmetricKey keyOnCard(Token token, String id, List<State> states)
      throws IOException {
    for (SymmetricKey key : states.stream().flatMap(state -> state.keys().stream()).toList()) {
      if (key.id().equals(id)
          && token.plan(KeyPackage.of(List.of(key)), REPLACING).keys().get(0).action()
              == KeyOutcome.Action.KEEP) {
        return key;
      }
    }
    throw new AssertionError("Key " + id + " has a secret that it should not have");
  }

  private void use(Token token, SymmetricKey key, Map<SymmetricKey, Long> counters)
      throws IOException {
    if (algorithm == Algorithm.HOTP) {
      long counter = counters.merge(key, 1L, Long::sum) - 1;
      assertThat(token.otp(key.id()).next()).isEqualTo(NumberedKeys.code(key, counter));
    }
  }

  private State state() throws IOException {
    List<Contents> read = new ArrayList<>();
    fixture.withoutLogin(token -> read.add(token.contents()));
    Map<String, String> files =
        read.get(0).objects().stream()
            .filter(object -> object.kind() == StoredObject.Kind.SECRET_KEY)
            .collect(toMap(StoredObject::label, CutPoints::file));
    return new State(keys, files, free(read.get(0)));
  }

  private static Integer free(Contents contents) {
    return contents.space() == null ? null : contents.space().freeBytes();
  }

  /** Returns the file as OpenSC shows it. */
  private static String file(StoredObject key) {
    return key.location().replace("/", "").substring(0, 12).toLowerCase(Locale.ROOT);
  }

  private static void deleteFirst(Token token) throws IOException {
    try {
      token.deleteKey(NumberedKeys.id(1));
    } catch (RefusedException doneAlready) {
      assertThat(doneAlready.reason()).isEqualTo(RefusedException.Reason.NOT_FOUND);
    }
  }

  private static CardFixture.Job asUser(CardFixture.Job job) {
    return token -> {
      token.login(Scenarios.PIN.toCharArray());
      job.on(token);
    };
  }
}
