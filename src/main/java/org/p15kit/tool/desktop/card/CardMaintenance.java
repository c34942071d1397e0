package org.p15kit.tool.desktop.card;

import static org.p15kit.tool.desktop.model.DisplayText.count;

import java.io.IOException;
import java.util.List;
import org.p15kit.pkcs15.login.RequiredPins;
import org.p15kit.pkcs15.model.Contents;
import org.p15kit.pkcs15.model.Finding;
import org.p15kit.pkcs15.model.Setup;
import org.p15kit.tool.desktop.ui.MigPanel;
import org.p15kit.tool.desktop.ui.Sheet;
import org.p15kit.tool.desktop.ui.SvgIcon;
import org.p15kit.tool.desktop.ui.ThemeColor;
import org.p15kit.tool.desktop.ui.Widgets;

/** The tasks that concern a card as a whole: setting it up without keys, erasing and checking. */
final class CardMaintenance {
  private CardMaintenance() {}

  static void setUp(CardTask task) throws IOException {
    initialise(task, "", false);
    task.succeed("The card is set up", "It has its PINs, and is ready for keys.");
  }

  static void erase(CardTask task) throws IOException {
    Contents card = task.token().contents();
    task.dialog.confirm(() -> eraseWarning(card));
    task.verify(RequiredPins.toErase(task.token()));
    initialise(task, card.serial(), true);
    task.succeed("The card was erased", "It has its new PINs, and is ready for keys.");
  }

  /** Checks the card, and offers to repair what can be repaired. */
  static void check(CardTask task) throws IOException {
    List<Finding> found = task.token().check();
    if (found.stream().noneMatch(Finding::repairable)) {
      task.dialog.setResult(() -> findings("The card is in order", found));
      return;
    }
    task.dialog.confirm(
        () -> findings("The card can be tidied", found).confirmWith("Repair", "Close"));
    List<Finding> left = task.write("Repairing the card", task.token()::repair);
    task.dialog.setResult(() -> findings("The card was repaired", left));
  }

  private static void initialise(CardTask task, String serial, boolean erase) throws IOException {
    task.dialog.ask(
        () -> new SetupForm(serial, erase ? "Erase and set up" : "Set up"),
        choice -> {
          Setup setup = choice.setup().withErase(erase);
          // Codes that the card will refuse must not be shown, or take the place of good ones.
          task.withPin(() -> task.token().plan(setup));
          RecoverySheet.showIfGenerated(task.dialog, choice);
          task.change("Setting up the card", () -> task.token().initialise(setup));
          return choice;
        });
  }

  private static Sheet eraseWarning(Contents card) {
    Sheet sheet =
        new Sheet(SvgIcon.DELETE, ThemeColor.ERROR, "Erase card " + card.serial() + "?")
            .addText(
                "This destroys its %s, its PINs and all else on it, and sets it up anew. It cannot be undone."
                    .formatted(count(card.keys().size(), "key")))
            .confirmDestructive("Erase");
    sheet.requireConsent("Erase everything on card " + card.serial());
    return sheet;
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
