package org.p15kit.tool.desktop.card;

import java.util.Objects;
import javax.swing.JButton;
import javax.swing.JLabel;
import javax.swing.JMenuItem;
import org.p15kit.pkcs15.model.PinInfo;
import org.p15kit.pkcs15.model.PinRole;
import org.p15kit.pkcs15.model.PinStatus;
import org.p15kit.tool.desktop.card.PinForm.Purpose;
import org.p15kit.tool.desktop.model.CardState;
import org.p15kit.tool.desktop.ui.Buttons;
import org.p15kit.tool.desktop.ui.MigPanel;
import org.p15kit.tool.desktop.ui.PlainLabel;
import org.p15kit.tool.desktop.ui.SvgIcon;
import org.p15kit.tool.desktop.ui.ThemeColor;
import org.p15kit.tool.desktop.ui.Widgets;

/** The section with a card's PINs and their tries. */
final class PinList {
  private PinList() {}

  static MigPanel of(CardState.Ready card, CardActions actions) {
    return Widgets.section(
        "PINs",
        "This card lists none.",
        card.contents().pins(),
        pin -> entry(pin, Objects.requireNonNull(card.pins().get(pin.id())), actions));
  }

  private static MigPanel entry(PinInfo pin, PinStatus status, CardActions actions) {
    Integer left = status.triesLeft();
    String state = left == null ? "Tries not known" : PinDescriptions.tries(left);
    ThemeColor color = left != null && left == 1 ? ThemeColor.WARNING : ThemeColor.MUTED;
    if (status.blocked()) {
      state = "Blocked";
      color = ThemeColor.ERROR;
    } else if (status.verified()) {
      state = left == null ? "Entered" : "Entered, " + state;
      color = ThemeColor.SUCCESS;
    }
    JButton button = button(pin, status, actions);
    button.setName("PIN " + pin.role());
    return Widgets.listItem(
        new JLabel((status.verified() ? SvgIcon.UNLOCK : SvgIcon.LOCK).icon(20, color)),
        PlainLabel.body(PinDescriptions.name(pin)),
        PlainLabel.caption(state).color(color).named("tries " + pin.role()),
        button);
  }

  private static JButton button(PinInfo pin, PinStatus status, CardActions actions) {
    Runnable unblock = () -> actions.setNewPin(pin, Purpose.UNBLOCK);
    boolean hasPuk = pin.role() == PinRole.USER;
    if (status.blocked() && hasPuk) {
      return Buttons.primary("Unblock…", unblock);
    }
    JMenuItem change = Buttons.item("Change…", () -> actions.setNewPin(pin, Purpose.CHANGE));
    change.setEnabled(!status.blocked());
    JButton more =
        hasPuk
            ? Buttons.more(
                "Change or unblock", change, Buttons.item("Unblock with the PUK…", unblock))
            : Buttons.more("Change", change);
    more.getAccessibleContext().setAccessibleName("Change the " + PinDescriptions.name(pin));
    return more;
  }
}
