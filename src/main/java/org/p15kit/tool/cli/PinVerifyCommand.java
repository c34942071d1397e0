package org.p15kit.tool.cli;

import java.io.IOException;
import org.p15kit.pkcs15.Pin;
import org.p15kit.pkcs15.model.PinInfo;
import org.p15kit.tool.common.ExitCode;
import org.p15kit.tool.common.OpenToken;

/** {@code p15 pin verify}. */
final class PinVerifyCommand implements Command {
  private final PinChoice choice;

  PinVerifyCommand(Syntax syntax) {
    syntax.describe("A wrong PIN costs one try. The right one restores them all.");
    syntax.examples("p15 pin verify", "p15 pin verify --so-pin file:so-pin.txt");
    choice = new PinChoice(syntax, "user, or so with --so-pin");
  }

  @Override
  public ExitCode run(Invocation io) throws IOException {
    try (OpenToken open = choice.card.open(io)) {
      Pin pin = choice.pin(open.token());
      PinInfo info = pin.info();
      SecretOption value = choice.source(info);
      if (!PinChoice.onPinpad(io, pin, pin::verifyOnPinpad, value)) {
        pin.verify(value.orAsk(io, Login.name(info)));
      }
      PinChoice.report(io, info, "verified");
    }
    return ExitCode.DONE;
  }
}
