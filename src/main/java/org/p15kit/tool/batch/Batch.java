package org.p15kit.tool.batch;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.p15kit.cardio.reader.ReaderWatcher;
import org.p15kit.cardio.reader.Readers;
import org.p15kit.keys.model.KeyPackage;
import org.p15kit.keys.model.Protection;
import org.p15kit.pkcs15.TokenOptions;
import org.p15kit.tool.batch.ledger.Database;
import org.p15kit.tool.batch.ledger.Ledger;

/**
 * Puts one device's keys on each card, and no key on two. Thread-safe. Except for {@link #watch},
 * {@link #counts}, {@link #pinLetters} and those that describe the ledger, its methods wait for
 * cards or the ledger.
 */
public final class Batch implements AutoCloseable {
  /** The fewest digits of a random PIN. */
  public static final int MIN_PIN_DIGITS = 4;

  /** The most digits of a random PIN, which every family of cards takes. */
  public static final int MAX_PIN_DIGITS = 8;

  private final Ledger ledger;
  private final Station station;
  private final List<String> warnings;
  private final Workers workers;
  private final List<ReaderWatcher> watchers = new CopyOnWriteArrayList<>();

  private Batch(Ledger ledger, Station station, List<String> warnings, BatchListener listener) {
    this.ledger = ledger;
    this.station = station;
    this.warnings = List.copyOf(warnings);
    this.workers = new Workers(station, listener);
  }

  /** Opens the ledger and learns where the devices stand. Close the package after the batch. */
  public static Batch open(KeyPackage keys, BatchSettings settings, BatchListener listener)
      throws IOException {
    requirePins(settings);
    PinLetters letters = new PinLetters(pinLetters(settings));
    UnknownLetters unknown = UnknownLetters.check(settings);
    Database database = Database.at(settings.ledger);
    Ledger ledger =
        settings.dryRun ? Ledger.preview(database) : Ledger.open(database, settings.station);
    try {
      Stock stock =
          new Stock(DeviceKeys.of(keys.keys(), settings.options, Fingerprints.of(ledger)));
      Registrar registrar = new Registrar(ledger, stock);
      registrar.refresh();
      List<String> warnings = new ArrayList<>(ledger.warnings());
      OtherLedgers others = new OtherLedgers(settings, ledger, stock, registrar.revision() == 0);
      warnings.addAll(unknown.adopt(stock, registrar));
      CardPins pins = new CardPins(settings, letters);
      if (settings.initialise && !settings.dryRun && pins.generates()) {
        // Two stations that start together must not both create the file.
        ledger.exclusively(
            () -> {
              letters.prepare();
              return true;
            });
      }
      return new Batch(
          ledger, new Station(settings, stock, registrar, pins, others), warnings, listener);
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
    return PinLetters.beside(Database.at(settings.ledger))
        .orElse(Path.of("pin-letters.csv").toAbsolutePath());
  }

  /** Returns the ledger's identity, which it writes into each card's mark. */
  public String ledgerId() {
    return ledger.id();
  }

  /** Tells whether the ledger knew of no card when it was opened. */
  public boolean ledgerWasEmpty() {
    return station.otherLedgers().ledgerWasEmpty;
  }

  /** Returns what the operator should know of the ledger before the first card. */
  public List<String> warnings() {
    return warnings;
  }

  /** Serves each card that is or comes in one of these readers, until {@link #stop}. */
  public void watch(Readers readers, TokenOptions options) {
    watchers.add(readers.watch(new Desk(workers, options)));
  }

  /** Serves these cards, several at a time, and returns how each ended. Devices go in order. */
  public List<ReaderStatus> serve(List<Slot> slots) {
    return workers.serveAll(slots);
  }

  /** Returns where the devices stood when the ledger was last asked, as it is for each card. */
  public BatchCounts counts() {
    return station.stock().counts();
  }

  /** Returns how many of the issued devices this batch has issued since it was opened. */
  public int issuedInThisRun() {
    Stock stock = station.stock();
    return (int)
        stock.devices().stream()
            .map(stock::result)
            .filter(Export.of(null).ofThisRun()::includes)
            .count();
  }

  /** Asks the ledger what other stations have done, and returns the counts. */
  public BatchCounts refresh() throws IOException {
    station.registrar().refresh();
    workers.tellCounts();
    return counts();
  }

  /** Asks the ledger, and returns where each device stands, in the order of the package. */
  public List<DeviceResult> results() throws IOException {
    refresh();
    return station.stock().devices().stream().map(station.stock()::result).toList();
  }

  /**
   * Frees an unfinished device for another card.
   *
   * @param cardDestroyed the operator's word that the card is destroyed or erased, which is needed
   *     if it may hold the keys
   */
  public void voidReservation(String device, boolean cardDestroyed) throws IOException {
    station.registrar().makeVoid(device, cardDestroyed);
    workers.tellCounts();
  }

  /**
   * Takes the operator's word that an issued card was erased or destroyed. Its devices, from any
   * package, are no longer listed as issued, and their keys still go to no other card.
   */
  public void recordErased(String cardSerial) throws IOException {
    station.registrar().erase(cardSerial);
    workers.tellCounts();
  }

  /** Writes the {@link #results} as CSV. */
  public void writeReport(Path file) throws IOException {
    Reports.writeCsv(results(), file);
  }

  /**
   * Refuses a package with a key that the server would lose or compute differently, and returns
   * what else it will not get. Call it before the first card.
   */
  public List<String> checkExport(Export export) throws IOException {
    return IssuedKeys.check(station.stock(), export);
  }

  /** Writes issued keys of the package for the server, each under its card's serial. */
  public ExportReport writeIssuedKeys(Path file, Export export, Protection protection)
      throws IOException {
    refresh();
    return IssuedKeys.write(station.stock(), export, file, protection);
  }

  /** Finishes the cards in hand, and takes no more for good. Reports can still be written. */
  public void stop() {
    watchers.forEach(ReaderWatcher::close);
    workers.stop();
  }

  /** Stops, and closes the ledger. */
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
