package org.p15kit.tool.desktop.batch;

import static javax.swing.SwingUtilities.invokeLater;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.p15kit.tool.batch.Export;
import org.p15kit.tool.batch.ReaderStatus;
import org.p15kit.tool.common.Failure;
import org.p15kit.tool.desktop.keys.KeyFileActions;
import org.p15kit.tool.desktop.model.CardState;
import org.p15kit.tool.desktop.model.Desk;
import org.p15kit.tool.desktop.model.KeyFile;
import org.p15kit.tool.desktop.model.Simulator;
import org.p15kit.tool.desktop.model.Slot;
import org.p15kit.tool.desktop.model.Workers;
import org.p15kit.tool.desktop.ui.Conversation;
import org.p15kit.tool.desktop.ui.Glyph;
import org.p15kit.tool.desktop.ui.Pane;
import org.p15kit.tool.desktop.ui.Parts;
import org.p15kit.tool.desktop.ui.Scroller;
import org.p15kit.tool.desktop.ui.Sheet;
import org.p15kit.tool.desktop.ui.Tone;

/** Takes the operator through a batch: the key file, the choices, the cards and the results. */
public final class BatchPage extends Pane {
  private final Desk desk;
  private final KeyFileActions files;
  private final Scratch rehearsals = new Scratch();
  private @Nullable KeyFile shown;
  private Runnable refreshView = () -> {};
  private volatile @Nullable Run run;

  public BatchPage(KeyFileActions files) {
    super(0);
    this.desk = files.desk();
    this.files = files;
    showChoices();
    desk.changed.follow(
        () -> {
          if (!Objects.equals(shown, desk.keyFile())) {
            showChoices();
          }
          refreshView.run();
        });
  }

  /** Ends any batch once its cards are done. It waits, so it is not for the event thread. */
  public void close() {
    Run last = run;
    if (last != null) {
      last.close();
    }
    rehearsals.delete();
  }

  private void showChoices() {
    KeyFile file = desk.keyFile();
    shown = file;
    if (file == null) {
      refreshView = () -> {};
      String text =
          "Each card that you insert gets one device's keys, in as many readers as you have."
              + " First open the key file.";
      clear()
          .grow(
              Parts.empty(Glyph.BATCH, Tone.ACCENT, "Issue a box of cards", text, files.buttons()));
    } else {
      OrderView view = new OrderView(desk, file, order -> confirm(file, order));
      refreshView = view::refresh;
      clear().grow(new Scroller(view));
    }
  }

  private void confirm(KeyFile file, Order order) {
    if (order.isRehearsal()) {
      prepareSimulators(order);
      start(file, order);
      return;
    }
    Sheet question =
        new Sheet(Glyph.BATCH, Tone.ACCENT, "Start writing cards?")
            .say(
                "From now on, each card in any reader gets keys from %s without another question. Take out those that are not part of the batch."
                    .formatted(file.name()))
            .asks("Start writing");
    String hashes = ReaderStatus.hashesOf(file.keys());
    if (!hashes.isEmpty()) {
      question.say("The codes will use " + hashes + ".");
    }
    files.sheets().ask(question, () -> start(file, order), order::wipe);
  }

  /** Sees to it that there is a simulator, and takes out cards that are no part of the box. */
  private void prepareSimulators(Order order) {
    if (desk.slots().stream().allMatch(slot -> slot.simulator() == null)) {
      desk.addSimulator();
    }
    for (Slot slot : desk.slots()) {
      Simulator simulator = slot.simulator();
      if (simulator != null && order.isForBlankCards() && slot.state() instanceof CardState.Ready) {
        simulator.pull();
      }
    }
  }

  private void start(KeyFile file, Order order) {
    CompletableFuture<Void> readersFree = desk.lend();
    converse(
        "The batch did not start",
        talk -> {
          boolean started = false;
          try {
            readersFree.join();
            Path folder =
                order.folder == null ? rehearsals.folder() : Files.createDirectories(order.folder);
            Run opened = new Run(file, order, folder);
            run = opened;
            confirmLedger(opened, talk);
            confirmLosses(opened, talk);
            opened.watch(desk);
            invokeLater(() -> showRun(opened));
            started = true;
          } finally {
            if (!started) {
              end();
              order.wipe();
            }
          }
        });
  }

  private static void confirmLedger(Run opened, Conversation talk) throws IOException {
    List<String> warnings = opened.batch.warnings();
    if (!warnings.isEmpty()) {
      talk.confirm(
          () ->
              new Sheet(Glyph.ALERT, Tone.WARNING, "The ledger may not know every card")
                  .warn(warnings)
                  .asks("Start anyway"));
    }
  }

  /** Refuses keys that the server would get wrong, and names what else it will not get. */
  private static void confirmLosses(Run opened, Conversation talk) throws IOException {
    List<String> losses = opened.batch.checkExport(Export.of(opened.order.server));
    if (!losses.isEmpty()) {
      talk.confirm(
          () ->
              new Sheet(Glyph.BATCH, Tone.ACCENT, "The server will not get everything")
                  .say("No card has been written yet.")
                  .warn(losses)
                  .asks("Start anyway"));
    }
  }

  private void showRun(Run opened) {
    Runnable review =
        () -> converse("The keys were not freed", talk -> Voiding.run(opened.batch, talk));
    Consumer<String> erased =
        serial ->
            converse("Nothing was recorded", talk -> Voiding.erased(opened.batch, serial, talk));
    RunView view = new RunView(desk, opened, review, erased, () -> finish(opened));
    refreshView = view::refresh;
    clear().grow(new Scroller(view));
  }

  private void finish(Run ending) {
    converse(
        "The batch ended without its files",
        talk -> {
          Finishing finishing = new Finishing(ending, talk, desk.clock);
          ExportForm.Answer export = finishing.askForExport();
          try {
            finishing.run(export);
          } finally {
            end();
            invokeLater(this::showChoices);
          }
        });
  }

  private void end() {
    Run last = run;
    run = null;
    if (last != null) {
      last.close();
    }
    invokeLater(desk::takeBack);
  }

  private interface Script {
    void run(Conversation talk) throws IOException;
  }

  private void converse(String failureTitle, Script script) {
    Conversation talk = new Conversation(files.sheets());
    talk.start(
        Workers.FILES,
        failure ->
            Sheet.failure(failureTitle, Advice.add(Failure.of(failure).getMessage(), failure)),
        () -> script.run(talk));
  }
}
