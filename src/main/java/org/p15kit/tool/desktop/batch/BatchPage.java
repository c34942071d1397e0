package org.p15kit.tool.desktop.batch;

import static javax.swing.SwingUtilities.invokeLater;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.p15kit.tool.batch.Export;
import org.p15kit.tool.batch.ReaderStatus;
import org.p15kit.tool.common.ScratchFolder;
import org.p15kit.tool.desktop.keys.KeyFileActions;
import org.p15kit.tool.desktop.model.BatchStorage;
import org.p15kit.tool.desktop.model.CardState;
import org.p15kit.tool.desktop.model.DesktopModel;
import org.p15kit.tool.desktop.model.OpenKeyFile;
import org.p15kit.tool.desktop.model.ReaderModel;
import org.p15kit.tool.desktop.model.Simulator;
import org.p15kit.tool.desktop.ui.DialogTask;
import org.p15kit.tool.desktop.ui.FittedScrollPane;
import org.p15kit.tool.desktop.ui.MigPanel;
import org.p15kit.tool.desktop.ui.Sheet;
import org.p15kit.tool.desktop.ui.SvgIcon;
import org.p15kit.tool.desktop.ui.Widgets;

/** Takes the operator through a batch: the key file, the choices, the cards and the results. */
public final class BatchPage extends MigPanel {
  private final DesktopModel model;
  private final KeyFileActions files;
  private @Nullable ScratchFolder scratch;
  private Runnable refreshView = () -> {};
  private volatile @Nullable RunningBatch running;

  public BatchPage(KeyFileActions files) {
    super(0);
    this.model = files.model();
    this.files = files;
    model.changed.watch(model::keyFile, this::showSettings);
    model.changed.subscribe(() -> refreshView.run());
  }

  /** Ends any batch once its cards are done. It waits, so it is not for the event thread. */
  public void close() {
    closeBatch();
    deleteRehearsalFolder();
  }

  private void showSettings() {
    OpenKeyFile file = model.keyFile();
    if (file == null) {
      refreshView = () -> {};
      String text =
          "Each card that you insert gets one device's keys, in as many readers as you have."
              + " First open the key file.";
      clear()
          .grow(Widgets.placeholder(SvgIcon.BATCH, "Issue a box of cards", text, files.buttons()));
    } else {
      BatchSettingsView view =
          new BatchSettingsView(model, file, request -> confirm(file, request));
      refreshView = view::refresh;
      clear().grow(new FittedScrollPane(view));
    }
  }

  private void confirm(OpenKeyFile file, BatchRequest request) {
    if (request.isRehearsal()) {
      prepareSimulators(request);
      start(file, request);
      return;
    }
    Sheet question =
        new Sheet(SvgIcon.BATCH, "Start writing cards?")
            .addText(
                "From now on, each card in any reader gets keys from %s without another question. Take out those that are not part of the batch."
                    .formatted(file.name()))
            .confirmWith("Start writing");
    String hashes = ReaderStatus.names(file.hashes());
    if (!hashes.isEmpty()) {
      question.addText("The codes will use " + hashes + ".");
    }
    files.sheets().confirm(question, () -> start(file, request), request::wipe);
  }

  /** Adds a simulated reader if there is none, and removes cards that are not for the batch. */
  private void prepareSimulators(BatchRequest request) {
    if (model.readerModels().stream().allMatch(reader -> reader.simulator() == null)) {
      model.addSimulator();
    }
    for (ReaderModel reader : model.readerModels()) {
      Simulator simulator = reader.simulator();
      if (simulator != null && request.blankCards() && reader.state() instanceof CardState.Ready) {
        simulator.pull();
      }
    }
  }

  private void start(OpenKeyFile file, BatchRequest request) {
    CompletableFuture<Void> readersFree = model.beginBatch();
    DialogTask.start(
        files.sheets(),
        RemedyHints.explain("The batch did not start"),
        dialog -> {
          boolean watching = false;
          try {
            dialog.showProgress(
                SvgIcon.BATCH, "Starting the batch", "Looking up the keys in the ledger…");
            readersFree.join();
            BatchStorage storage = request.storage();
            Path folder =
                storage == null ? rehearsalFolder() : Files.createDirectories(storage.folder());
            RunningBatch opened = new RunningBatch(file, request, folder);
            running = opened;
            confirmWarnings(opened, dialog);
            opened.watch(model);
            invokeLater(() -> showProgress(opened));
            watching = true;
          } finally {
            if (!watching) {
              closeBatch();
              request.wipe();
            }
          }
        });
  }

  /** Warns of cards that the ledger may lack, and of key attributes that the server would lose. */
  private static void confirmWarnings(RunningBatch opened, DialogTask dialog) throws IOException {
    List<String> warnings = opened.batch.warnings();
    if (!warnings.isEmpty()) {
      dialog.confirm(
          () ->
              Sheet.warning("The ledger may not know every card")
                  .addWarnings(warnings)
                  .confirmWith("Start anyway"));
    }
    // This refuses keys that the server would get wrong.
    List<String> losses = opened.batch.checkExport(Export.of(opened.request.server()));
    if (!losses.isEmpty()) {
      dialog.confirm(
          () ->
              new Sheet(SvgIcon.BATCH, "The server will not get everything")
                  .addText("No card has been written yet.")
                  .addWarnings(losses)
                  .confirmWith("Start anyway"));
    }
  }

  private void showProgress(RunningBatch opened) {
    var corrections = new LedgerCorrections(opened.batch, files.sheets());
    var view = new BatchProgressView(model, opened, corrections, () -> finish(opened));
    refreshView = view::refresh;
    clear().grow(new FittedScrollPane(view));
  }

  private void finish(RunningBatch ending) {
    DialogTask.start(
        files.sheets(),
        RemedyHints.explain("The batch ended without its files"),
        dialog -> {
          BatchCompletion completion = new BatchCompletion(ending, dialog, model.clock);
          ExportForm.ExportChoice export = completion.askForExport();
          try {
            completion.finish(export);
          } finally {
            closeBatch();
            invokeLater(this::showSettings);
          }
        });
  }

  private void closeBatch() {
    RunningBatch last = running;
    running = null;
    if (last != null) {
      last.close();
    }
    invokeLater(model::endBatch);
  }

  /** Returns the temporary folder that this window's rehearsals share. */
  private synchronized Path rehearsalFolder() throws IOException {
    if (scratch == null) {
      scratch = ScratchFolder.create(ScratchFolder.systemParent());
    }
    return scratch.path();
  }

  private synchronized void deleteRehearsalFolder() {
    try (ScratchFolder closing = scratch) {
      scratch = null;
    } catch (IOException e) {
      // The next run removes what is left.
    }
  }
}
