package org.p15kit.tool.cli;

import java.io.IOException;
import org.p15kit.pkcs15.Pin;
import org.p15kit.pkcs15.model.PinInfo;
import org.p15kit.tool.common.ExitCode;
import org.p15kit.tool.common.OpenToken;

/** {@code p15 pin change}. */
final class PinChangeCommand implements Command {
  private final SecretOption newPin;
  private final PinChoice choice;

  PinChangeCommand(Syntax syntax) {
    syntax.describe("The present value is --so-pin for the SO PIN, and --pin for any other.");
    syntax.examples("p15 pin change", "p15 pin change --pin env:OLD_PIN --new-pin env:NEW_PIN");
    newPin = syntax.secret("--new-pin", "The new value.");
    choice = new PinChoice(syntax, "user, or so with --so-pin");
  }

  @Override
  public ExitCode run(Invocation io) throws IOException {
    try (OpenToken open = choice.card.open(io)) {
      Pin pin = choice.pin(open.token());
      PinInfo info = pin.info();
      SecretOption old = choice.source(info);
      if (!PinChoice.onPinpad(io, pin, pin::changeOnPinpad, old, newPin)) {
        String name = Login.name(info);
        pin.change(old.orAsk(io, name), newPin.orAskTwice(io, "New " + name));
      }
      PinChoice.report(io, info, "changed");
    }
    return ExitCode.DONE;
  }
}
