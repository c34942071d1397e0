package org.p15kit.tool.cli.card;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.io.function.IOBiFunction;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.input.SpooledFile;
import org.p15kit.keys.model.ReadReport;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.otp.Hash;
import org.p15kit.keys.spool.KeySpool;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.model.ComputedOn;
import org.p15kit.pkcs15.model.KeyOutcome;
import org.p15kit.pkcs15.model.PersonaliseOptions;
import org.p15kit.pkcs15.model.Plan;
import org.p15kit.pkcs15.model.Report;
import org.p15kit.pkcs15.model.Setup;
import org.p15kit.pkcs15.selection.DeviceIndex;
import org.p15kit.pkcs15.selection.KeyChoice;
import org.p15kit.tool.cli.console.JsonObject;
import org.p15kit.tool.cli.console.Output;
import org.p15kit.tool.cli.keyfile.AssumeOptions;
import org.p15kit.tool.cli.keyfile.KeyFileOptions;
import org.p15kit.tool.cli.options.CliCommand;
import org.p15kit.tool.common.card.KeyJob;
import org.p15kit.tool.common.card.OpenToken;

/** {@code p15 personalise}. */
public final class PersonaliseCommand extends CliCommand {
  private final CardAccess card = new CardAccess(this);
  private final ProvisionOptions provision = new ProvisionOptions(this);
  private final SetupOptions setup = new SetupOptions(this, card.pins);
  private final KeyFileOptions keyFile = new KeyFileOptions(this);

  public PersonaliseCommand() {
    describe(
        "The file is verified, and policy and space are checked, before the first write. Keys that"
            + " the card has already are left alone, so run it again if the card was pulled."
            + " A blank card takes the serial of the package's device. Also spelt personalize.");
    examples(
        "p15 personalise keys.pskc --card sim:demo.card --init --pin pass:123456",
        "p15 personalise vendor.xml --password file:password.txt --device 000123 --dry-run");
  }

  @Override
  protected void run() throws IOException {
    try (SpooledFile file = keyFile.read();
        KeySpool.Loan loan = file.keys().lend()) {
      DeviceIndex devices = new DeviceIndex(file.keys().attributes());
      KeyChoice choice = new KeyChoice(devices, provision.options());
      personalise(file.report(), (token, blank) -> job(token, blank, choice, devices, loan));
    }
  }

  private void personalise(ReadReport file, IOBiFunction<Token, @Nullable Setup, KeyJob> jobFor)
      throws IOException {
    boolean mayInitialise = provision.init.isGiven() || setup.erase.isGiven();
    try (OpenToken open = mayInitialise ? card.openOrBlank() : card.open()) {
      Token token = open.token();
      CardLogin login = new CardLogin(card, token);
      InitPrompts prompts = new InitPrompts(token, card, setup);
      if (mayInitialise) {
        prompts.ask(provision.dryRun.isGiven());
      }
      Token.Work<KeyJob> job =
          () -> jobFor.apply(token, mayInitialise ? prompts.setup(login) : null);
      if (provision.dryRun.isGiven()) {
        printPlan(file, login.run(() -> job.run().plan(token)));
      } else {
        Report report = login.run(() -> job.run().personalise(token));
        open.saveNewImage();
        out().json(printKeys(file, report));
      }
    }
  }

  /** Selects the token's keys. There is a setup only if the token is to be initialised. */
  private KeyJob job(
      Token token, @Nullable Setup blank, KeyChoice choice, DeviceIndex devices, KeySpool.Loan loan)
      throws IOException {
    PersonaliseOptions options =
        blank == null ? provision.options() : provision.options().withSetup(blank);
    if (!choice.dependsOnToken()) {
      return new KeyJob(choice.forToken(null, loan), options);
    }
    String serial = blank == null ? devices.spelling(token.serial()) : blank.serial();
    // The token must confirm the match: only it knows whether its serial is hex, of either case.
    return new KeyJob(choice.forToken(serial, loan), options.withAnySerial(false));
  }

  private void printPlan(ReadReport file, Plan plan) throws IOException {
    Report expected =
        new Report(
            plan.serial(), plan.initialises(), plan.keys(), plan.warnings(), plan.attributes());
    List<JsonObject> writes = plan.writes().stream().map(PersonaliseCommand::json).toList();
    Output out = out();
    out.json(
        printKeys(file, expected)
            .put("writes", writes)
            .put("bytesNeeded", plan.bytesNeeded())
            .put("freeBytes", plan.bytesFree()));
    out.line("");
    out.table(writes, "file:File", "bytes:Bytes", "purpose:Write");
    String free = plan.bytesFree() == null ? "" : " of " + plan.bytesFree() + " free";
    out.line("Needs " + plan.bytesNeeded() + " bytes" + free + ". Dry run: nothing was written.");
  }

  /** Prints the text result of what became of each key, and returns the same for JSON. */
  private JsonObject printKeys(ReadReport file, Report report) throws IOException {
    boolean dryRun = provision.dryRun.isGiven();
    List<String> warnings = new ArrayList<>(AssumeOptions.warnings(file));
    warnings.addAll(report.warnings());
    out().warnings(warnings);
    String initialised = dryRun ? "Would initialise card " : "Initialised card ";
    out().line((report.initialised() ? initialised : "Card ") + report.serial() + ":");
    List<JsonObject> rows = new ArrayList<>();
    for (KeyOutcome key : report.keys()) {
      // The hash of a key that is kept may differ from the file's.
      SymmetricKey stored = report.attributes().get(key.id());
      rows.add(printKey(key, stored == null ? null : Hash.of(stored), dryRun));
    }
    return JsonObject.of("serial", report.serial())
        .put("initialised", report.initialised())
        .put("dryRun", dryRun)
        .put("warnings", warnings)
        .put("keys", rows);
  }

  private JsonObject printKey(KeyOutcome key, @Nullable Hash hash, boolean dryRun)
      throws IOException {
    String action =
        switch (key.action()) {
          case ADD -> dryRun ? "would be added" : "added and verified";
          case REPLACE -> dryRun ? "would be replaced" : "replaced and verified";
          case UPDATE -> dryRun ? "would be updated" : "attributes updated";
          case KEEP -> "already on the card, left alone";
          case PIN -> "the PIN of another key";
        };
    ComputedOn place = key.computedOn();
    String where = place == null ? "" : " (computed on the " + Output.word(place) + ")";
    String codes = hash == null ? "" : ", codes by " + hash.digestName();
    out().line("  key " + key.id() + ": " + action + where + codes);
    return JsonObject.of("id", key.id())
        .put("action", key.action())
        .put("computedOn", place)
        .put("hash", hash);
  }

  private static JsonObject json(Plan.Write write) {
    return JsonObject.of("file", write.file())
        .put("bytes", write.bytes())
        .put("purpose", write.purpose());
  }
}
