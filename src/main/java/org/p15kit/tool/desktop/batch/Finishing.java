package org.p15kit.tool.desktop.batch;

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
import org.p15kit.tool.desktop.model.Records;
import org.p15kit.tool.desktop.ui.Buttons;
import org.p15kit.tool.desktop.ui.Conversation;
import org.p15kit.tool.desktop.ui.Glyph;
import org.p15kit.tool.desktop.ui.Parts;
import org.p15kit.tool.desktop.ui.Sheet;
import org.p15kit.tool.desktop.ui.Text;
import org.p15kit.tool.desktop.ui.Tone;

/** Stops a batch, writes its files, and says where they are. */
record Finishing(Run run, Conversation talk, Clock clock) {
  private static final DateTimeFormatter STAMP = DateTimeFormatter.ofPattern("yyyy-MM-dd-HHmmss");

  /** Returns how the keys are to be saved, or null if they are not. */
  ExportForm.@Nullable Answer askForExport() throws IOException {
    int issued = run.batch.counts().issued();
    if (issued == 0) {
      return null;
    }
    int earlier = issued - run.batch.issuedInThisRun();
    return talk.ask(() -> new ExportForm(run.order.server, earlier)).orElse(null);
  }

  void run(ExportForm.@Nullable Answer export) throws IOException {
    talk.working(Glyph.BATCH, "Finishing the batch", "Leave the cards in their readers.");
    run.batch.stop();
    String stamp = STAMP.format(LocalDateTime.ofInstant(clock.instant(), ZoneId.systemDefault()));
    Map<Path, String> files = new LinkedHashMap<>();
    List<String> warnings = new ArrayList<>();

    Path report = run.folder.resolve("report-" + stamp + ".csv");
    guard("the report", report, OutputKind.REPORT);
    run.batch.writeReport(report);
    files.put(report, "Which device went to which card");
    BatchCounts counts = run.batch.counts();
    if (export != null) {
      ValidationServer server = run.order.server;
      String extension = server == null ? KeyFormat.PSKC.text() : server.extension();
      Path keys = run.folder.resolve("issued-keys-" + stamp + "." + extension);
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
    if (run.order.isForBlankCards()) {
      files.put(
          Records.letters(run.folder), "The cards' generated codes, not encrypted: keep it safe");
    }
    if (counts.unfinished() > 0) {
      warnings.add(
          "Unfinished: %s. Start the batch again and insert the same cards."
              .formatted(Text.count(counts.unfinished(), "card")));
    }
    if (counts.skipped() > 0) {
      warnings.add(
          "Skipped: %s. The report says why.".formatted(Text.count(counts.skipped(), "device")));
    }
    talk.conclude(() -> summary(counts, files).warn(warnings));
  }

  private ExportReport save(ExportForm.Answer answer, Path file) throws IOException {
    OutputGuard guard = guard("the issued keys", file, OutputKind.KEY_COPY);
    guard.requireNoKeyLost(answer.protection(), run.file.keys()::forEach);
    ExportReport written = run.batch.writeIssuedKeys(file, answer.export(), answer.protection());
    guard.markWritten();
    return written;
  }

  private OutputGuard guard(String role, Path file, OutputKind kind) throws IOException {
    return new OutputGuard()
        .reads("the key file", run.file.path())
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
    String title =
        "%s done, %,d left".formatted(Text.count(counts.issued(), "card"), counts.left());
    Sheet sheet =
        new Sheet(Glyph.TICK, Tone.SUCCESS, title).say("These files are in " + run.folder);
    files.forEach(
        (file, purpose) ->
            sheet.put(
                Parts.entry(
                    Glyph.DOCUMENT.badge(34, Tone.MUTED),
                    Text.strong(String.valueOf(file.getFileName())),
                    Text.caption(purpose))));
    ValidationServer server = run.order.server;
    if (server != null) {
      sheet.say(server.uploadInstructions());
    }
    var copy = Buttons.copy(run.folder::toString);
    copy.setText("Copy the folder's path");
    return sheet.extra(copy);
  }
}
