package org.p15kit.tool.cli.card;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.login.RequiredPins;
import org.p15kit.pkcs15.model.Contents;
import org.p15kit.pkcs15.model.PinRole;
import org.p15kit.pkcs15.model.Setup;
import org.p15kit.tool.cli.console.Output;
import org.p15kit.tool.common.ExitCode;
import org.p15kit.tool.common.Failure;

/** The questions and checks that come before a card is initialised. */
record InitPrompts(Token token, CardAccess card, SetupOptions options) {
  /** Has the user confirm an erasure, and choose the PIN. Call it before the transaction. */
  void ask(boolean dryRun) throws IOException {
    // Read before the transaction, because its file may be a pipe from a program that prompts.
    options.puk.orNull();
    if (erases() && !options.yes.isGiven() && !dryRun && !card.address().isMissing()) {
      confirm();
    }
    if (!card.pins.pin.isGiven() && (erases() || !token.isInitialised())) {
      card.pins.pin.orAskTwice(card.isSoftToken() ? "New password" : "New user PIN");
    }
  }

  /** Returns the setup, or null if the card needs none. Call it in the transaction. */
  @Nullable Setup setup(CardLogin login) throws IOException {
    boolean initialised = token.isInitialised();
    if (initialised && !erases()) {
      return null;
    } else if (initialised && !card.isSoftToken()) {
      login.require(RequiredPins.toErase(token));
    }
    char[] pin = card.pins.pin.orNull();
    if (pin == null) {
      throw new Failure(ExitCode.CARD, "The card changed meanwhile. Run the command again.");
    }
    return options.setup(pin).withErase(erases()).withKeeper(this::show);
  }

  private boolean erases() {
    return options.erase.isGiven();
  }

  /** A card without PKCS #15 may hold other things, so it too is erased only when confirmed. */
  private void confirm() throws IOException {
    String what = "--erase destroys all that the card in " + card.address() + " holds";
    String word = "erase";
    if (token.isInitialised()) {
      Contents contents = token.contents();
      what =
          "--erase destroys card %s (%s%s) with its %s"
              .formatted(
                  contents.serial(),
                  contents.label() == null ? "" : contents.label() + ", ",
                  card.address(),
                  Output.count(contents.keys().size(), "key"));
      word = contents.serial().isBlank() ? word : contents.serial().strip();
    }
    if (!card.invocation().canAsk()) {
      throw Failure.usage(what + ". Add --yes to confirm.");
    }
    card.out().note(what + ".");
    if (!card.invocation().askText("Type " + word + " to go on: ").equalsIgnoreCase(word)) {
      throw Failure.usage("Nothing was erased.");
    }
  }

  private void show(PinRole role, char[] value) throws IOException {
    // An interrupted initialisation leaves no trace on the card, so the warning is always given.
    card.out()
        .noteOrFail(
            "Generated %1$s: %2$s (keep it; it is shown only once). Once the card is set up, any %1$s shown for it before is void."
                .formatted(PinText.name(role), String.valueOf(value)));
  }
}
