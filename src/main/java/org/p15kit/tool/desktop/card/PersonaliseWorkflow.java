package org.p15kit.tool.desktop.card;

import static org.p15kit.tool.desktop.model.DisplayText.count;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.pkcs15.model.KeyIds;
import org.p15kit.pkcs15.model.KeyOutcome;
import org.p15kit.pkcs15.model.PersonaliseOptions;
import org.p15kit.pkcs15.model.Plan;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.model.Remedy;
import org.p15kit.pkcs15.model.Report;
import org.p15kit.pkcs15.selection.KeySelection;
import org.p15kit.tool.batch.BatchException;
import org.p15kit.tool.batch.SingleCard;
import org.p15kit.tool.batch.ledger.LedgerException;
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
  void run(List<SymmetricKey> selected) throws IOException {
    String serial = task.token().isInitialised() ? task.token().serial() : null;
    List<SymmetricKey> keys = choose(selected, serial);
    askForBinding(keys);
    Plan plan = serial == null ? planBlank() : planInitialised();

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
      Report report = write(plan, keys);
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

  private Report write(Plan plan, List<SymmetricKey> keys) throws IOException {
    return task.write(
        "Writing to card " + plan.serial(),
        () -> {
          // Recorded before writing, because a card that is pulled may hold some of the keys.
          keys.forEach(key -> issued.addSingleCard(OpenKeyFile.deviceOf(key)));
          return task.token().personalise(file.content(), options);
        });
  }

  /** Turns the selected rows into options, and returns the keys that those options choose. */
  private List<SymmetricKey> choose(List<SymmetricKey> selected, @Nullable String serial)
      throws IOException {
    if (!selected.isEmpty()) {
      String device = selected.get(0).device().serial();
      options =
          device == null
              ? options.withKeys(idsWithoutDevice(selected))
              : options.withDevice(device);
    }
    KeySelection selection;
    try {
      selection = KeySelection.forToken(file.keys(), options, serial);
    } catch (RefusedException e) {
      if (e.remedy() != Remedy.CHOOSE_DEVICE) {
        throw e;
      }
      selection =
          KeySelection.forToken(file.keys(), options.withDevice(askForDevice(serial)), serial);
    }
    if (selection.serial() != null) {
      // Another serial is allowed here, because the plan then asks for consent to it.
      options = options.withDevice(selection.serial()).withAnySerial(true);
    }
    return selection.withPinKeys();
  }

  /**
   * Returns the ids of the selected keys that name no device. A key without an id gets one from its
   * position in the whole file.
   */
  private List<String> idsWithoutDevice(List<SymmetricKey> selected) {
    Set<SymmetricKey> rows = Collections.newSetFromMap(new IdentityHashMap<>());
    selected.stream().filter(key -> key.device().serial() == null).forEach(rows::add);
    List<SymmetricKey> named = KeyIds.assign(file.keys());
    return IntStream.range(0, named.size())
        .filter(at -> rows.contains(file.keys().get(at)))
        .mapToObj(at -> Objects.requireNonNull(named.get(at).id()))
        .toList();
  }

  private String askForDevice(@Nullable String serial) throws IOException {
    String next = file.devices().stream().filter(d -> !issued.contains(d)).findFirst().orElse("");
    String text =
        "The key file has keys for %s. %s To fill many cards and keep track of them, issue a batch."
            .formatted(
                count(file.devices().size(), "device"),
                serial == null
                    ? "The card takes the serial of the one that you choose."
                    : "None has this card's serial, " + serial + ".");
    return task.ask(
        () ->
            new TextForm(SvgIcon.KEY, "Which device's keys?", text, "Device", "Continue")
                .withDefault(next),
        typed -> {
          if (!file.devices().contains(typed)) {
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

  private Plan planBlank() throws IOException {
    return task.ask(
        () -> new SetupForm(file.devices().isEmpty() ? "" : null, "Continue"),
        choice -> {
          setup = choice;
          Plan plan = task.token().plan(file.content(), options.withSetup(choice.setup()));
          // A random serial must be the one that the plan shows.
          options = options.withSetup(choice.setup().withSerial(plan.serial()));
          return plan;
        });
  }

  private Plan planInitialised() throws IOException {
    try {
      return task.withPin(() -> task.token().plan(file.content(), options));
    } catch (RefusedException e) {
      if (e.remedy() != Remedy.REPLACE || options.replace()) {
        throw e;
      }
      options = options.withReplace(true);
      return planInitialised();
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
