package org.p15kit.tool.desktop.batch;

import static org.p15kit.tool.desktop.model.DisplayText.count;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.KeyFormat;
import org.p15kit.keys.model.ValidationServer;
import org.p15kit.tool.batch.BatchCounts;
import org.p15kit.tool.batch.ExportReport;
import org.p15kit.tool.common.OutputGuard;
import org.p15kit.tool.common.OutputKind;
import org.p15kit.tool.desktop.model.BatchStorage;
import org.p15kit.tool.desktop.ui.Buttons;
import org.p15kit.tool.desktop.ui.DialogTask;
import org.p15kit.tool.desktop.ui.PlainLabel;
import org.p15kit.tool.desktop.ui.Sheet;
import org.p15kit.tool.desktop.ui.SvgIcon;
import org.p15kit.tool.desktop.ui.ThemeColor;
import org.p15kit.tool.desktop.ui.Widgets;

/** Stops a batch, writes its files, and says where they are. */
record BatchCompletion(RunningBatch running, DialogTask dialog, Clock clock) {
  private static final DateTimeFormatter STAMP = DateTimeFormatter.ofPattern("yyyy-MM-dd-HHmmss");

  /** Returns how the keys are to be saved, or null if they are not. */
  ExportForm.@Nullable ExportChoice askForExport() throws IOException {
    int issued = running.batch.counts().issued();
    if (issued == 0) {
      return null;
    }
    int earlier = issued - running.batch.issuedInThisRun();
    return dialog.ask(() -> new ExportForm(running.request.server(), earlier)).orElse(null);
  }

  void finish(ExportForm.@Nullable ExportChoice export) throws IOException {
    dialog.showProgress(SvgIcon.BATCH, "Finishing the batch", "Leave the cards in their readers.");
    running.batch.stop();
    String stamp = STAMP.format(LocalDateTime.ofInstant(clock.instant(), ZoneId.systemDefault()));
    Map<Path, String> files = new LinkedHashMap<>();
    List<String> warnings = new ArrayList<>();

    Path report = running.folder.resolve("report-" + stamp + ".csv");
    guard("the report", report, OutputKind.REPORT);
    running.batch.writeReport(report);
    files.put(report, "Which device went to which card");
    BatchCounts counts = running.batch.counts();
    if (export != null) {
      ValidationServer server = running.request.server();
      String extension = server == null ? KeyFormat.PSKC.text() : server.extension();
      Path keys = running.folder.resolve("issued-keys-" + stamp + "." + extension);
      ExportReport written = save(export, keys);
      if (written.keyCount() == 0) {
        warnings.add("This run issued no card, so no keys were saved.");
      } else {
        files.put(keys, purpose(server));
      }
      warnings.addAll(written.warnings());
      if (written.repeatedKeys() > 0) {
        warnings.add(written.repeatWarning());
      }
    }
    if (running.request.blankCards()) {
      files.put(
          BatchStorage.letters(running.folder),
          "The cards' generated codes, not encrypted: keep it safe");
    }
    if (counts.unfinished() > 0) {
      warnings.add(
          "Unfinished: %s. Start the batch again and insert the same cards."
              .formatted(count(counts.unfinished(), "card")));
    }
    if (counts.skipped() > 0) {
      warnings.add(
          "Skipped: %s. The report says why.".formatted(count(counts.skipped(), "device")));
    }
    dialog.setResult(() -> summary(counts, files).addWarnings(warnings));
  }

  private ExportReport save(ExportForm.ExportChoice answer, Path file) throws IOException {
    OutputGuard guard = guard("the issued keys", file, OutputKind.KEY_COPY);
    guard.requireNoKeyLost(answer.protection(), running.file.spool()::forEach);
    ExportReport written =
        running.batch.writeIssuedKeys(file, answer.export(), answer.protection());
    guard.markWritten();
    return written;
  }

  private OutputGuard guard(String role, Path file, OutputKind kind) throws IOException {
    return new OutputGuard()
        .reads("the key file", running.file.path())
        .writes(role, file, kind)
        .check();
  }

  private static String purpose(@Nullable ValidationServer server) {
    if (server == null) {
      return "For the validation server, encrypted under your password";
    }
    String protection = server.canEncrypt() ? "encrypted under your password" : "not encrypted";
    return "For %s, %s".formatted(server.displayName(), protection);
  }

  private Sheet summary(BatchCounts counts, Map<Path, String> files) {
    String title = "%s done, %,d left".formatted(count(counts.issued(), "card"), counts.left());
    Sheet sheet = Sheet.success(title).addText("These files are in " + running.folder);
    files.forEach(
        (file, purpose) ->
            sheet.addContent(
                Widgets.listItem(
                    SvgIcon.DOCUMENT.badge(34, ThemeColor.MUTED),
                    PlainLabel.strong(String.valueOf(file.getFileName())),
                    PlainLabel.caption(purpose))));
    ValidationServer server = running.request.server();
    if (server != null) {
      sheet.addText(server.uploadInstructions());
    }
    var copy = Buttons.copy(running.folder::toString);
    copy.setText("Copy the folder's path");
    return sheet.addButton(copy);
  }
}
