package org.p15kit.tool.desktop.card;

import java.util.Objects;
import javax.swing.JButton;
import javax.swing.JLabel;
import javax.swing.JMenuItem;
import org.p15kit.pkcs15.model.PinInfo;
import org.p15kit.pkcs15.model.PinRole;
import org.p15kit.pkcs15.model.PinStatus;
import org.p15kit.tool.desktop.model.CardState;
import org.p15kit.tool.desktop.ui.Buttons;
import org.p15kit.tool.desktop.ui.Glyph;
import org.p15kit.tool.desktop.ui.Pane;
import org.p15kit.tool.desktop.ui.Parts;
import org.p15kit.tool.desktop.ui.Text;
import org.p15kit.tool.desktop.ui.Tone;

/** The section with a card's PINs and their tries. */
final class PinList {
  private PinList() {}

  static Pane of(CardState.Ready card, CardActions actions) {
    Pane section = Parts.section("PINs");
    if (card.contents().pins().isEmpty()) {
      section.with(Text.muted("This card lists none."));
    }
    for (PinInfo pin : card.contents().pins()) {
      section.with(entry(pin, Objects.requireNonNull(card.pins().get(pin.id())), actions));
    }
    return section;
  }

  private static Pane entry(PinInfo pin, PinStatus status, CardActions actions) {
    Integer left = status.triesLeft();
    String state = left == null ? "Tries not known" : PinWords.tries(left);
    Tone tone = left != null && left == 1 ? Tone.WARNING : Tone.MUTED;
    if (status.blocked()) {
      state = "Blocked";
      tone = Tone.ERROR;
    } else if (status.verified()) {
      state = left == null ? "Entered" : "Entered, " + state;
      tone = Tone.SUCCESS;
    }
    JButton button = button(pin, status, actions);
    button.setName("PIN " + pin.role());
    return Parts.entry(
        new JLabel((status.verified() ? Glyph.UNLOCK : Glyph.LOCK).icon(20, tone)),
        Text.body(PinWords.name(pin)),
        Text.caption(state).tone(tone).named("tries " + pin.role()),
        button);
  }

  private static JButton button(PinInfo pin, PinStatus status, CardActions actions) {
    boolean hasPuk = pin.role() == PinRole.USER;
    if (status.blocked() && hasPuk) {
      return Buttons.primary("Unblock…", () -> actions.unblockPin(pin));
    }
    JMenuItem change = Buttons.item("Change…", () -> actions.changePin(pin));
    change.setEnabled(!status.blocked());
    JButton more =
        hasPuk
            ? Buttons.more(
                "Change or unblock",
                change,
                Buttons.item("Unblock with the PUK…", () -> actions.unblockPin(pin)))
            : Buttons.more("Change", change);
    more.getAccessibleContext().setAccessibleName("Change the " + PinWords.name(pin));
    return more;
  }
}
