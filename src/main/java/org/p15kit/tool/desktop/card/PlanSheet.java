package org.p15kit.tool.desktop.card;

import static org.p15kit.tool.desktop.model.DisplayText.count;
import static org.p15kit.tool.desktop.model.DisplayText.first;
import static org.p15kit.tool.desktop.model.DisplayText.join;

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
import org.p15kit.tool.desktop.model.KeyDescriptions;
import org.p15kit.tool.desktop.ui.Buttons;
import org.p15kit.tool.desktop.ui.MigPanel;
import org.p15kit.tool.desktop.ui.PlainLabel;
import org.p15kit.tool.desktop.ui.Sheet;
import org.p15kit.tool.desktop.ui.SvgIcon;
import org.p15kit.tool.desktop.ui.ThemeColor;
import org.p15kit.tool.desktop.ui.Widgets;

/** Shows what personalising will do, and afterwards what it did. */
final class PlanSheet {
  /** A risk in a plan: its warning, and the text of the box that the user must tick. */
  record Risk(String warning, String consent) {}

  private PlanSheet() {}

  static Sheet of(Plan plan, List<SymmetricKey> keys, List<Risk> risks, boolean codesFollow) {
    Sheet sheet = new Sheet(SvgIcon.CARD, "Personalise card " + plan.serial() + "?");
    if (plan.initialises()) {
      sheet.addContent(
          Widgets.listItem(
              SvgIcon.LOCK.badge(34, ThemeColor.MUTED),
              PlainLabel.strong("Set up the blank card"),
              PlainLabel.caption("With the new PIN, a PUK and an SO PIN")));
    }
    plan.keys().forEach(key -> sheet.addContent(entry(key, keys, plan.attributes(), false)));
    sheet.addContent(new JSeparator(), writes(plan)).addWarnings(plan.warnings());
    sheet.addWarnings(risks.stream().map(Risk::warning).toList());
    risks.forEach(risk -> sheet.requireConsent(risk.consent()));
    return sheet.confirmWith(
        codesFollow || plan.writes().isEmpty() ? "Continue" : "Write to the card");
  }

  static Sheet of(Report report, List<SymmetricKey> keys) {
    Sheet sheet =
        Sheet.success("Card " + report.serial() + " is ready")
            .addText(
                changes(report.keys())
                    ? "Each key was checked on the card after writing. You can take it out."
                    : "It had these keys already, and they were left alone.");
    report.keys().forEach(key -> sheet.addContent(entry(key, keys, report.attributes(), true)));
    return sheet.addWarnings(report.warnings());
  }

  static boolean changes(List<KeyOutcome> keys) {
    return keys.stream().anyMatch(key -> key.action() != Action.KEEP && key.action() != Action.PIN);
  }

  private static MigPanel entry(
      KeyOutcome outcome,
      List<SymmetricKey> keys,
      Map<String, SymmetricKey> attributes,
      boolean done) {
    SymmetricKey inFile =
        keys.stream()
            .filter(each -> keys.size() == 1 || outcome.id().equals(each.id()))
            .findFirst()
            .orElse(SymmetricKey.builder().build());
    // A key that is left alone keeps the attributes that the card has.
    SymmetricKey key = attributes.getOrDefault(outcome.id(), inFile);
    Hash hash = attributes.containsKey(outcome.id()) ? Hash.of(key) : null;
    String what =
        switch (outcome.action()) {
          case ADD -> done ? "Verified" : "To be added";
          case REPLACE -> done ? "Replaced" : "To be replaced";
          case UPDATE -> done ? "Updated" : "To be updated";
          case KEEP -> "Already there";
          case PIN -> "Guards a key";
        };
    ThemeColor color =
        switch (outcome.action()) {
          case ADD, UPDATE -> done ? ThemeColor.SUCCESS : ThemeColor.TEXT;
          case REPLACE -> done ? ThemeColor.SUCCESS : ThemeColor.ERROR;
          case KEEP, PIN -> ThemeColor.MUTED;
        };
    String name = first(key.friendlyName(), outcome.id());
    return Widgets.listItem(
        KeyList.iconOf(key.algorithm()).badge(34, ThemeColor.ACCENT),
        PlainLabel.strong(name),
        PlainLabel.caption(
                join(
                    name.equals(outcome.id()) ? null : outcome.id(),
                    KeyDescriptions.algorithm(key.algorithmName()),
                    hash == null ? null : hash.digestName(),
                    KeyList.where(outcome.computedOn())))
            .wrap(),
        PlainLabel.body(what).color(color));
  }

  private static MigPanel writes(Plan plan) {
    if (plan.writes().isEmpty()) {
      return MigPanel.column(0, PlainLabel.muted("Nothing needs to be written."));
    }
    MigPanel list = MigPanel.column(3);
    for (Plan.Write write : plan.writes()) {
      list.with(
          MigPanel.row(12)
              .grow(PlainLabel.caption(join(write.file(), write.purpose())))
              .with(PlainLabel.caption(count(write.bytes(), "byte"))));
    }
    list.setVisible(false);
    JCheckBox detail = Buttons.check("List every write");
    detail.addItemListener(event -> list.setVisible(detail.isSelected()));
    String space =
        "Takes "
            + count(plan.bytesNeeded(), "byte")
            + (plan.bytesFree() == null ? "" : " of %,d free".formatted(plan.bytesFree()));
    return MigPanel.column(8, MigPanel.row(12).grow(PlainLabel.muted(space)).with(detail), list);
  }
}
