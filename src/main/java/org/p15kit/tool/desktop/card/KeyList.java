package org.p15kit.tool.desktop.card;

import static org.p15kit.tool.desktop.model.DisplayText.first;
import static org.p15kit.tool.desktop.model.DisplayText.join;

import java.util.ArrayList;
import java.util.List;
import javax.swing.JButton;
import javax.swing.JSeparator;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.Algorithm;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.pkcs15.model.ComputedOn;
import org.p15kit.pkcs15.model.Contents;
import org.p15kit.pkcs15.model.StoredKey;
import org.p15kit.tool.desktop.model.KeyDescriptions;
import org.p15kit.tool.desktop.ui.Buttons;
import org.p15kit.tool.desktop.ui.MigPanel;
import org.p15kit.tool.desktop.ui.PlainLabel;
import org.p15kit.tool.desktop.ui.SvgIcon;
import org.p15kit.tool.desktop.ui.ThemeColor;
import org.p15kit.tool.desktop.ui.Widgets;

/** The section with a card's secret keys. */
final class KeyList {
  private static final List<Algorithm> WITH_CODES =
      List.of(Algorithm.HOTP, Algorithm.TOTP, Algorithm.OCRA);

  private KeyList() {}

  static MigPanel of(Contents card, CardActions actions) {
    return Widgets.section(
        "Keys",
        "None yet. Choose Personalise to write some from a key file.",
        card.keys(),
        key -> MigPanel.column(12, new JSeparator(), entry(key, card, actions)));
  }

  static String name(StoredKey key) {
    return first(key.label(), key.id());
  }

  static SvgIcon iconOf(Algorithm algorithm) {
    return switch (algorithm) {
      case TOTP -> SvgIcon.CLOCK;
      case HOTP -> SvgIcon.COUNTER;
      case PIN -> SvgIcon.LOCK;
      default -> SvgIcon.KEY;
    };
  }

  static @Nullable String where(@Nullable ComputedOn place) {
    if (place == null) {
      return null;
    }
    return place == ComputedOn.CARD ? "stays on the card" : "read by the host";
  }

  private static MigPanel entry(StoredKey key, Contents card, CardActions actions) {
    Algorithm algorithm = Algorithm.classify(key.algorithm());
    List<JButton> buttons = new ArrayList<>();
    if (WITH_CODES.contains(algorithm) && key.computedOn() != null) {
      buttons.add(Buttons.plain("Show code", () -> actions.showCode(key, card.serial())));
    }
    if (!card.readOnly()) {
      buttons.add(Buttons.icon("Rename", SvgIcon.EDIT, () -> actions.rename(key)));
      buttons.add(Buttons.icon("Delete", SvgIcon.DELETE, () -> actions.delete(key, card.serial())));
    }
    for (JButton button : buttons) {
      button.getAccessibleContext().setAccessibleName(button.getName() + ": " + name(key));
      button.setName(button.getName() + " " + key.id());
    }
    SymmetricKey known = key.attributes();
    String kind =
        join(
            KeyDescriptions.algorithm(key.algorithm()),
            known == null ? null : KeyDescriptions.settings(known));
    String place = first(where(key.computedOn()), "a reference, without its secret");
    return Widgets.listItem(
        iconOf(algorithm).badge(38, ThemeColor.ACCENT),
        PlainLabel.strong(name(key)).wrap(),
        MigPanel.column(
            1, PlainLabel.caption(kind).wrap(), PlainLabel.caption(join(key.id(), place)).wrap()),
        buttons.toArray(JButton[]::new));
  }
}
