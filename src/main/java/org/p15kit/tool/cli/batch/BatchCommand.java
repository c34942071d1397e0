package org.p15kit.tool.cli.batch;

import static java.util.concurrent.TimeUnit.MINUTES;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import org.p15kit.cardio.reader.Readers;
import org.p15kit.keys.input.SpooledFile;
import org.p15kit.sim.CardOptions;
import org.p15kit.sim.SimulatedCard;
import org.p15kit.tool.batch.Batch;
import org.p15kit.tool.batch.BatchException;
import org.p15kit.tool.batch.BatchSettings;
import org.p15kit.tool.batch.BatchSettings.Match;
import org.p15kit.tool.batch.ledger.Database;
import org.p15kit.tool.cli.card.PinOptions;
import org.p15kit.tool.cli.card.ProvisionOptions;
import org.p15kit.tool.cli.card.ReaderOptions;
import org.p15kit.tool.cli.card.SetupOptions;
import org.p15kit.tool.cli.keyfile.AssumeOptions;
import org.p15kit.tool.cli.keyfile.KeyFileOptions;
import org.p15kit.tool.cli.options.CliCommand;
import org.p15kit.tool.cli.options.Option;
import org.p15kit.tool.common.ExitCode;
import org.p15kit.tool.common.Failure;
import org.p15kit.tool.common.OutputGuard;
import org.p15kit.tool.common.OutputKind;
import org.p15kit.tool.common.card.CardAddress;
import org.p15kit.tool.common.card.CardSource;
import org.p15kit.tool.common.card.OpenToken;

/** {@code p15 batch}. */
public final class BatchCommand extends CliCommand {
  private static final long PIN_DIGITS = 6;

  /** Options of the shared groups that are meaningless, or too dangerous, for many cards. */
  private static final List<String> REMOVED_OPTIONS =
      List.of("--serial", "--erase", "--yes", "--last-try", "--packaging");

  private final Option<String> ledger =
      required(
          "--ledger", "LEDGER", text -> text, "An SQLite file, or jdbc:postgresql://HOST/NAME.");
  private final Option<Match> match =
      choice(
          "--match",
          "RULE",
          Match.values(),
          "serial: the card's own device. next: the next free one (the default with --init).");
  private final Option<CardAddress> cards =
      repeated("--card", "CARD", CardAddress::parse, "Serve these cards and end. May be repeated.");
  private final ProvisionOptions provision = new ProvisionOptions(this);
  private final PinOptions pins = new PinOptions(this);
  private final Option<Boolean> randomPins =
      flag("--random-pins", "Give each blank card a PIN of its own.");
  private final Option<Long> pinLength =
      number("--pin-length", "N", Batch.MIN_PIN_DIGITS, Batch.MAX_PIN_DIGITS, "Its digits: 6.");

  /** Kept as text, or the guard would take it for an input; see {@link #addDerivedOutputs}. */
  private final Option<String> pinLetters =
      option(
          "--pin-letters",
          "FILE",
          text -> path(text).toString(),
          "Takes generated PINs. Default: beside the ledger.");

  private final SetupOptions setup = new SetupOptions(this, pins);
  private final BatchOutputFiles files = new BatchOutputFiles(this);
  private final Option<String> station =
      text("--station", "NAME", "This station in the ledger. Default: the user.");
  private final Option<Boolean> status =
      flag("--status", "Touch no card: tell where the devices stand, and end.");
  private final Option<String> toVoid =
      repeatedText("--void", "DEVICE", "Free an unfinished device, and end.");
  private final Option<Boolean> destroyed =
      flag("--destroyed", "With --void: its card was destroyed or erased.");
  private final Option<String> erased =
      repeatedText("--erased", "SERIAL", "Record that this issued card was erased, and end.");
  private final Option<Boolean> adopt =
      flag("--adopt", "Take over the cards and PIN letters of a lost or other ledger.");
  private final Option<Boolean> sharedChipIds =
      flag("--shared-chip-ids", "The cards share one chip id.");
  private final KeyFileOptions keyFile = new KeyFileOptions(this);
  private final ReaderOptions readers = new ReaderOptions(this);

  public BatchCommand() {
    describe(
        "Watches every reader and gives each card one device's keys, until none is left or Ctrl-C"
            + " is pressed. The ledger keeps any key from reaching two cards. Insert a pulled card"
            + " again to finish it.");
    examples(
        "p15 batch seeds.pskc --ledger box.ledger --init --random-pins",
        "p15 batch seeds.pskc --ledger box.ledger --status --report box.csv",
        "p15 batch seeds.pskc --ledger box.ledger --void 0042");
    REMOVED_OPTIONS.forEach(name -> spec().remove(spec().findOption(name)));
  }

  @Override
  protected void addDerivedOutputs(OutputGuard guard) throws IOException {
    Optional<Path> sqlite = Database.at(ledger.get()).file();
    sqlite.ifPresent(file -> guard.writes(ledger.name(), file, OutputKind.LEDGER));
    guard.writes(pinLetters.name(), Batch.pinLetters(ledgerSettings()), OutputKind.PIN_LETTERS);
  }

