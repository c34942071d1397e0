package org.p15kit.tool.cli;

import java.io.IOException;
import org.p15kit.pkcs15.Pin;
import org.p15kit.pkcs15.model.PinInfo;
import org.p15kit.tool.common.ExitCode;
import org.p15kit.tool.common.OpenToken;

/** {@code p15 pin unblock}. */
final class PinUnblockCommand implements Command {
  private final SecretOption puk;
  private final SecretOption newPin;
  private final PinChoice choice;

  PinUnblockCommand(Syntax syntax) {
    syntax.describe("The PIN gets all its tries back. A wrong PUK costs one of the PUK's tries.");
    syntax.examples("p15 pin unblock", "p15 pin unblock --puk file:puk.txt --new-pin env:PIN");
    puk = syntax.secret("--puk", "The PUK.");
    newPin = syntax.secret("--new-pin", "The new value of the PIN.");
    choice = new PinChoice(syntax, "user");
  }

  @Override
  public ExitCode run(Invocation io) throws IOException {
    try (OpenToken open = choice.card.open(io)) {
      Pin pin = choice.pin(open.token(), "user");
      PinInfo info = pin.info();
      if (!PinChoice.onPinpad(io, pin, pin::unblockOnPinpad, puk, newPin)) {
        pin.unblock(puk.orAsk(io, "PUK"), newPin.orAskTwice(io, "New " + Login.name(info)));
      }
      PinChoice.report(io, info, "unblocked");
    }
    return ExitCode.DONE;
  }
}
