package org.p15kit.tool.cli.pin;

import java.io.IOException;
import org.p15kit.pkcs15.Pin;
import org.p15kit.pkcs15.model.PinInfo;
import org.p15kit.tool.cli.card.PinText;
import org.p15kit.tool.cli.options.CliCommand;
import org.p15kit.tool.cli.options.SecretOption;
import org.p15kit.tool.common.card.OpenToken;

/** {@code p15 pin change}. */
public final class PinChangeCommand extends CliCommand {
  private final SecretOption newPin = secret("--new-pin", "The new value.");
  private final PinChoice choice = new PinChoice(this, "user, or so with --so-pin");

  public PinChangeCommand() {
    describe("The present value is --so-pin for the SO PIN, and --pin for any other.");
    examples("p15 pin change", "p15 pin change --pin env:OLD_PIN --new-pin env:NEW_PIN");
  }

  @Override
  protected void run() throws IOException {
    try (OpenToken open = choice.card.open()) {
      Pin pin = choice.pin(open.token());
      PinInfo info = pin.info();
      SecretOption old = choice.source(info);
      if (!choice.onPinpad(pin, pin::changeOnPinpad, old, newPin)) {
        String name = PinText.name(info);
        pin.change(old.orAsk(name), newPin.orAskTwice("New " + name));
      }
      choice.report(info, "changed");
    }
  }
}
