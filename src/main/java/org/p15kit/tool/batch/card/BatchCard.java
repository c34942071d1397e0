package org.p15kit.tool.batch.card;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.apache.commons.io.function.IOFunction;
import org.jspecify.annotations.Nullable;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.model.Setup;
import org.p15kit.pkcs15.model.StoredObject;
import org.p15kit.tool.batch.ledger.CardId;
import org.p15kit.tool.common.Failure;

/**
 * A card in a batch's reader. Each method is one transaction that never waits for the queue or the
 * ledger, because Windows resets a card that is idle in a transaction. Between transactions another
 * program may end the login or change the card, so each method verifies the PIN again, and
 * identifies the card again before it writes.
 */
public final class BatchCard implements AutoCloseable {
  private final Token token;
  private CardSnapshot snapshot;

  /** A PIN that this card has accepted. */
  private char @Nullable [] pin;

  public BatchCard(Token token) throws IOException {
    this.token = token;
    this.snapshot = CardSnapshot.of(token);
  }

  public CardSnapshot snapshot() {
    return snapshot;
  }

  /** Returns the card's identity, once it has its mark. */
  public CardId id() {
    return new CardId(
        requireNonNull(snapshot.serial()),
        snapshot.chip(),
        requireNonNull(snapshot.mark()).number());
  }

  public boolean hasPin() {
    return pin != null;
  }

  public void login(char[] value) throws IOException {
    token.login(value);
    pin = value.clone();
  }

  /** Runs a job in one transaction, after the login. */
  public <T> T read(IOFunction<Token, T> job) throws IOException {
    return token.transaction(
        () -> {
          if (pin != null) {
            token.login(pin);
          }
          return job.apply(token);
        });
  }

  /** Returns those of these keys that the card lacks. It needs no PIN. */
  public List<String> missingKeys(List<String> ids) throws IOException {
    List<String> missing = new ArrayList<>(ids);
    missing.removeAll(snapshot.keyIds());
    for (String id : List.copyOf(missing)) {
      try {
        // A long id is listed by its digest. Another key whose label equals the id does not count.
        if (!ids.contains(token.key(id).id())) {
          missing.remove(id);
        }
      } catch (RefusedException notFound) {
        // The key is missing.
      }
    }
    return missing;
  }

  public void initialise(Setup setup, IssuanceMark mark) throws IOException {
    token.transaction(
        () -> {
          token.initialise(setup);
          pin = setup.pin().clone();
          snapshot = new CardSnapshot(setup.serial(), snapshot.chip(), null, List.of());
          return put(mark);
        });
  }

  /** Writes this mark, unless the card has one. */
  public void mark(IssuanceMark mark) throws IOException {
    if (snapshot.mark() == null) {
      read(
          same -> {
            CardSnapshot now = CardSnapshot.of(token.contents(), snapshot.chip());
            if (now.mark() != null || !Objects.equals(now.serial(), snapshot.serial())) {
              throw changed();
            }
            return put(mark);
          });
    }
  }

  /** Runs a job only if the card still has its mark. */
  public <T> T write(IOFunction<Token, T> job) throws IOException {
    return token.transaction(
        () -> {
          try {
            token.readObject(StoredObject.Kind.DATA, requireNonNull(snapshot.mark()).label());
          } catch (RefusedException gone) {
            throw changed();
          }
          return read(job);
        });
  }

  @Override
  public void close() {
    if (pin != null) {
      Arrays.fill(pin, '\0');
    }
  }

  private CardSnapshot put(IssuanceMark mark) throws IOException {
    token.putObject(mark.toObject());
    snapshot = new CardSnapshot(snapshot.serial(), snapshot.chip(), mark, snapshot.keyIds());
    return snapshot;
  }

  private static Failure changed() {
    return Failure.input(
        "Another program changed the card meanwhile. End that program, and insert the card again.");
  }
}