  @Override
  protected void run() throws IOException {
    checkUsage();
    BatchSettings settings =
        ledgerSettings()
            .options(provision.options())
            .adopt(adopt.isGiven())
            .dryRun(provision.dryRun.isGiven() || isReadOnly());
    settings = station.isGiven() ? settings.station(station.get()) : settings;
    Path letters = Batch.pinLetters(settings);
    files.prepare();
    if (!servesCards() && !adopt.isGiven() && Database.at(ledger.get()).isMissing()) {
      throw Failure.input("There is no ledger " + ledger.get() + ". Check the name.");
    }
    try (SpooledFile file = keyFile.read()) {
      files.requireNoKeyLost(file.keys()::forEach);
      BatchPrinter printer = new BatchPrinter(out(), cards.isGiven());
      try (Batch batch =
          Batch.open(file.keys(), servesCards() ? withCardOptions(settings) : settings, printer)) {
        if (batch.ledgerWasEmpty()) {
          printer.print(
              "The ledger %s is new, so it knows of no earlier card."
                  .formatted(Database.at(ledger.get())));
        }
        AssumeOptions.warnings(file.report()).forEach(printer::warn);
        batch.warnings().forEach(printer::warn);
        if (servesCards()) {
          files.checkExport(batch).forEach(printer::warn);
        }
        exitWith(runUntilStopped(batch, printer, letters));
      } catch (BatchException e) {
        throw BatchPrinter.failure(e);
      }
    }
  }

  /** Returns the settings that say where the ledger and the PIN letters are. */
  private BatchSettings ledgerSettings() {
    BatchSettings settings = BatchSettings.withLedger(ledger.get());
    return pinLetters.isGiven() ? settings.pinLetters(Path.of(pinLetters.get())) : settings;
  }

  private boolean servesCards() {
    return !status.isGiven() && !toVoid.isGiven() && !erased.isGiven();
  }

  /** --status must not upgrade a ledger, which would lock out stations of an earlier release. */
  private boolean isReadOnly() {
    return status.isGiven() && !toVoid.isGiven() && !erased.isGiven() && !adopt.isGiven();
  }

  private void checkUsage() throws Failure {
    boolean dry = provision.dryRun.isGiven();
    refuseIf(randomPins.isGiven() && !provision.init.isGiven(), "--random-pins needs --init.");
    refuseIf(pinLength.isGiven() && !randomPins.isGiven(), "--pin-length needs --random-pins.");
    refuseIf(destroyed.isGiven() && !toVoid.isGiven(), "--destroyed needs --void DEVICE.");
    refuseIf(dry && toVoid.isGiven(), "--void has no dry run; use --status to look.");
    refuseIf(dry && erased.isGiven(), "--erased has no dry run; use --status to look.");
    refuseIf(dry && files.isWanted(), "A dry run writes no file; use --status for that.");
  }

  private BatchSettings withCardOptions(BatchSettings common) throws IOException {
    boolean init = provision.init.isGiven();
    Match rule = match.or(init ? Match.NEXT : Match.SERIAL);
    BatchSettings settings =
        common
            .match(provision.options().anySerial() ? Match.NEXT : rule)
            .initialise(init)
            .forServer(files.server())
            .sharedChipIds(sharedChipIds.isGiven())
            .setup(base -> setup.setup(base.pin()));
    pins.read();
    setup.puk.orNull();
    if (randomPins.isGiven()) {
      settings = settings.randomPins(pinLength.or(PIN_DIGITS).intValue());
    }
    if (pins.pin.isGiven() || !randomPins.isGiven()) {
      String what = "User PIN";
      settings = settings.pin(init ? pins.pin.orAskTwice(what) : pins.pin.orAsk(what));
    }
    return settings;
  }

  /** Ctrl-C stops a batch cleanly: the cards in progress are finished, and the files written. */
  private ExitCode runUntilStopped(Batch batch, BatchPrinter printer, Path letters)
      throws IOException {
    CountDownLatch ended = new CountDownLatch(1);
    Thread onSignal =
        new Thread(
            () -> {
              out().note("Stopping. Leave the cards in until they are done.");
              printer.end();
              batch.stop();
              try {
                ended.await(5, MINUTES);
              } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
              }
            });
    Runtime.getRuntime().addShutdownHook(onSignal);
    try {
      work(batch, printer);
      batch.stop();
      return printer.printSummary(batch, files, letters);
    } finally {
      ended.countDown();
      try {
        Runtime.getRuntime().removeShutdownHook(onSignal);
      } catch (IllegalStateException signalled) {
        // The hook is running, and the process ends with it.
      }
    }
  }

  private void work(Batch batch, BatchPrinter printer) throws IOException {
    for (String device : toVoid.all()) {
      batch.voidReservation(device, destroyed.isGiven());
      printer.print("Device " + device + " is free again.");
    }
    for (String serial : erased.all()) {
      batch.recordErased(serial);
      printer.print("Card " + serial + " is recorded as erased.");
    }
    if (servesCards() && cards.isGiven()) {
      printer.setResults(batch.serve(cards.all().stream().map(this::source).toList()));
    } else if (servesCards() && !batch.counts().isComplete()) {
      int left = batch.counts().left();
      String free = left == 1 ? "1 device is free." : left + " devices are free.";
      out().note(free + " Press Ctrl-C to stop early.");
      batch.watch(readers.pcsc.readers(), readers.tokenOptions());
      printer.awaitEnd(batch);
    }
  }

  private CardSource source(CardAddress card) {
    Readers all = readers.pcsc.readers();
    return new CardSource(card.toString(), () -> open(card, all));
  }

  private OpenToken open(CardAddress card, Readers all) throws IOException {
    if (!provision.init.isGiven()) {
      return card.open(all, readers.tokenOptions());
    }
    // Create the image first, so that the ledger never records a card that exists only in memory.
    if (!provision.dryRun.isGiven() && card.kind() == CardAddress.Kind.SIM && card.isMissing()) {
      try {
        SimulatedCard.create(card.file(), CardOptions.defaults()).close();
      } catch (IOException e) {
        throw Failure.of(ExitCode.CARD, e);
      }
    }
    return card.openOrBlank(all, readers.tokenOptions());
  }
}
