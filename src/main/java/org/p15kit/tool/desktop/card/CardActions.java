package org.p15kit.tool.desktop.card;

import java.util.List;
import org.p15kit.keys.model.Algorithm;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.pkcs15.model.PinInfo;
import org.p15kit.pkcs15.model.PinRole;
import org.p15kit.pkcs15.model.StoredKey;
import org.p15kit.tool.desktop.card.PinForm.Purpose;
import org.p15kit.tool.desktop.model.CardState;
import org.p15kit.tool.desktop.model.Desk;
import org.p15kit.tool.desktop.model.KeyFile;
import org.p15kit.tool.desktop.model.Records;
import org.p15kit.tool.desktop.model.Slot;
import org.p15kit.tool.desktop.ui.Glyph;
import org.p15kit.tool.desktop.ui.LineForm;
import org.p15kit.tool.desktop.ui.Sheet;
import org.p15kit.tool.desktop.ui.Sheets;
import org.p15kit.tool.desktop.ui.Tone;

/** What the operator can do with the selected card. */
public record CardActions(Desk desk, Sheets sheets) {
  /** Writes keys from the key file. Where the file or the card is missing, it helps to get one. */
  public void personalise(List<SymmetricKey> selected) {
    KeyFile file = desk.keyFile();
    if (file == null) {
      desk.show(Desk.Page.KEYS);
    } else if (desk.selected() == null) {
      sheets.ask(
          new Sheet(Glyph.READER, Tone.ACCENT, "No reader is connected")
              .say("Plug in a reader and insert a card, or try it with a simulated one.")
              .asks("Use a simulated card"),
          () -> {
            desk.addSimulator();
            personalise(selected);
          });
    } else if (desk.card() == CardState.Bare.EMPTY) {
      sheets.tell(
          new Sheet(Glyph.READER, Tone.ACCENT, "Insert a card first")
              .say("There is none in " + desk.selected().name() + "."));
    } else {
      desk.show(Desk.Page.CARD);
      Records records = Records.recall(desk.remembered);
      start(
          "The card was not personalised",
          job -> new Personalising(job, file, records).run(selected));
    }
  }

  public void setUp() {
    start("The card was not set up", SettingUp::blank);
  }

  public void erase() {
    start("The card was not erased", SettingUp::erase);
  }

  public void check() {
    start("The check did not finish", Checking::run);
  }

  /** Unlocks a locked card, and locks an unlocked one. */
  public void toggleLock() {
    if (desk.card() instanceof CardState.Ready card && !card.isUnlocked()) {
      start("The card is still locked", job -> job.verify(job.token.pin(PinRole.USER)));
    } else {
      readAgain();
    }
  }

  public void readAgain() {
    Slot slot = desk.selected();
    if (slot != null) {
      slot.lock();
    }
  }

  void changePin(PinInfo pin) {
    renewPin(pin, Purpose.CHANGE, "changed");
  }

  void unblockPin(PinInfo pin) {
    renewPin(pin, Purpose.UNBLOCK, "unblocked");
  }

  void showCode(StoredKey key, String cardSerial) {
    Glyph glyph = KeyList.glyph(Algorithm.classify(key.algorithm()));
    start(
        "The card gave no code",
        job -> {
          Code code = Code.fetch(job, key, desk.clock);
          job.talk.conclude(
              () ->
                  new CodeSheet(
                      KeyList.name(key), glyph, code, desk.clock, () -> renew(key, cardSerial)));
        });
  }

  void rename(StoredKey key) {
    String text = "The label is only for people. The key keeps its id, " + key.id() + ".";
    start(
        "The key was not renamed",
        job ->
            job.talk.ask(
                () ->
                    new LineForm(Glyph.EDIT, "Rename the key", text, "Label", "Rename")
                        .proposing(KeyList.name(key))
                        .mending(Refusals::isInvalid),
                label -> {
                  job.change("Renaming the key", () -> job.token.rename(key.id(), label));
                  return label;
                }));
  }

  void delete(StoredKey key, String cardSerial) {
    String text =
        "Key %s is removed from card %s and its secret is overwritten. This cannot be undone."
            .formatted(key.id(), cardSerial);
    start(
        "The key was not deleted",
        job -> {
          job.talk.confirm(
              () ->
                  new Sheet(Glyph.DELETE, Tone.ERROR, "Delete " + KeyList.name(key) + "?")
                      .say(text)
                      .asksToDestroy("Delete"));
          job.change("Deleting the key", () -> job.token.deleteKey(key.id()));
        });
  }

  private boolean renew(StoredKey key, String cardSerial) {
    boolean same =
        desk.card() instanceof CardState.Ready card && card.contents().serial().equals(cardSerial);
    if (same) {
      showCode(key, cardSerial);
    }
    return same;
  }

  private void renewPin(PinInfo pin, Purpose purpose, String done) {
    start(
        "The " + PinWords.name(pin) + " was not " + done,
        job -> {
          String name = new PinEntry(job, job.token.pin(pin.id())).run(purpose);
          job.succeed("The " + name + " was " + done, "Use the new one from now on.");
        });
  }

  private void start(String failureTitle, CardJob.Script script) {
    Slot slot = desk.selected();
    if (slot != null && !desk.isLent()) {
      CardJob.start(sheets, slot, failureTitle, script);
    }
  }
}
