package org.p15kit.tool.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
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
import org.p15kit.tool.common.ExitCode;
import org.p15kit.tool.common.OpenToken;

/** {@code p15 personalise}. */
final class PersonaliseCommand implements Command {
  private final CardAccess card;
  private final ProvisionOptions provision;
  private final SetupOptions setup;
  private final KeyFileOptions keyFile;

  PersonaliseCommand(Syntax syntax) {
    syntax.describe(
        "The file is verified, and policy and space are checked, before the first write. Keys that"
            + " the card has already are left alone, so run it again if the card was pulled."
            + " A blank card takes the serial of the package's device. Also spelt personalize.");
    syntax.examples(
        "p15 personalise keys.pskc --card sim:demo.card --init --pin pass:123456",
        "p15 personalise vendor.xml --password file:password.txt --device 000123 --dry-run");
    card = new CardAccess(syntax);
    provision = new ProvisionOptions(syntax);
    setup = new SetupOptions(syntax, card.pins);
    keyFile = new KeyFileOptions(syntax);
  }

  @Override
  public ExitCode run(Invocation io) throws IOException {
    boolean mayInitialise = provision.init.isGiven() || setup.erase.isGiven();
    try (KeyPackage keys = keyFile.read(io);
        OpenToken open = mayInitialise ? card.openOrBlank(io) : card.open(io)) {
      Token token = open.token();
      Login login = card.login(io, token);
      Initialiser initialiser = new Initialiser(io, token, card, setup);
      if (mayInitialise) {
        initialiser.ask(provision.dryRun.isGiven());
      }
      Token.Work<PersonaliseOptions> options =
          () -> {
            Setup blank = mayInitialise ? initialiser.setup(login) : null;
            return blank == null ? provision.options() : provision.options().withSetup(blank);
          };
      if (provision.dryRun.isGiven()) {
        print(io.out(), keys, login.run(() -> token.plan(keys, options.run())));
      } else {
        Report report = login.run(() -> token.personalise(keys, options.run()));
        open.keep();
        print(io.out(), keys, report);
      }
    }
    return ExitCode.DONE;
  }

  private static void print(Output out, KeyPackage keys, Report report) throws IOException {
    List<String> warnings = warnings(keys, report.warnings());
    if (out.isJson()) {
      out.json(
          fields(
              report.serial(),
              report.initialised(),
              false,
              report.keys(),
              report.attributes(),
              warnings));
      return;
    }
    out.warnings(warnings);
    out.line((report.initialised() ? "Initialised card " : "Card ") + report.serial() + ":");
    for (KeyOutcome key : report.keys()) {
      out.line(
          describe(
              key,
              report.attributes(),
              "added and verified",
              "replaced and verified",
              "attributes updated"));
    }
  }

  private static void print(Output out, KeyPackage keys, Plan plan) throws IOException {
    List<String> warnings = warnings(keys, plan.warnings());
    List<Fields> writes = new ArrayList<>();
    for (Plan.Write write : plan.writes()) {
      writes.add(
          Fields.of("file", write.file())
              .and("bytes", write.bytes())
              .and("purpose", write.purpose()));
    }
    if (out.isJson()) {
      out.json(
          fields(plan.serial(), plan.initialises(), true, plan.keys(), plan.attributes(), warnings)
              .and("writes", writes)
              .and("bytesNeeded", plan.bytesNeeded())
              .and("freeBytes", plan.bytesFree()));
      return;
    }
    out.warnings(warnings);
    out.line((plan.initialises() ? "Would initialise card " : "Card ") + plan.serial() + ":");
    for (KeyOutcome key : plan.keys()) {
      out.line(
          describe(
              key, plan.attributes(), "would be added", "would be replaced", "would be updated"));
    }
    out.line("");
    new Table("file:File", "bytes:Bytes", "purpose:Write").print(out, writes);
    String free = plan.bytesFree() == null ? "" : " of " + plan.bytesFree() + " free";
    out.line("Needs " + plan.bytesNeeded() + " bytes" + free + ". Dry run: nothing was written.");
  }

  private static List<String> warnings(KeyPackage keys, List<String> ofCard) {
    List<String> all = new ArrayList<>(AssumeOptions.warnings(keys));
    all.addAll(ofCard);
    return all;
  }

  private static Fields fields(
      String serial,
      boolean blank,
      boolean dryRun,
      List<KeyOutcome> keys,
      Map<String, SymmetricKey> attributes,
      List<String> warnings) {
    List<Fields> rows = new ArrayList<>();
    for (KeyOutcome key : keys) {
      rows.add(
          Fields.of("id", key.id())
              .and("action", key.action())
              .and("computedOn", key.computedOn())
              .and("hash", hash(key, attributes)));
    }
    return Fields.of("serial", serial)
        .and("initialised", blank)
        .and("dryRun", dryRun)
        .and("warnings", warnings)
        .and("keys", rows);
  }

  private static String describe(
      KeyOutcome key,
      Map<String, SymmetricKey> attributes,
      String add,
      String replace,
      String update) {
    String action =
        switch (key.action()) {
          case ADD -> add;
          case REPLACE -> replace;
          case UPDATE -> update;
          case KEEP -> "already on the card, left alone";
          case PIN -> "the PIN of another key";
        };
    ComputedOn place = key.computedOn();
    String where = place == null ? "" : " (computed on the " + Syntax.word(place) + ")";
    Hash hash = hash(key, attributes);
    String codes = hash == null ? "" : ", codes by " + hash.digestName();
    return "  key " + key.id() + ": " + action + where + codes;
  }

  /** Returns the hash of the key as the card has it, which for a kept key is not the file's. */
  private static @Nullable Hash hash(KeyOutcome key, Map<String, SymmetricKey> attributes) {
    SymmetricKey held = attributes.get(key.id());
    return held == null ? null : Hash.of(held);
  }
}
