package org.p15kit.tool.desktop.card;

import static org.p15kit.tool.desktop.model.DisplayText.count;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.spool.KeySpool;
import org.p15kit.pkcs15.model.KeyOutcome;
import org.p15kit.pkcs15.model.PersonaliseOptions;
import org.p15kit.pkcs15.model.Plan;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.model.Remedy;
import org.p15kit.pkcs15.model.Report;
import org.p15kit.pkcs15.selection.KeyChoice;
import org.p15kit.pkcs15.selection.KeySelection;
import org.p15kit.tool.batch.BatchException;
import org.p15kit.tool.batch.SingleCard;
import org.p15kit.tool.batch.ledger.LedgerException;
import org.p15kit.tool.common.card.KeyJob;
import org.p15kit.tool.desktop.card.PlanSheet.Risk;
import org.p15kit.tool.desktop.model.BatchStorage;
import org.p15kit.tool.desktop.model.IssuedDevices;
import org.p15kit.tool.desktop.model.OpenKeyFile;
import org.p15kit.tool.desktop.ui.Form;
import org.p15kit.tool.desktop.ui.SvgIcon;
import org.p15kit.tool.desktop.ui.TextForm;

/** Puts one device's keys on a card: choose, plan, confirm, write and report. */
final class PersonaliseWorkflow {
  private final CardTask task;
  private final OpenKeyFile file;
  private final BatchStorage storage;
  private final IssuedDevices issued;
  private PersonaliseOptions options = PersonaliseOptions.defaults();
  private SetupForm.@Nullable SetupChoice setup;

  PersonaliseWorkflow(CardTask task, OpenKeyFile file, BatchStorage storage) {
    this.task = task;
    this.file = file;
    this.storage = storage;
    this.issued = file.issued(task.isSimulated());
  }

  /** If rows are selected, the card gets the keys of the first row's device. */
  void run(int[] selected) throws IOException {
    try (KeySpool.Loan loan = file.spool().lend()) {
      String serial = task.token().isInitialised() ? task.token().serial() : null;
      personalise(serial, choose(selected, serial, loan));
    }
  }

  private void personalise(@Nullable String serial, KeySelection selection) throws IOException {
    List<SymmetricKey> keys = selection.withPinKeys();
    askForBinding(keys);
    Plan plan = serial == null ? planBlank(selection) : planInitialised(selection);

    List<Risk> risks = new ArrayList<>();
    try (SingleCard ledger = openLedger(keys, risks)) {
      String chip = ledger == null ? null : task.token().chipId().orElse(null);
      boolean interruptedBefore = ledger != null && ledger.admit(plan, chip);
      risks.addAll(risks(plan, keys, interruptedBefore));
      task.confirm(() -> PlanSheet.of(plan, keys, risks, setup != null && setup.generated()));
      if (setup != null) {
        setup.showGeneratedCodes(task);
      }
      if (ledger != null) {
        ledger.begin(plan, chip);
        keys.forEach(key -> issued.addRecorded(OpenKeyFile.deviceOf(key)));
      }
      Report report = write(plan, selection);
      if (ledger != null) {
        ledger.finish(task.token(), report);
      }
      task.setResult(() -> PlanSheet.of(report, keys));
    }
  }

  /** Returns null for a simulated card, before the first batch, or if the ledger fails to open. */
  private @Nullable SingleCard openLedger(List<SymmetricKey> keys, List<Risk> risks)
      throws IOException {
    if (task.isSimulated() || !storage.isInUse()) {
      return null;
    }
    try {
      return SingleCard.open(storage.settings(), keys);
    } catch (LedgerException | BatchException e) {
      risks.add(
          new Risk(
              e.getMessage() + " This card will not be recorded.",
              "No other card holds these keys; write them without the ledger"));
      return null;
    }
  }

  private Report write(Plan plan, KeySelection selection) throws IOException {
    return task.write(
        "Writing to card " + plan.serial(),
        () -> {
          // Recorded before writing, because a card that is pulled may hold some of the keys.
          selection.withPinKeys().forEach(key -> issued.addSingleCard(OpenKeyFile.deviceOf(key)));
          return new KeyJob(selection, options).personalise(task.token());
        });
  }

