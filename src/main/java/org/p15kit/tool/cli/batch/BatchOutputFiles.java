package org.p15kit.tool.cli.batch;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.time.temporal.TemporalAccessor;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.Protection;
import org.p15kit.keys.model.ValidationServer;
import org.p15kit.tool.batch.Batch;
import org.p15kit.tool.batch.DeviceResult;
import org.p15kit.tool.batch.Export;
import org.p15kit.tool.batch.ExportReport;
import org.p15kit.tool.cli.console.JsonObject;
import org.p15kit.tool.cli.keyfile.ProtectionOptions;
import org.p15kit.tool.cli.options.Option;
import org.p15kit.tool.cli.options.OptionGroup;
import org.p15kit.tool.common.Failure;
import org.p15kit.tool.common.KeySource;
import org.p15kit.tool.common.OutputKind;

/** The files that a batch writes when it ends. */
final class BatchOutputFiles extends OptionGroup {
  private static final String THIS_RUN = "this-run";

  private final Option<Path> report =
      file("--report", "FILE", "Write a CSV file of where each device stands.")
          .asOutput(OutputKind.REPORT);
  private final Option<Path> issued =
      file("--issued", "FILE", "Write the issued keys for the server. Default: encrypted PSKC.")
          .asOutput(OutputKind.KEY_COPY);
  private final Option<UnaryOperator<Export>> since =
      option(
          "--issued-since",
          "WHEN",
          BatchOutputFiles::since,
          "Leave out keys that were issued earlier: this-run, a date or a time.");
  private final Option<ValidationServer> serverOption = ProtectionOptions.serverOption(this);
  private final ProtectionOptions protectionOptions = new ProtectionOptions(this);
  private @Nullable Protection protection;

  BatchOutputFiles(OptionGroup parent) {
    super(parent);
  }

  boolean isWanted() {
    return report.isGiven() || issued.isGiven();
  }

  @Nullable ValidationServer server() {
    return serverOption.orNull();
  }

  /** Checks the options before the first card, so that writing does not fail after the last. */
  void prepare() throws IOException {
    for (Option<Path> target : List.of(report, issued)) {
      if (target.isGiven()) {
        Path folder = target.get().toAbsolutePath().getParent();
        if (Files.isDirectory(target.get()) || folder == null || !Files.isWritable(folder)) {
          throw Failure.usage(target.name() + " must name a file in a folder that can be written.");
        }
      }
    }
    ValidationServer server = server();
    refuseIf(since.isGiven() && !issued.isGiven(), "--issued-since needs --issued FILE.");
    if (issued.isGiven() && server != null) {
      protection = protectionOptions.protection(server);
    } else if (issued.isGiven()) {
      protection = protectionOptions.protection();
      refuseIf(!protection.encrypts(), "--issued is encrypted. Give --out-password, not --plain.");
    }
  }

  /** Refuses an export that would overwrite keys that this package does not have. */
  void requireNoKeyLost(KeySource keys) throws IOException {
    if (protection != null) {
      invocation().outputGuard.requireNoKeyLost(protection, keys);
    }
  }

  /** Refuses keys that the server would get wrong, and returns what else it will not get. */
  List<String> checkExport(Batch batch) throws IOException {
    return issued.isGiven() || server() != null ? batch.checkExport(export()) : List.of();
  }

  /** Writes the files, adds their names to the result, and returns what to warn of. */
  List<String> write(Batch batch, JsonObject result) throws IOException {
    // Hours may have passed since the command line was checked.
    invocation().outputGuard.check();
    ValidationServer server = server();
    result.put("report", null).put("issuedKeys", null);
    result.put("server", server == null ? null : server.text());
    if (report.isGiven()) {
      batch.writeReport(report.get());
      result.put("report", report.get().toString());
    }
    if (protection == null) {
      return List.of();
    }
    ExportReport written = batch.writeIssuedKeys(issued.get(), export(), protection);
    if (written.keyCount() == 0) {
      String none = since.isGiven() ? "No key was issued in that time" : "No key is issued yet";
      return List.of(none + ", so " + issued.get() + " was not written.");
    }
    result.put("issuedKeys", issued.get().toString());
    List<String> warnings = new ArrayList<>(written.warnings());
    if (written.repeatedKeys() > 0) {
      warnings.add(written.repeatWarning() + " " + howToLeaveOutEarlierRuns(batch));
    }
    return warnings;
  }

  private Export export() {
    return since.or(UnaryOperator.identity()).apply(Export.of(server()));
  }

  private static String howToLeaveOutEarlierRuns(Batch batch) throws IOException {
    return batch
        .results(DeviceResult.State.ISSUED)
        .filter(DeviceResult::issuedInThisRun)
        .map(DeviceResult::issuedAt)
        .filter(Objects::nonNull)
        .min(Comparator.naturalOrder())
        .map(start -> "For this run's keys alone, add --status --issued-since " + start + ".")
        .orElse("If the server has some of them, leave those out with --issued-since TIME.");
  }

  private static UnaryOperator<Export> since(String text) {
    if (text.equals(THIS_RUN)) {
      return Export::ofThisRun;
    }
    try {
      Instant time = instant(text);
      return export -> export.from(time);
    } catch (DateTimeParseException e) {
      throw new IllegalArgumentException(
          THIS_RUN + ", a date such as 2026-03-02, or a time such as 2026-03-02T09:14:07Z", e);
    }
  }

  /** A date, or a time without a zone, is in the local time zone. */
  private static Instant instant(String text) {
    if (!text.contains("T")) {
      return LocalDate.parse(text).atStartOfDay(ZoneId.systemDefault()).toInstant();
    }
    TemporalAccessor time =
        DateTimeFormatter.ISO_DATE_TIME.parseBest(text, OffsetDateTime::from, LocalDateTime::from);
    return time instanceof LocalDateTime local
        ? local.atZone(ZoneId.systemDefault()).toInstant()
        : Instant.from(time);
  }
}
