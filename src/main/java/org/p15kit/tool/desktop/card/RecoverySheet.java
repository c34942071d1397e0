package org.p15kit.tool.desktop.card;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import org.p15kit.pkcs15.model.Setup;
import org.p15kit.tool.desktop.ui.Conversation;
import org.p15kit.tool.desktop.ui.Fields;
import org.p15kit.tool.desktop.ui.Glyph;
import org.p15kit.tool.desktop.ui.Pane;
import org.p15kit.tool.desktop.ui.Sheet;
import org.p15kit.tool.desktop.ui.Text;
import org.p15kit.tool.desktop.ui.Tone;

/** Shows a generated PUK and SO PIN, once, before the card is locked with them. */
final class RecoverySheet extends Sheet {
  private RecoverySheet(Setup setup) {
    super(Glyph.SHIELD, Tone.ACCENT, "Write down the recovery codes");
    say("They are stored nowhere else, and will not be shown again.");
    put(
        Fields.pair(
            code("PUK", requireNonNull(setup.puk()), "Unblocks a forgotten PIN"),
            code("SO PIN", requireNonNull(setup.soPin()), "Erases the card")));
    // A card that was pulled early shows no trace of that set-up, so this is always said.
    say(
        "Once the card is set up, any codes shown for it before are void, even those of a set-up"
            + " that was interrupted.");
    consent("I have written both codes down");
    asks("Write to the card");
  }

  /** Returns once the user has the codes. */
  static void handOver(Conversation talk, SetupForm.Choice choice) throws IOException {
    if (choice.generated()) {
      talk.confirm(() -> new RecoverySheet(choice.setup()));
    }
  }

  private static Pane code(String name, char[] value, String purpose) {
    return Pane.column(
            4,
            Text.strong(name),
            Text.title(new String(value)).named("code " + name),
            Text.caption(purpose))
        .pad(14, 16)
        .tint(Tone.ACCENT, 0);
  }
}