  /** Turns the selected rows into options, and returns the keys that those options choose. */
  private KeySelection choose(int[] selected, @Nullable String serial, KeySpool.Loan loan)
      throws IOException {
    if (selected.length > 0) {
      String device = file.keys().get(selected[0]).device().serial();
      options =
          device == null
              ? options.withKeys(idsWithoutDevice(selected))
              : options.withDevice(device);
    }
    KeySelection selection;
    try {
      selection = new KeyChoice(file.devices(), options).forToken(serial, loan);
    } catch (RefusedException e) {
      if (e.remedy() != Remedy.CHOOSE_DEVICE) {
        throw e;
      }
      selection =
          new KeyChoice(file.devices(), options.withDevice(askForDevice(serial)))
              .forToken(serial, loan);
    }
    if (selection.serial() != null) {
      // Another serial is allowed here, because the plan then asks for consent to it.
      options = options.withDevice(selection.serial()).withAnySerial(true);
    }
    return selection;
  }

  private List<String> idsWithoutDevice(int[] selected) {
    return IntStream.of(selected)
        .filter(position -> file.keys().get(position).device().serial() == null)
        .mapToObj(file.devices()::looseId)
        .toList();
  }

  private String askForDevice(@Nullable String serial) throws IOException {
    String next = file.devices().serials().filter(d -> !issued.contains(d)).findFirst().orElse("");
    String text =
        "The key file has keys for %s. %s To fill many cards and keep track of them, issue a batch."
            .formatted(
                count(file.devices().deviceCount(), "device"),
                serial == null
                    ? "The card takes the serial of the one that you choose."
                    : "None has this card's serial, " + serial + ".");
    return task.ask(
        () ->
            new TextForm(SvgIcon.KEY, "Which device's keys?", text, "Device", "Continue")
                .withDefault(next),
        typed -> {
          if (!file.devices().has(typed)) {
            throw new Form.Invalid("The key file has no device " + typed + ".");
          }
          return typed;
        });
  }

  private void askForBinding(List<SymmetricKey> keys) throws IOException {
    if (keys.stream().anyMatch(key -> key.device().binding() != null)) {
      String text =
          "These keys may go only to one device. Enter the identifier that yours came with.";
      options =
          options.withDeviceBinding(
              task.ask(
                  () ->
                      new TextForm(
                          SvgIcon.LOCK, "The keys are bound", text, "Device binding", "Continue")));
    }
  }

  private Plan planBlank(KeySelection selection) throws IOException {
    return task.ask(
        () -> new SetupForm(file.devices().deviceCount() == 0 ? "" : null, "Continue"),
        choice -> {
          setup = choice;
          Plan plan = new KeyJob(selection, options.withSetup(choice.setup())).plan(task.token());
          // A random serial must be the one that the plan shows.
          options = options.withSetup(choice.setup().withSerial(plan.serial()));
          return plan;
        });
  }

  private Plan planInitialised(KeySelection selection) throws IOException {
    try {
      return task.withPin(() -> new KeyJob(selection, options).plan(task.token()));
    } catch (RefusedException e) {
      if (e.remedy() != Remedy.REPLACE || options.replace()) {
        throw e;
      }
      options = options.withReplace(true);
      return planInitialised(selection);
    }
  }

  private List<Risk> risks(Plan plan, List<SymmetricKey> keys, boolean interruptedBefore) {
    List<Risk> risks = new ArrayList<>();
    if (!PlanSheet.changes(plan.keys())) {
      return risks;
    }
    String device = options.device();
    if (device != null && !device.equals(plan.serial())) {
      risks.add(
          new Risk(
              "These keys are meant for device %s, but this is card %s."
                  .formatted(device, plan.serial()),
              "Write them to this card all the same"));
    }
    if (plan.keys().stream().anyMatch(key -> key.action() == KeyOutcome.Action.REPLACE)) {
      risks.add(
          new Risk(
              "The card has a key with the same id and another secret.",
              "Destroy the card's old key"));
    }
    if (plan.keys().stream().noneMatch(key -> key.action() == KeyOutcome.Action.KEEP)
        && (interruptedBefore
            || keys.stream().anyMatch(key -> issued.contains(OpenKeyFile.deviceOf(key))))) {
      risks.add(
          new Risk(
              "You began to write these keys to a card before. They must not be on two cards.",
              "No other card holds these keys"));
    }
    return risks;
  }
}
