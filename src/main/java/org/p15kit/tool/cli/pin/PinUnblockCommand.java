package org.p15kit.tool.cli.pin;

import java.io.IOException;
import org.p15kit.pkcs15.Pin;
import org.p15kit.pkcs15.model.PinInfo;
import org.p15kit.pkcs15.model.PinRole;
import org.p15kit.tool.cli.card.PinText;
import org.p15kit.tool.cli.options.CliCommand;
import org.p15kit.tool.cli.options.SecretOption;
import org.p15kit.tool.common.card.OpenToken;

/** {@code p15 pin unblock}. */
public final class PinUnblockCommand extends CliCommand {
  private final SecretOption puk = secret("--puk", "The PUK.");
  private final SecretOption newPin = secret("--new-pin", "The new value of the PIN.");
  private final PinChoice choice = new PinChoice(this, "user");

  public PinUnblockCommand() {
    describe("The PIN gets all its tries back. A wrong PUK costs one of the PUK's tries.");
    examples("p15 pin unblock", "p15 pin unblock --puk file:puk.txt --new-pin env:PIN");
  }

  @Override
  protected void run() throws IOException {
    try (OpenToken open = choice.card.open()) {
      Pin pin = choice.pin(open.token(), "user");
      PinInfo info = pin.info();
      if (!choice.onPinpad(pin, pin::unblockOnPinpad, puk, newPin)) {
        String prompt = "New " + PinText.name(info);
        pin.unblock(puk.orAsk(PinText.name(PinRole.PUK)), newPin.orAskTwice(prompt));
      }
      choice.report(info, "unblocked");
    }
  }
}
