package org.p15kit.tool.desktop.card;

import static org.p15kit.tool.desktop.model.DisplayText.count;

import java.io.IOException;
import java.util.List;
import org.apache.commons.io.function.IOConsumer;
import org.p15kit.keys.model.Algorithm;
import org.p15kit.pkcs15.login.RequiredPins;
import org.p15kit.pkcs15.model.Contents;
import org.p15kit.pkcs15.model.Finding;
import org.p15kit.pkcs15.model.PinInfo;
import org.p15kit.pkcs15.model.PinRole;
import org.p15kit.pkcs15.model.Setup;
import org.p15kit.pkcs15.model.StoredKey;
import org.p15kit.tool.desktop.card.PinForm.Purpose;
import org.p15kit.tool.desktop.model.BatchStorage;
import org.p15kit.tool.desktop.model.CardState;
import org.p15kit.tool.desktop.model.DesktopModel;
import org.p15kit.tool.desktop.model.OpenKeyFile;
import org.p15kit.tool.desktop.model.ReaderModel;
import org.p15kit.tool.desktop.ui.MigPanel;
import org.p15kit.tool.desktop.ui.Sheet;
import org.p15kit.tool.desktop.ui.SheetLayer;
import org.p15kit.tool.desktop.ui.SvgIcon;
import org.p15kit.tool.desktop.ui.TextForm;
import org.p15kit.tool.desktop.ui.ThemeColor;
import org.p15kit.tool.desktop.ui.Widgets;

/** What the operator can do with the selected card. */
public record CardActions(DesktopModel model, SheetLayer sheets) {
  /**
   * Writes keys from the key file. Where the file or the card is missing, it helps to get one.
   *
   * @param selected the positions in the file of the keys that are selected
   */
  public void personalise(int... selected) {
    OpenKeyFile file = model.keyFile();
    if (file == null) {
      model.show(DesktopModel.Page.KEYS);
    } else if (model.selected() == null) {
      sheets.confirm(
          new Sheet(SvgIcon.READER, "No reader is connected")
              .addText("Plug in a reader and insert a card, or try it with a simulated one.")
              .confirmWith("Use a simulated card"),
          () -> {
            model.addSimulator();
            personalise(selected);
          });
    } else if (model.card() == CardState.Simple.EMPTY) {
      sheets.showMessage(
          new Sheet(SvgIcon.READER, "Insert a card first")
              .addText("There is none in " + model.selected().name() + "."));
    } else {
      model.show(DesktopModel.Page.CARD);
      BatchStorage storage = BatchStorage.recall(model.remembered);
      start(
          "The card was not personalised",
          task -> new PersonaliseWorkflow(task, file, storage).run(selected));
    }
  }

  /** Sets up a blank card without keys. */
  public void setUp() {
    start(
        "The card was not set up",
        task -> {
          initialise(task, "", false);
          task.succeed("The card is set up", "It has its PINs, and is ready for keys.");
        });
  }

  public void erase() {
    start(
        "The card was not erased",
        task -> {
          Contents card = task.token().contents();
          task.confirm(() -> eraseWarning(card));
          task.verify(RequiredPins.toErase(task.token()));
          initialise(task, card.serial(), true);
          task.succeed("The card was erased", "It has its new PINs, and is ready for keys.");
        });
  }

  /** Checks the card, and offers to repair what can be repaired. */
  public void check() {
    start(
        "The check did not finish",
        task -> {
          List<Finding> found = task.token().check();
          if (found.stream().noneMatch(Finding::repairable)) {
            task.setResult(() -> findings("The card is in order", found));
            return;
          }
          task.confirm(
              () -> findings("The card can be tidied", found).confirmWith("Repair", "Close"));
          List<Finding> left = task.write("Repairing the card", task.token()::repair);
          task.setResult(() -> findings("The card was repaired", left));
        });
  }

  public void toggleLock() {
    if (model.card() instanceof CardState.Ready card && !card.isUnlocked()) {
      start("The card is still locked", task -> task.verify(task.token().pin(PinRole.USER)));
    } else {
      readAgain();
    }
  }

