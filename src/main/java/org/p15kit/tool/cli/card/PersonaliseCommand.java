package org.p15kit.tool.cli.card;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.KeyPackage;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.otp.Hash;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.model.ComputedOn;
import org.p15kit.pkcs15.model.KeyOutcome;
import org.p15kit.pkcs15.model.PersonaliseOptions;
import org.p15kit.pkcs15.model.Plan;
import org.p15kit.pkcs15.model.Report;
import org.p15kit.pkcs15.model.Setup;
import org.p15kit.tool.cli.console.JsonObject;
import org.p15kit.tool.cli.console.Output;
import org.p15kit.tool.cli.keyfile.AssumeOptions;
import org.p15kit.tool.cli.keyfile.KeyFileOptions;
import org.p15kit.tool.cli.options.CliCommand;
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
    boolean mayInitialise = provision.init.isGiven() || setup.erase.isGiven();
    try (KeyPackage keys = keyFile.read();
        OpenToken open = mayInitialise ? card.openOrBlank() : card.open()) {
      Token token = open.token();
      CardLogin login = new CardLogin(card, token);
      InitPrompts prompts = new InitPrompts(token, card, setup);
      if (mayInitialise) {
        prompts.ask(provision.dryRun.isGiven());
      }
      Token.Work<PersonaliseOptions> options =
          () -> {
            Setup blank = mayInitialise ? prompts.setup(login) : null;
            return blank == null ? provision.options() : provision.options().withSetup(blank);
          };
      if (provision.dryRun.isGiven()) {
        print(keys, login.run(() -> token.plan(keys, options.run())));
      } else {
        Report report = login.run(() -> token.personalise(keys, options.run()));
        open.saveNewImage();
        print(keys, report);
      }
    }
  }

  private void print(KeyPackage keys, Report report) throws IOException {
    List<String> warnings = warnings(keys, report.warnings());
    if (out().isJson()) {
      JsonObject result = json(report.serial(), report.initialised(), warnings);
      out().json(result.put("keys", json(report.keys(), report.attributes())));
      return;
    }
    out().warnings(warnings);
    out().line((report.initialised() ? "Initialised card " : "Card ") + report.serial() + ":");
    printKeys(report.keys(), report.attributes());
  }

  private void print(KeyPackage keys, Plan plan) throws IOException {
    List<String> warnings = warnings(keys, plan.warnings());
    List<JsonObject> writes = new ArrayList<>();
    for (Plan.Write write : plan.writes()) {
      writes.add(
          JsonObject.of("file", write.file())
              .put("bytes", write.bytes())
              .put("purpose", write.purpose()));
    }
    Output out = out();
    if (out.isJson()) {
      out.json(
          json(plan.serial(), plan.initialises(), warnings)
              .put("keys", json(plan.keys(), plan.attributes()))
              .put("writes", writes)
              .put("bytesNeeded", plan.bytesNeeded())
              .put("freeBytes", plan.bytesFree()));
      return;
    }
    out.warnings(warnings);
    out.line((plan.initialises() ? "Would initialise card " : "Card ") + plan.serial() + ":");
    printKeys(plan.keys(), plan.attributes());
    out.line("");
    out.table(writes, "file:File", "bytes:Bytes", "purpose:Write");
    String free = plan.bytesFree() == null ? "" : " of " + plan.bytesFree() + " free";
    out.line("Needs " + plan.bytesNeeded() + " bytes" + free + ". Dry run: nothing was written.");
  }

  private void printKeys(List<KeyOutcome> keys, Map<String, SymmetricKey> attributes)
      throws IOException {
    boolean dryRun = provision.dryRun.isGiven();
    for (KeyOutcome key : keys) {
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
      Hash hash = hash(key, attributes);
      String codes = hash == null ? "" : ", codes by " + hash.digestName();
      out().line("  key " + key.id() + ": " + action + where + codes);
    }
  }

  private static List<String> warnings(KeyPackage keys, List<String> ofCard) {
    return Stream.concat(AssumeOptions.warnings(keys).stream(), ofCard.stream()).toList();
  }

  private JsonObject json(String serial, boolean initialised, List<String> warnings) {
    return JsonObject.of("serial", serial)
        .put("initialised", initialised)
        .put("dryRun", provision.dryRun.isGiven())
        .put("warnings", warnings);
  }

  private static List<JsonObject> json(
      List<KeyOutcome> keys, Map<String, SymmetricKey> attributes) {
    List<JsonObject> rows = new ArrayList<>();
    for (KeyOutcome key : keys) {
      rows.add(
          JsonObject.of("id", key.id())
              .put("action", key.action())
              .put("computedOn", key.computedOn())
              .put("hash", hash(key, attributes)));
    }
    return rows;
  }

  /** Returns the hash of the key on the card. For a kept key it may differ from the file's. */
  private static @Nullable Hash hash(KeyOutcome key, Map<String, SymmetricKey> attributes) {
    SymmetricKey stored = attributes.get(key.id());
    return stored == null ? null : Hash.of(stored);
  }
}
