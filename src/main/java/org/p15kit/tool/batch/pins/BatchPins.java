package org.p15kit.tool.batch.pins;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.io.function.IOUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.crypto.Randoms;
import org.p15kit.pkcs15.model.PinException;
import org.p15kit.pkcs15.model.PinRole;
import org.p15kit.pkcs15.model.Setup;
import org.p15kit.tool.batch.card.BatchCard;
import org.p15kit.tool.batch.card.CardSnapshot;
import org.p15kit.tool.batch.card.IssuanceMark;
import org.p15kit.tool.batch.ledger.PinLetter;
import org.p15kit.tool.batch.ledger.Reservation;

/**
 * Sets the PINs of blank cards and verifies those of initialised ones, without spending tries on a
 * PIN that may be wrong.
 */
public final class BatchPins {
  private static final int LETTER_BYTES = 8;

  private final char @Nullable [] givenPin;
  private final int randomDigits;
  private final IOUnaryOperator<Setup> setupChange;
  private final PinLetterFile letters;
  private final Set<CardSnapshot> rejectedPin = ConcurrentHashMap.newKeySet();

  /** How many more cards may reject the given PIN: one at first, two after a card accepted it. */
  private int failuresAllowed = 1;

  /** With no random digits, blank cards get the given PIN. */
  public BatchPins(
      char @Nullable [] givenPin,
      int randomDigits,
      IOUnaryOperator<Setup> setupChange,
      PinLetterFile letters) {
    this.givenPin = givenPin;
    this.randomDigits = randomDigits;
    this.setupChange = setupChange;
    this.letters = letters;
  }

  /** Tells whether a blank card gets a generated PIN, PUK or SO PIN. */
  public boolean generates() throws IOException {
    Setup setup = setupForPlanning("");
    return randomDigits > 0 || setup.puk() == null || setup.soPin() == null;
  }

  /** The id starts with a letter so that a spreadsheet takes it for text. */
  public PinLetter newLetter() {
    return new PinLetter("L" + Randoms.hex(LETTER_BYTES), randomDigits > 0);
  }

  /** Tells whether a card that is still blank can get the PINs that its letter has recorded. */
  public boolean canReuse(PinLetter letter) throws IOException {
    Map<PinRole, char[]> values = letters.find(letter.id());
    wipe(values);
    return !values.isEmpty() && letter.holdsPin() == (randomDigits > 0);
  }

  /** Returns a setup of the right shape, for planning only. */
  public Setup setupForPlanning(String serial) throws IOException {
    char[] pin = randomDigits > 0 ? Randoms.pin(randomDigits) : requireNonNull(givenPin);
    return setupChange.apply(Setup.of(pin)).withSerial(serial).withKeeper((role, value) -> {});
  }

  /** Initialises and marks a blank card. Generated PINs are saved before the card gets them. */
  public void initialise(
      BatchCard card, Reservation reservation, boolean resumed, IssuanceMark mark)
      throws IOException {
    PinLetter letter = requireNonNull(reservation.letter());
    String serial = reservation.card().serial();
    Map<PinRole, char[]> values =
        resumed ? letters.find(letter.id()) : new EnumMap<>(PinRole.class);
    try {
      if (letter.holdsPin() && !values.containsKey(PinRole.USER)) {
        char[] fresh = Randoms.pin(randomDigits);
        values.put(PinRole.USER, fresh);
        letters.add(serial, letter.id(), PinRole.USER, fresh);
      }
      char[] pin = requireNonNull(values.getOrDefault(PinRole.USER, givenPin));
      Setup setup = setupChange.apply(Setup.of(pin)).withSerial(serial);
      char[] puk = values.get(PinRole.PUK);
      char[] soPin = values.get(PinRole.SO);
      setup = puk == null ? setup : setup.withPuk(puk);
      setup = soPin == null ? setup : setup.withSoPin(soPin);
      card.initialise(
          setup.withKeeper((role, value) -> letters.add(serial, letter.id(), role, value)), mark);
    } finally {
      wipe(values);
    }
  }

  /** Verifies the PIN of an initialised card: its own if it has a letter, else the given one. */
  public void login(BatchCard card, @Nullable Reservation reservation) throws IOException {
    if (card.snapshot().isBlank() || card.hasPin()) {
      return;
    }
    if (rejectedPin.contains(card.snapshot())) {
      throw notSent("This card rejected its PIN before, so it was not sent again. Put it aside.");
    }
    PinLetter letter = reservation == null ? null : reservation.letter();
    try {
      if (letter != null && letter.holdsPin()) {
        loginByLetter(card, letter, requireNonNull(reservation).station());
      } else {
        loginWithGivenPin(card);
      }
    } catch (PinException e) {
      if (e.reason() == PinException.Reason.WRONG) {
        rejectedPin.add(card.snapshot());
      }
      throw e;
    }
  }

  /** Synchronised, so that a wrong PIN is not sent to many cards at once. */
  private synchronized void loginWithGivenPin(BatchCard card) throws IOException {
    if (givenPin == null) {
      throw notSent("This card has a PIN already. Start the batch again, and give that PIN.");
    }
    if (failuresAllowed == 0) {
      throw notSent(
          "The given PIN was wrong on another card, so it was not sent. Start the batch again with"
              + " the right one.");
    }
    try {
      card.login(givenPin);
      failuresAllowed = 2;
    } catch (PinException e) {
      failuresAllowed -= e.reason() == PinException.Reason.WRONG ? 1 : 0;
      throw e;
    }
  }

  private void loginByLetter(BatchCard card, PinLetter letter, String station) throws IOException {
    Map<PinRole, char[]> values = letters.find(letter.id());
    try {
      char[] pin = values.get(PinRole.USER);
      if (pin == null) {
        throw notSent(
            "This card's PIN is in letter %s, which %s lacks. Use the PIN-letter file of station %s."
                .formatted(letter.id(), letters.file(), station));
      }
      card.login(pin);
    } finally {
      wipe(values);
    }
  }

  private static PinException notSent(String message) {
    return new PinException(PinException.Reason.REQUIRED, "", -1, message);
  }

  private static void wipe(Map<PinRole, char[]> values) {
    values.values().forEach(value -> Arrays.fill(value, '\0'));
  }
}