  public void readAgain() {
    ReaderModel reader = model.selected();
    if (reader != null) {
      reader.lock();
    }
  }

  void setNewPin(PinInfo pin, Purpose purpose) {
    String done = purpose == Purpose.UNBLOCK ? "unblocked" : "changed";
    String name = PinDescriptions.name(pin);
    start(
        "The " + name + " was not " + done,
        task -> {
          PinForm.ask(task, task.token().pin(pin.id()), purpose);
          task.succeed("The " + name + " was " + done, "Use the new one from now on.");
        });
  }

  void showCode(StoredKey key, String cardSerial) {
    SvgIcon icon = KeyList.iconOf(Algorithm.classify(key.algorithm()));
    start(
        "The card gave no code",
        task -> {
          OtpCode code = OtpCode.fetch(task, key, model.clock);
          task.setResult(
              () ->
                  new CodeSheet(
                      KeyList.name(key), icon, code, model.clock, () -> renew(key, cardSerial)));
        });
  }

  void rename(StoredKey key) {
    String text = "The label is only for people. The key keeps its id, " + key.id() + ".";
    start(
        "The key was not renamed",
        task ->
            task.submit(
                () ->
                    new TextForm(SvgIcon.EDIT, "Rename the key", text, "Label", "Rename")
                        .withDefault(KeyList.name(key)),
                label -> task.change("Renaming the key", token -> token.rename(key.id(), label))));
  }

  void delete(StoredKey key, String cardSerial) {
    String title = "Delete " + KeyList.name(key) + "?";
    String text =
        "Key %s is removed from card %s and its secret is overwritten. This cannot be undone."
            .formatted(key.id(), cardSerial);
    start(
        "The key was not deleted",
        task -> {
          task.confirm(() -> Sheet.destructive(SvgIcon.DELETE, title, text, "Delete"));
          task.change("Deleting the key", token -> token.deleteKey(key.id()));
        });
  }

  private boolean renew(StoredKey key, String cardSerial) {
    boolean same =
        model.card() instanceof CardState.Ready card && card.contents().serial().equals(cardSerial);
    if (same) {
      showCode(key, cardSerial);
    }
    return same;
  }

  private void start(String failureTitle, IOConsumer<CardTask> job) {
    ReaderModel reader = model.selected();
    if (reader != null && !model.isBatchRunning()) {
      CardTask.start(sheets, reader, failureTitle, job);
    }
  }

  private static void initialise(CardTask task, String serial, boolean erase) throws IOException {
    task.submit(
        () -> new SetupForm(serial, erase ? "Erase and set up" : "Set up"),
        choice -> {
          Setup setup = choice.setup().withErase(erase);
          // Planned first, so that a PUK and SO PIN that the card would refuse are never shown.
          task.withPin(() -> task.token().plan(setup));
          choice.showGeneratedCodes(task);
          task.change("Setting up the card", token -> token.initialise(setup));
        });
  }

  private static Sheet eraseWarning(Contents card) {
    String text =
        "This destroys its %s, its PINs and all else on it, and sets it up anew. It cannot be undone."
            .formatted(count(card.keys().size(), "key"));
    return Sheet.destructive(SvgIcon.DELETE, "Erase card " + card.serial() + "?", text, "Erase")
        .requireConsent("Erase everything on card " + card.serial());
  }

  private static Sheet findings(String ifFaultless, List<Finding> findings) {
    long faults = findings.stream().filter(Finding::isFault).count();
    Sheet sheet =
        faults == 0
            ? Sheet.success(ifFaultless).addText("The check finds no fault.")
            : Sheet.warning("The card has " + count(faults, "fault"));
    MigPanel list = MigPanel.column(6);
    for (Finding finding : findings) {
      String limit =
          finding.isFault() && !finding.repairable() ? " A repair cannot mend this." : "";
      list.with(
          Widgets.banner(
              finding.isFault() ? ThemeColor.WARNING : ThemeColor.MUTED,
              finding.message() + limit));
    }
    return findings.isEmpty() ? sheet : sheet.addContent(list);
  }
}
