package org.p15kit.tool.cli.batch;

import static java.util.concurrent.TimeUnit.SECONDS;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.apdu.TransportException;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.model.ValidationServer;
import org.p15kit.keys.otp.Hash;
import org.p15kit.tool.batch.Batch;
import org.p15kit.tool.batch.BatchCounts;
import org.p15kit.tool.batch.BatchException;
import org.p15kit.tool.batch.BatchListener;
import org.p15kit.tool.batch.DeviceResult;
import org.p15kit.tool.batch.ReaderStatus;
import org.p15kit.tool.batch.ledger.LedgerException;
import org.p15kit.tool.cli.console.JsonObject;
import org.p15kit.tool.cli.console.Output;
import org.p15kit.tool.common.ExitCode;
import org.p15kit.tool.common.Failure;

/** Prints the progress and the result of a batch. Thread-safe. */
final class BatchPrinter implements BatchListener {
  private static final int REFRESH_SECONDS = 5;
  private static final int DEVICES_SHOWN = 10;

  private final Output out;
  private final boolean cardsAreNamed;
  private final CountDownLatch end = new CountDownLatch(1);
  private final List<ReaderStatus> cards = new ArrayList<>();
  private final Set<String> warned = new LinkedHashSet<>();
  private boolean sawReader;
  private volatile boolean halted;
  private volatile @Nullable TransportException noReaderAtAll;

  BatchPrinter(Output out, boolean cardsAreNamed) {
    this.out = out;
    this.cardsAreNamed = cardsAreNamed;
  }

  @Override
  public synchronized void readerChanged(ReaderStatus status) {
    sawReader = true;
    String line = status.reader() + ": " + message(status);
    switch (status.state()) {
      case EMPTY, GONE, WRITING -> {
        if (!cardsAreNamed) {
          out.note(line);
        }
      }
      case FAILED -> {
        cards.add(status);
        out.note("p15: " + line);
      }
      case DONE, ALREADY_DONE, PLANNED -> {
        cards.add(status);
        print(line);
      }
    }
    status.warnings().forEach(this::warn);
  }

  @Override
  public void countsChanged(BatchCounts counts) {
    if (counts.isComplete()) {
      end();
    } else if (!cardsAreNamed) {
      out.progress(counts.issued() + " issued, " + counts.left() + " left");
    }
  }

  @Override
  public void halted(BatchException why) {
    halted = true;
    end();
  }

  @Override
  public synchronized void noReaders(TransportException why) {
    if (sawReader) {
      out.note(Failure.describe(why));
    } else {
      noReaderAtAll = why;
      end();
    }
  }

  /** Takes the results of the named cards, in their order. */
  synchronized void setResults(List<ReaderStatus> results) {
    cards.clear();
    cards.addAll(results);
  }

  /** Prints a result at once. A closed output ends the batch, but must not fail a card. */
  void print(String line) {
    try {
      if (out.isJson()) {
        out.note(line);
      } else {
        out.line(line);
        out.flush();
      }
    } catch (IOException e) {
      end();
    }
  }

  void end() {
    end.countDown();
  }

  /** Waits until this or another station has issued the last device, or until {@link #end}. */
  void awaitEnd(Batch batch) throws IOException {
    try {
      while (!end.await(REFRESH_SECONDS, SECONDS)) {
        try {
          batch.refresh();
        } catch (LedgerException e) {
          warn(Failure.describe(e));
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    if (noReaderAtAll != null) {
      throw noReaderAtAll;
    }
  }

  /** Writes the files of a batch that has stopped, and prints the result. */
  ExitCode printSummary(Batch batch, BatchOutputFiles files, Path letters) throws IOException {
    BatchCounts counts = batch.refresh();
    JsonObject result =
        JsonObject.of("cards", cards.stream().map(BatchPrinter::json).toList())
            .put("ledger", batch.ledgerId())
            .put("issued", counts.issued())
            .put("unfinished", counts.unfinished())
            .put("skipped", counts.skipped())
            .put("left", counts.left())
            .put("pinLetters", Files.exists(letters) ? letters.toString() : null);
    warnAbout(batch, DeviceResult.State.UNFINISHED, counts.unfinished());
    warnAbout(batch, DeviceResult.State.SKIPPED, counts.skipped());
    files.write(batch, result).forEach(this::warn);
    out.json(result.put("warnings", List.copyOf(warned)));
    out.line(
        "Devices: %d issued, %d unfinished, %d skipped, %d left."
            .formatted(counts.issued(), counts.unfinished(), counts.skipped(), counts.left()));
    printFile("Generated PINs and PUKs", result.get("pinLetters"));
    printFile("Report", result.get("report"));
    printFile("Issued keys", result.get("issuedKeys"));
    ValidationServer server = files.server();
    if (server != null && result.get("issuedKeys") != null) {
      out.line(server.uploadInstructions());
    }
    out.flush();
    return exitCode(counts);
  }

  /** A failed card sets the exit code, unless an operator has seen it at the readers. */
  private ExitCode exitCode(BatchCounts counts) {
    boolean nothingIssued = counts.isComplete() && counts.issued() == 0;
    for (ReaderStatus card : cards) {
      if (card.failure() != null && (cardsAreNamed || nothingIssued)) {
        return Failure.of(card.failure()).exitCode();
      }
    }
    return halted ? ExitCode.INPUT : ExitCode.DONE;
  }

  private void warnAbout(Batch batch, DeviceResult.State state, int count) throws IOException {
    String word = Output.word(state);
    for (DeviceResult each : batch.results(state).limit(DEVICES_SHOWN).toList()) {
      warn("Device %s is %s. %s".formatted(each.device(), word, each.note()));
    }
    if (count > DEVICES_SHOWN) {
      warn("%d more are %s; --report lists all.".formatted(count - DEVICES_SHOWN, word));
    }
  }

  synchronized void warn(String warning) {
    if (warned.add(warning)) {
      out.warn(warning);
    }
  }

  private void printFile(String what, @Nullable Object file) throws IOException {
    if (file != null) {
      out.line(what + ": " + file);
    }
  }

  private static JsonObject json(ReaderStatus card) {
    return JsonObject.of("reader", card.reader())
        .put("state", Output.word(card.state()))
        .put("device", card.device())
        .put("serial", card.serial())
        .put("message", message(card))
        .put("keys", card.keys().stream().map(BatchPrinter::json).toList());
  }

  private static JsonObject json(SymmetricKey key) {
    return JsonObject.of("id", key.id()).put("hash", Hash.of(key));
  }

  private static String message(ReaderStatus card) {
    return card.failure() instanceof BatchException e ? failure(e).getMessage() : card.message();
  }

  /** Adds the option that helps to the batch's message, which cannot name command-line options. */
  static Failure failure(BatchException refusal) {
    BatchException.Remedy remedy = refusal.remedy();
    String option =
        remedy == null
            ? ""
            : switch (remedy) {
              case CONFIRM_DESTROYED -> " To confirm, add --destroyed.";
              case ADOPT -> " Or add --adopt, and this ledger takes over what the other issued.";
              case EXPLAIN_CHIP ->
                  " Run the command once with --erased %s, or else add --shared-chip-ids."
                      .formatted(refusal.card());
            };
    return new Failure(ExitCode.INPUT, refusal.getMessage() + option, refusal);
  }
}
