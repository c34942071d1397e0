package org.p15kit.tool.desktop.card;

import java.util.List;
import org.p15kit.keys.model.Algorithm;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.pkcs15.model.PinInfo;
import org.p15kit.pkcs15.model.PinRole;
import org.p15kit.pkcs15.model.StoredKey;
import org.p15kit.tool.desktop.card.PinForm.Purpose;
import org.p15kit.tool.desktop.model.BatchStorage;
import org.p15kit.tool.desktop.model.CardState;
import org.p15kit.tool.desktop.model.DesktopModel;
import org.p15kit.tool.desktop.model.OpenKeyFile;
import org.p15kit.tool.desktop.model.ReaderModel;
import org.p15kit.tool.desktop.ui.Sheet;
import org.p15kit.tool.desktop.ui.SheetLayer;
import org.p15kit.tool.desktop.ui.SvgIcon;
import org.p15kit.tool.desktop.ui.TextForm;
import org.p15kit.tool.desktop.ui.ThemeColor;

/** What the operator can do with the selected card. */
public record CardActions(DesktopModel model, SheetLayer sheets) {
  /** Writes keys from the key file. Where the file or the card is missing, it helps to get one. */
  public void personalise(List<SymmetricKey> selected) {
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

  public void setUp() {
    start("The card was not set up", CardMaintenance::setUp);
  }

  public void erase() {
    start("The card was not erased", CardMaintenance::erase);
  }

  public void check() {
    start("The check did not finish", CardMaintenance::check);
  }

  /** Unlocks a locked card, and locks an unlocked one. */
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

  /** Changes or unblocks a PIN. */
  void setNewPin(PinInfo pin, Purpose purpose) {
    String done = purpose == Purpose.UNBLOCK ? "unblocked" : "changed";
    start(
        "The " + PinDescriptions.name(pin) + " was not " + done,
        task -> {
          String name = new PinEntry(task, task.token().pin(pin.id())).run(purpose);
          task.succeed("The " + name + " was " + done, "Use the new one from now on.");
        });
  }

  void showCode(StoredKey key, String cardSerial) {
    SvgIcon icon = KeyList.iconOf(Algorithm.classify(key.algorithm()));
    start(
        "The card gave no code",
        task -> {
          OtpCode code = OtpCode.fetch(task, key, model.clock);
          task.dialog.setResult(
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
            task.dialog.ask(
                () ->
                    new TextForm(SvgIcon.EDIT, "Rename the key", text, "Label", "Rename")
                        .withDefault(KeyList.name(key)),
                label -> {
                  task.change("Renaming the key", () -> task.token().rename(key.id(), label));
                  return label;
                }));
  }

  void delete(StoredKey key, String cardSerial) {
    String text =
        "Key %s is removed from card %s and its secret is overwritten. This cannot be undone."
            .formatted(key.id(), cardSerial);
    start(
        "The key was not deleted",
        task -> {
          task.dialog.confirm(
              () ->
                  new Sheet(SvgIcon.DELETE, ThemeColor.ERROR, "Delete " + KeyList.name(key) + "?")
                      .addText(text)
                      .confirmDestructive("Delete"));
          task.change("Deleting the key", () -> task.token().deleteKey(key.id()));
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

  private void start(String failureTitle, CardTask.Script script) {
    ReaderModel reader = model.selected();
    if (reader != null && !model.isBatchRunning()) {
      CardTask.start(sheets, reader, failureTitle, script);
    }
  }
}
