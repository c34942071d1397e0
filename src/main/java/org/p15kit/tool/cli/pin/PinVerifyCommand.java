package org.p15kit.tool.cli.pin;

import java.io.IOException;
import org.p15kit.pkcs15.Pin;
import org.p15kit.pkcs15.model.PinInfo;
import org.p15kit.tool.cli.card.PinText;
import org.p15kit.tool.cli.options.CliCommand;
import org.p15kit.tool.cli.options.SecretOption;
import org.p15kit.tool.common.card.OpenToken;

/** {@code p15 pin verify}. */
public final class PinVerifyCommand extends CliCommand {
  private final PinChoice choice = new PinChoice(this, "user, or so with --so-pin");

  public PinVerifyCommand() {
    describe("A wrong PIN costs one try. The right one restores them all.");
    examples("p15 pin verify", "p15 pin verify --so-pin file:so-pin.txt");
  }

  @Override
  protected void run() throws IOException {
    try (OpenToken open = choice.card.open()) {
      Pin pin = choice.pin(open.token());
      PinInfo info = pin.info();
      SecretOption value = choice.source(info);
      if (!choice.onPinpad(pin, pin::verifyOnPinpad, value)) {
        pin.verify(value.orAsk(PinText.name(info)));
      }
      choice.report(info, "verified");
    }
  }
}
