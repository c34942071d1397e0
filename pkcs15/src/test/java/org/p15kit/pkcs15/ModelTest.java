package org.p15kit.pkcs15;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.p15kit.cardio.apdu.TransportException;
import org.p15kit.keys.model.Secret;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.pkcs15.model.PersonaliseOptions;
import org.p15kit.pkcs15.model.Space;
import org.p15kit.pkcs15.model.StoredKey;
import org.p15kit.sim.SimulatedCard;
import org.p15kit.sim.Tear;

/** Random jobs, many of them cut short or torn and not run again, against a model of the card. */
class ModelTest {
  private static final int STEPS = 25;

  private record Key(String secretName, String label) {}

  private final Map<String, Key> model = new TreeMap<>();
  private final Map<String, Long> lastCounterShown = new HashMap<>();
  private final Set<String> everySecret = new HashSet<>();
  private Random random;
  private SimulatedCard card;

  @Property(tries = 50, seed = "6031", shrinking = ShrinkingMode.OFF)
  void theCardFollowsTheModel(
      @ForAll long seed, @ForAll Cards.Kind kind, @ForAll boolean isVersion1) throws IOException {
    random = new Random(seed);
    model.clear();
    everySecret.clear();
    lastCounterShown.clear();
    card =
        Cards.initialised(SimulatedCard.blank(kind.options.withMemory(12 * 1024)), kind.setup, 0);
    if (isVersion1 && kind != Cards.Kind.STRICT) {
      Cards.markAsVersion1(card);
    }
    Snapshot empty = Snapshot.of(card);
    for (int step = 0; step < STEPS; step++) {
      step("key-" + random.nextInt(5), "secret-" + step);
    }
    assertThat(Cards.ask(card, Token::repair)).isEmpty();
    requireTidy(empty.freeBytes());
    for (String id : model.keySet()) {
      Cards.run(card, token -> token.deleteKey(id));
    }
    assertThat(Snapshot.of(card)).isEqualTo(empty);
  }

  private void step(String id, String secretName) throws IOException {
    Key before = model.get(id);
    String label = id + "-".repeat(random.nextInt(70));
    switch (before == null ? 0 : random.nextInt(8)) {
      case 0, 1 -> {
        everySecret.add(secretName);
        SymmetricKey.Builder key =
            Keys.hotp(id).secret(Secret.copyOf(Keys.secret(secretName))).friendlyName(label);
        attempt(
            id,
            new Key(secretName, label),
            t ->
                t.personalise(
                    Keys.of(key.issuer(label)), PersonaliseOptions.defaults().withReplace(true)));
      }
      case 2 -> attempt(id, null, token -> token.deleteKey(id));
      case 3 -> attempt(id, new Key(before.secretName(), label), token -> token.rename(id, label));
      case 4 ->
          attempt(
              id, before, t -> t.personalise(Keys.of(Keys.hotp(id).secret(null).userId(label))));
      case 5 -> attempt(id, before, random.nextInt(3) == 0 ? Token::upgrade : Token::repair);
      default -> attempt(id, before, token -> show(token, id), false);
    }
  }

  private void show(Token token, String id) throws IOException {
    long counter = token.key(id).attributes().counter();
    String secretName = model.get(id).secretName();
    assertThat(token.otp(id).next()).isEqualTo(Keys.code(Keys.secret(secretName), counter));
    assertThat(counter).isGreaterThan(lastCounterShown.getOrDefault(secretName, -1L));
    lastCounterShown.put(secretName, counter);
  }

  /** Runs a job, perhaps with a cut, and finds each key as before or the one as after. */
  private void attempt(String id, Key after, Cards.Job job) throws IOException {
    attempt(id, after, job, true);
  }

  private void attempt(String id, Key after, Cards.Job job, boolean mendsCard) throws IOException {
    Tear.Rest rest = Tear.Rest.values()[random.nextInt(3)];
    switch (random.nextInt(4)) {
      case 0 -> card.faults().cutAfter(10 + random.nextInt(45));
      case 1, 2 ->
          card.faults()
              .tear(
                  new Tear(
                      1 + random.nextInt(mendsCard ? 16 : 3),
                      random.nextInt(1 << random.nextInt(8)),
                      rest));
      default -> card.faults().clear();
    }
    boolean finished = true;
    try {
      Cards.run(card, job);
    } catch (TransportException pulled) {
      finished = false;
    }
    card.faults().clear();
    Map<String, Key> found = Cards.ask(card.copy(), this::keys);
    if (finished || Objects.equals(found.get(id), after)) {
      model.compute(id, (name, old) -> after);
    }
    assertThat(found).isEqualTo(model);
    if (finished && mendsCard) {
      assertThat(Cards.entriesBeforeAnyGap(card)).hasSize(model.size());
    }
    if (finished && after == null) {
      requireTidy(card.peek(Cards.POOL).length);
    }
  }

  /** Tells each key's secret by the code that it gives. */
  private Map<String, Key> keys(Token token) throws IOException {
    Map<String, Key> keys = new TreeMap<>();
    for (StoredKey key : token.contents().keys()) {
      long counter = key.attributes().counter();
      String code = token.otp(key.id()).next();
      String name =
          everySecret.stream()
              .filter(each -> Keys.code(Keys.secret(each), counter).equals(code))
              .findFirst()
              .orElseThrow();
      assertThat(counter).isGreaterThan(lastCounterShown.getOrDefault(name, -1L));
      assertThat(keys.put(key.id(), new Key(name, key.label()))).isNull();
    }
    return keys;
  }

  private void requireTidy(int poolSize) throws IOException {
    Space space = Cards.ask(card, Token::contents).space();
    assertThat(space.usedBytes() + space.freeBytes()).isEqualTo(poolSize);
    for (String name : everySecret) {
      boolean live = model.values().stream().anyMatch(key -> key.secretName().equals(name));
      assertThat(Cards.memoryHolds(card, Keys.secret(name))).as(name).isEqualTo(live);
    }
  }
}
