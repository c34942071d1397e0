package org.p15kit.tool.desktop.card;

import java.util.List;
import java.util.Map;
import javax.swing.JCheckBox;
import javax.swing.JSeparator;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.otp.Hash;
import org.p15kit.pkcs15.model.KeyOutcome;
import org.p15kit.pkcs15.model.KeyOutcome.Action;
import org.p15kit.pkcs15.model.Plan;
import org.p15kit.pkcs15.model.Report;
import org.p15kit.tool.desktop.model.KeyWords;
import org.p15kit.tool.desktop.ui.Buttons;
import org.p15kit.tool.desktop.ui.Glyph;
import org.p15kit.tool.desktop.ui.Pane;
import org.p15kit.tool.desktop.ui.Parts;
import org.p15kit.tool.desktop.ui.Sheet;
import org.p15kit.tool.desktop.ui.Text;
import org.p15kit.tool.desktop.ui.Tone;

/** Shows what personalising will do, and afterwards what it did. */
final class PlanSheet {
  private PlanSheet() {}

  static Sheet of(Plan plan, List<SymmetricKey> keys, List<Doubt> doubts, boolean codesFollow) {
    Sheet sheet = new Sheet(Glyph.CARD, Tone.ACCENT, "Personalise card " + plan.serial() + "?");
    if (plan.initialises()) {
      sheet.put(
          Parts.entry(
              Glyph.LOCK.badge(34, Tone.MUTED),
              Text.strong("Set up the blank card"),
              Text.caption("With the new PIN, a PUK and an SO PIN")));
    }
    plan.keys().forEach(key -> sheet.put(entry(key, keys, plan.attributes(), false)));
    sheet.put(new JSeparator(), writes(plan)).warn(plan.warnings());
    sheet.warn(doubts.stream().map(Doubt::warning).toList());
    doubts.forEach(doubt -> sheet.consent(doubt.consent()));
    return sheet.asks(codesFollow || plan.writes().isEmpty() ? "Continue" : "Write to the card");
  }

  static Sheet of(Report report, List<SymmetricKey> keys) {
    Sheet sheet =
        new Sheet(Glyph.TICK, Tone.SUCCESS, "Card " + report.serial() + " is ready")
            .say(
                changes(report.keys())
                    ? "Each key was checked on the card after writing. You can take it out."
                    : "It had these keys already, and they were left alone.");
    report.keys().forEach(key -> sheet.put(entry(key, keys, report.attributes(), true)));
    return sheet.warn(report.warnings());
  }

  static boolean changes(List<KeyOutcome> keys) {
    return keys.stream().anyMatch(key -> key.action() != Action.KEEP && key.action() != Action.PIN);
  }

  private static Pane entry(
      KeyOutcome outcome, List<SymmetricKey> keys, Map<String, SymmetricKey> held, boolean done) {
    SymmetricKey inFile =
        keys.stream()
            .filter(each -> keys.size() == 1 || outcome.id().equals(each.id()))
            .findFirst()
            .orElse(SymmetricKey.builder().build());
    // A key that is left alone keeps the attributes that the card has.
    SymmetricKey key = held.getOrDefault(outcome.id(), inFile);
    Hash hash = held.containsKey(outcome.id()) ? Hash.of(key) : null;
    String what =
        switch (outcome.action()) {
          case ADD -> done ? "Verified" : "To be added";
          case REPLACE -> done ? "Replaced" : "To be replaced";
          case UPDATE -> done ? "Updated" : "To be updated";
          case KEEP -> "Already there";
          case PIN -> "Guards a key";
        };
    Tone tone =
        switch (outcome.action()) {
          case ADD, UPDATE -> done ? Tone.SUCCESS : Tone.TEXT;
          case REPLACE -> done ? Tone.SUCCESS : Tone.ERROR;
          case KEEP, PIN -> Tone.MUTED;
        };
    String name = KeyWords.first(key.friendlyName(), outcome.id());
    return Parts.entry(
        KeyList.glyph(key.algorithm()).badge(34, Tone.ACCENT),
        Text.strong(name),
        Text.caption(
                KeyWords.join(
                    name.equals(outcome.id()) ? null : outcome.id(),
                    KeyWords.algorithm(key.algorithmName()),
                    hash == null ? null : hash.digestName(),
                    KeyList.where(outcome.computedOn())))
            .wrap(),
        Text.body(what).tone(tone));
  }

  private static Pane writes(Plan plan) {
    if (plan.writes().isEmpty()) {
      return Pane.column(0, Text.muted("Nothing needs to be written."));
    }
    Pane list = Pane.column(3);
    for (Plan.Write write : plan.writes()) {
      list.with(
          Pane.row(12)
              .grow(Text.caption(KeyWords.join(write.file(), write.purpose())))
              .with(Text.caption(Text.count(write.bytes(), "byte"))));
    }
    list.setVisible(false);
    JCheckBox detail = Buttons.check("List every write");
    detail.addItemListener(event -> list.setVisible(detail.isSelected()));
    String space =
        "Takes "
            + Text.count(plan.bytesNeeded(), "byte")
            + (plan.bytesFree() == null ? "" : " of %,d free".formatted(plan.bytesFree()));
    return Pane.column(8, Pane.row(12).grow(Text.muted(space)).with(detail), list);
  }
}
