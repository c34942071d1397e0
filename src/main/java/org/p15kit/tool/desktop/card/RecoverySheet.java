package org.p15kit.tool.desktop.card;

import static java.util.Objects.requireNonNull;

import org.p15kit.pkcs15.model.Setup;
import org.p15kit.tool.desktop.ui.InputFields;
import org.p15kit.tool.desktop.ui.MigPanel;
import org.p15kit.tool.desktop.ui.PlainLabel;
import org.p15kit.tool.desktop.ui.Sheet;
import org.p15kit.tool.desktop.ui.SvgIcon;
import org.p15kit.tool.desktop.ui.ThemeColor;

/** Shows a generated PUK and SO PIN, once, before they are written to the card. */
final class RecoverySheet extends Sheet {
  RecoverySheet(Setup setup) {
    super(SvgIcon.SHIELD, "Write down the recovery codes");
    addText("They are stored nowhere else, and will not be shown again.");
    addContent(
        InputFields.pair(
            code("PUK", requireNonNull(setup.puk()), "Unblocks a forgotten PIN"),
            code("SO PIN", requireNonNull(setup.soPin()), "Erases the card")));
    // Always shown, because a card that was pulled early keeps no sign of its first set-up.
    addText(
        "Once the card is set up, any codes shown for it before are void, even those of a set-up"
            + " that was interrupted.");
    requireConsent("I have written both codes down");
    confirmWith("Write to the card");
  }

  private static MigPanel code(String name, char[] value, String purpose) {
    return MigPanel.column(
            4,
            PlainLabel.strong(name),
            PlainLabel.title(new String(value)).named("code " + name),
            PlainLabel.caption(purpose))
        .pad(14, 16)
        .tint(ThemeColor.ACCENT, 0);
  }
}
