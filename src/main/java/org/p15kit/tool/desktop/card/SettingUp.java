package org.p15kit.tool.desktop.card;

import java.io.IOException;
import org.p15kit.pkcs15.login.RequiredPins;
import org.p15kit.pkcs15.model.Contents;
import org.p15kit.pkcs15.model.Setup;
import org.p15kit.tool.desktop.ui.Glyph;
import org.p15kit.tool.desktop.ui.Sheet;
import org.p15kit.tool.desktop.ui.Text;
import org.p15kit.tool.desktop.ui.Tone;

/** Gives a card its PINs and no keys: a blank one, or one that is erased first. */
final class SettingUp {
  private SettingUp() {}

  static void blank(CardJob job) throws IOException {
    setUp(job, "", false);
    job.succeed("The card is set up", "It has its PINs, and is ready for keys.");
  }

  static void erase(CardJob job) throws IOException {
    Contents card = job.token.contents();
    job.talk.confirm(() -> warning(card));
    job.verify(RequiredPins.toErase(job.token));
    setUp(job, card.serial(), true);
    job.succeed("The card was erased", "It has its new PINs, and is ready for keys.");
  }

  private static void setUp(CardJob job, String serial, boolean erase) throws IOException {
    job.talk.ask(
        () -> new SetupForm(serial, erase ? "Erase and set up" : "Set up"),
        choice -> {
          Setup setup = choice.setup().withErase(erase);
          // Codes that the card will refuse must not be shown, or take the place of good ones.
          job.withPin(() -> job.token.plan(setup));
          RecoverySheet.handOver(job.talk, choice);
          job.change("Setting up the card", () -> job.token.initialise(setup));
          return choice;
        });
  }

  private static Sheet warning(Contents card) {
    Sheet sheet =
        new Sheet(Glyph.DELETE, Tone.ERROR, "Erase card " + card.serial() + "?")
            .say(
                "This destroys its %s, its PINs and all else on it, and sets it up anew. It cannot be undone."
                    .formatted(Text.count(card.keys().size(), "key")))
            .asksToDestroy("Erase");
    sheet.consent("Erase everything on card " + card.serial());
    return sheet;
  }
}
