package org.p15kit.tool.desktop.card;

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
import org.p15kit.tool.desktop.model.KeyWords;
import org.p15kit.tool.desktop.ui.Buttons;
import org.p15kit.tool.desktop.ui.Glyph;
import org.p15kit.tool.desktop.ui.Pane;
import org.p15kit.tool.desktop.ui.Parts;
import org.p15kit.tool.desktop.ui.Text;
import org.p15kit.tool.desktop.ui.Tone;

/** The section with a card's secret keys. */
final class KeyList {
  private static final List<Algorithm> WITH_CODES =
      List.of(Algorithm.HOTP, Algorithm.TOTP, Algorithm.OCRA);

  private KeyList() {}

  static Pane of(Contents card, CardActions actions) {
    Pane section = Parts.section("Keys");
    if (card.keys().isEmpty()) {
      section.with(
          Text.muted("None yet. Choose Personalise to write some from a key file.").wrap());
    }
    for (StoredKey key : card.keys()) {
      section.with(new JSeparator(), entry(key, card, actions));
    }
    return section;
  }

  static String name(StoredKey key) {
    return KeyWords.first(key.label(), key.id());
  }

  static Glyph glyph(Algorithm algorithm) {
    return switch (algorithm) {
      case TOTP -> Glyph.CLOCK;
      case HOTP -> Glyph.COUNTER;
      case PIN -> Glyph.LOCK;
      default -> Glyph.KEY;
    };
  }

  static @Nullable String where(@Nullable ComputedOn place) {
    if (place == null) {
      return null;
    }
    return place == ComputedOn.CARD ? "stays on the card" : "read by the host";
  }

  private static Pane entry(StoredKey key, Contents card, CardActions actions) {
    Algorithm algorithm = Algorithm.classify(key.algorithm());
    List<JButton> buttons = new ArrayList<>();
    if (WITH_CODES.contains(algorithm) && key.computedOn() != null) {
      buttons.add(Buttons.plain("Show code", () -> actions.showCode(key, card.serial())));
    }
    if (!card.readOnly()) {
      buttons.add(Buttons.icon("Rename", Glyph.EDIT, () -> actions.rename(key)));
      buttons.add(Buttons.icon("Delete", Glyph.DELETE, () -> actions.delete(key, card.serial())));
    }
    for (JButton button : buttons) {
      button.getAccessibleContext().setAccessibleName(button.getName() + ": " + name(key));
      button.setName(button.getName() + " " + key.id());
    }
    SymmetricKey known = key.attributes();
    String kind =
        KeyWords.join(
            KeyWords.algorithm(key.algorithm()), known == null ? null : KeyWords.settings(known));
    String place = KeyWords.first(where(key.computedOn()), "a reference, without its secret");
    return Pane.row(12, glyph(algorithm).badge(38, Tone.ACCENT))
        .grow(
            Pane.column(
                1,
                Text.strong(name(key)).wrap(),
                Text.caption(kind).wrap(),
                Text.caption(KeyWords.join(key.id(), place)).wrap()))
        .with(Pane.row(0, buttons.toArray(JButton[]::new)));
  }
}
