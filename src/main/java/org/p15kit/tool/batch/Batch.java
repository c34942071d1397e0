package org.p15kit.tool.batch;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.p15kit.cardio.reader.ReaderWatcher;
import org.p15kit.cardio.reader.Readers;
import org.p15kit.keys.model.Protection;
import org.p15kit.keys.spool.KeySpool;
import org.p15kit.pkcs15.TokenOptions;
import org.p15kit.tool.batch.DeviceResult.State;
import org.p15kit.tool.batch.device.DeviceCatalog;
import org.p15kit.tool.batch.ledger.Database;
import org.p15kit.tool.batch.ledger.Ledger;
import org.p15kit.tool.batch.pins.BatchPins;
import org.p15kit.tool.batch.pins.PinLetterFile;
import org.p15kit.tool.common.card.CardSource;

/**
 * Puts one device's keys on each card, and no key on two. Thread-safe. Except for {@link #watch},
 * {@link #counts}, {@link #pinLetters} and those that describe the ledger, its methods wait for
 * cards or the ledger.
 */
public final class Batch implements AutoCloseable {
  public static final int MIN_PIN_DIGITS = 4;

  /** The most digits of a random PIN, which every family of cards takes. */
  public static final int MAX_PIN_DIGITS = 8;

  private final Ledger ledger;
  private final BatchContext context;
  private final List<String> warnings = new ArrayList<>();
  private final CardExecutor executor;
  private final List<ReaderWatcher> watchers = new CopyOnWriteArrayList<>();

  private Batch(
      KeySpool keys,
      BatchSettings settings,
      BatchListener listener,
      Ledger ledger,
      UnrecordedPinLetters unrecorded)
      throws IOException {
    this.ledger = ledger;
    var inventory =
        new DeviceInventory(new DeviceCatalog(keys, settings.options, settings.leftOut, ledger));
    var reservations = new ReservationService(ledger, inventory);
    reservations.refresh();
    var markCheck = new UnknownMarkCheck(settings, ledger, inventory, reservations.revision() == 0);
    warnings.addAll(ledger.warnings());
    warnings.addAll(unrecorded.adopt(inventory, reservations));
    var letters = new PinLetterFile(pinLetters(settings));
    var pins = new BatchPins(settings.pin, settings.randomPinDigits, settings.setup, letters);
    if (settings.initialise && !settings.dryRun && pins.generates()) {
      // Two stations that start together must not both create the file.
      ledger.exclusively(letters::prepare);
    }
    context = new BatchContext(settings, inventory, reservations, pins, markCheck);
    executor = new CardExecutor(context, listener);
  }

  /** Opens the ledger and reads the state of the devices. Close the spool after the batch. */
  public static Batch open(KeySpool keys, BatchSettings settings, BatchListener listener)
      throws IOException {
    requirePins(settings);
    UnrecordedPinLetters unrecorded = UnrecordedPinLetters.check(settings);
    Database database = Database.at(settings.ledger);
    Ledger ledger =
        settings.dryRun ? Ledger.preview(database) : Ledger.open(database, settings.station);
    try {
      return new Batch(keys, settings, listener, ledger, unrecorded);
    } catch (IOException | RuntimeException e) {
      ledger.close();
      throw e;
    }
  }

  /**
   * Returns the file that takes generated PINs, PUKs and SO PINs. Unless it was set, it lies beside
   * an SQLite ledger, or else in the working folder.
   */
  public static Path pinLetters(BatchSettings settings) throws IOException {
    if (settings.pinLetters != null) {
      return settings.pinLetters;
    }
    return PinLetterFile.beside(Database.at(settings.ledger))
        .orElse(Path.of("pin-letters.csv").toAbsolutePath());
  }

  /** Returns the ledger's identity, which it writes into each card's mark. */
  public String ledgerId() {
    return ledger.id();
  }

  /** Tells whether the ledger knew of no card when it was opened. */
  public boolean ledgerWasEmpty() {
    return context.markCheck().ledgerWasEmpty;
  }

  /** Returns what the operator should know of the ledger before the first card. */
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** Serves each card that is or comes in one of these readers, until {@link #stop}. */
  public void watch(Readers readers, TokenOptions options) {
    watchers.add(readers.watch(new ReaderEventQueue(executor, options)));
  }

  /** Issues these cards, several at a time, with devices in order. Returns each result. */
  public List<ReaderStatus> serve(List<CardSource> sources) {
    return executor.serveAll(sources);
  }

  /** Returns the counts as of the last query of the ledger, which is made for each card. */
  public BatchCounts counts() {
    return context.inventory().counts();
  }

  /** Returns how many of the issued devices this batch has issued since it was opened. */
  public int issuedInThisRun() {
    Export ofThisRun = Export.of(null).ofThisRun();
    return (int) current(State.ISSUED).filter(ofThisRun::includes).count();
  }

  /** Asks the ledger what other stations have done, and returns the counts. */
  public BatchCounts refresh() throws IOException {
    context.reservations().refresh();
    executor.reportCounts();
    return counts();
  }

  /** Queries the ledger, and returns the devices in these states, in the order of the package. */
  public Stream<DeviceResult> results(State... states) throws IOException {
    refresh();
    return current(states);
  }

  private Stream<DeviceResult> current(State... states) {
    return context.inventory().inState(states).map(context.inventory()::result);
  }

  /**
   * Frees an unfinished device for another card.
   *
   * @param cardDestroyed the operator's confirmation that the card is destroyed or erased, which is
   *     needed if it may hold the keys
   */
  public void voidReservation(String device, boolean cardDestroyed) throws IOException {
    context.reservations().makeVoid(device, cardDestroyed);
    executor.reportCounts();
  }

  /**
   * Records the operator's statement that an issued card was erased or destroyed. Its devices, from
   * any package, are no longer listed as issued, and their keys still go to no other card.
   */
  public void recordErased(String cardSerial) throws IOException {
    context.reservations().erase(cardSerial);
    executor.reportCounts();
  }

  /** Writes the {@link #results} as CSV. */
  public void writeReport(Path file) throws IOException {
    CsvReport.write(results(State.values()), file);
  }

  /**
   * Refuses a package with a key that the server would lose or compute differently, and returns
   * what else it will not get. Call it before the first card.
   */
  public List<String> checkExport(Export export) throws IOException {
    return IssuedKeyExport.check(context.inventory(), export);
  }

  /** Writes issued keys of the package for the server, each under its card's serial. */
  public ExportReport writeIssuedKeys(Path file, Export export, Protection protection)
      throws IOException {
    refresh();
    return IssuedKeyExport.write(context.inventory(), export, file, protection);
  }

  /** Finishes the cards in progress, and accepts no more. Reports can still be written. */
  public void stop() {
    watchers.forEach(ReaderWatcher::close);
    executor.stop();
  }

  @Override
  public void close() {
    stop();
    ledger.close();
  }

  private static void requirePins(BatchSettings settings) throws BatchException {
    int digits = settings.randomPinDigits;
    if (digits != 0 && (digits < MIN_PIN_DIGITS || digits > MAX_PIN_DIGITS)) {
      throw new BatchException(
          "A random PIN has %d to %d digits.".formatted(MIN_PIN_DIGITS, MAX_PIN_DIGITS));
    }
    if (settings.initialise && digits == 0 && settings.pin == null) {
      throw new BatchException("Blank cards need a PIN. Give one, or ask for random PINs.");
    }
  }
}
