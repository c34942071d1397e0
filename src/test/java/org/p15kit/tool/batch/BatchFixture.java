package org.p15kit.tool.batch;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.api.AbstractThrowableAssert;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.p15kit.keys.model.Device;
import org.p15kit.keys.model.ResponseFormat;
import org.p15kit.keys.model.Secret;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.spool.KeySpool;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.TokenOptions;
import org.p15kit.pkcs15.model.Setup;
import org.p15kit.sim.SimulatedCard;
import org.p15kit.tool.batch.BatchException.Remedy;
import org.p15kit.tool.common.card.CardSource;

/** Keys and cards for tests of batches. */
public final class BatchFixture {
  public static final char[] PIN = "246813".toCharArray();
  public static final char[] PUK = "13572468".toCharArray();
  public static final char[] SO_PIN = "97531864".toCharArray();
  public static final BatchListener NO_LISTENER = new BatchListener() {};

  private BatchFixture() {}

  /** Returns key Kn of device Dn. Its secret is the same in every process. */
  public static SymmetricKey key(int n) {
    byte[] secret = new byte[20];
    new Random(n).nextBytes(secret);
    return SymmetricKey.builder()
        .id("K" + n)
        .device(Device.builder().serial("D" + n).build())
        .algorithmName("urn:ietf:params:xml:ns:keyprov:pskc:hotp")
        .counter(0L)
        .secret(Secret.copyOf(secret))
        .build();
  }

  /** Returns the keys of devices D1 to Dn. */
  public static List<SymmetricKey> keys(int n) {
    return IntStream.rangeClosed(1, n).mapToObj(BatchFixture::key).toList();
  }

  /** Returns the key as PSKC gives it back, which always states the length of a code. */
  public static SymmetricKey exported(SymmetricKey key) {
    return key.toBuilder().responseFormat(ResponseFormat.decimal(6)).build();
  }

  public static SymmetricKey moved(SymmetricKey key, String serial) {
    return key.toBuilder().device(Device.builder().serial(serial).build()).build();
  }

  public static BatchSettings issuing(Object ledger) {
    return BatchSettings.withLedger(ledger.toString())
        .match(BatchSettings.Match.NEXT)
        .initialise(true)
        .pin(PIN);
  }

  /** The PIN, PUK and SO PIN are all given, so no PIN letter is written. */
  public static BatchSettings withoutLetters(Object ledger) {
    return issuing(ledger).setup(plain -> plain.withPuk(PUK).withSoPin(SO_PIN));
  }

  public static Setup setup() {
    return Setup.of(PIN).withPuk(PUK).withSoPin(SO_PIN);
  }

  public static Batch open(List<SymmetricKey> keys, BatchSettings settings) throws IOException {
    return Batch.open(KeySpool.of(keys), settings, NO_LISTENER);
  }

  public static List<DeviceResult> results(Batch batch) throws IOException {
    return batch.results(DeviceResult.State.values()).toList();
  }

  /** Runs a whole batch over these cards. */
  public static List<ReaderStatus> run(
      List<SymmetricKey> keys, BatchSettings settings, SimulatedCard... cards) throws IOException {
    try (Batch batch = open(keys, settings)) {
      return batch.serve(Stream.of(cards).map(BatchFixture::source).toList());
    }
  }

  public static ReaderStatus serve(Batch batch, SimulatedCard card) {
    return batch.serve(List.of(source(card))).get(0);
  }

  public static CardSource source(SimulatedCard card) {
    return CardSource.of(card.terminal(), TokenOptions.defaults());
  }

  public static SimulatedCard initialised(String serial, char[] pin) throws IOException {
    SimulatedCard card = SimulatedCard.blank();
    try (Token token = Token.open(card.terminal())) {
      token.initialise(Setup.of(pin).withSerial(serial).withKeeper((role, value) -> {}));
    }
    return card;
  }

  /** Pulls a card as soon as it has received the secret of a key. */
  public static SimulatedCard pullOnceItHas(SymmetricKey key, SimulatedCard card) {
    boolean[] pulled = {false};
    card.addListener(
        (command, response) -> {
          if (!pulled[0] && contains(command, key.secret().bytes())) {
            pulled[0] = true;
            card.faults().cutBefore(1);
          }
        });
    return card;
  }

  public interface Step {
    void run() throws IOException;
  }

  public static void atFirstWrite(SimulatedCard card, Step step) {
    card.resetCounts();
    boolean[] done = {false};
    card.addListener(
        (command, response) -> {
          if (!done[0] && card.counts().writes() > 0) {
            done[0] = true;
            try {
              step.run();
            } catch (IOException e) {
              throw new UncheckedIOException(e);
            }
          }
        });
  }

  /** Looks at the card's memory, not at what its directories say. */
  public static boolean holds(SimulatedCard card, SymmetricKey key) {
    return contains(card.dump(), key.secret().bytes());
  }

  public static boolean contains(byte[] whole, byte[] part) {
    return new String(whole, ISO_8859_1).contains(new String(part, ISO_8859_1));
  }

  public static void assertNoKeyTwice(List<SymmetricKey> keys, Collection<SimulatedCard> cards) {
    List<byte[]> memories = cards.stream().map(SimulatedCard::dump).toList();
    for (SymmetricKey key : keys) {
      byte[] secret = key.secret().bytes();
      assertThat(memories.stream().filter(memory -> contains(memory, secret)).count())
          .as("cards with key %s", key.id())
          .isLessThanOrEqualTo(1);
    }
  }

  /** Asserts that a call is refused with this remedy, and returns the assertion on the refusal. */
  public static AbstractThrowableAssert<?, ?> assertRefused(ThrowingCallable call, Remedy remedy) {
    return assertThatThrownBy(call)
        .isInstanceOfSatisfying(
            BatchException.class, e -> assertThat(e.remedy()).isEqualTo(remedy));
  }

  /** Asserts that a card was issued with this device. */
  public static void assertIssued(ReaderStatus result, String device) {
    assertThat(result.state()).as(result.message()).isEqualTo(ReaderStatus.State.DONE);
    assertThat(result.device()).isEqualTo(device);
    assertThat(result.serial()).isEqualTo(device);
  }

  /** Returns the number of commands that issuing a blank card takes. */
  public static int commandsPerCard(BatchSettings settings) throws IOException {
    SimulatedCard card = SimulatedCard.blank();
    assertThat(run(keys(1), settings, card).get(0).failure()).isNull();
    return (int) card.counts().commands();
  }
}
