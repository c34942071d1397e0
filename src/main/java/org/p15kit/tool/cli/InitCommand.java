package org.p15kit.tool.cli;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.model.Setup;
import org.p15kit.tool.common.ExitCode;
import org.p15kit.tool.common.Failure;
import org.p15kit.tool.common.OpenToken;

/** {@code p15 init}. */
final class InitCommand implements Command {
  private final CardAccess card;
  private final SetupOptions setup;

  InitCommand(Syntax syntax) {
    syntax.describe(
        "A PUK or SO PIN that is not given is generated, and shown on standard error before the"
            + " card is locked. A missing simulator or token file is created.");
    syntax.examples(
        "p15 init --card sim:demo.card --label Payroll --pin pass:123456",
        "p15 init --erase --so-pin file:so-pin.txt");
    card = new CardAccess(syntax);
    setup = new SetupOptions(syntax, card.pins);
  }

  @Override
  public ExitCode run(Invocation io) throws IOException {
    try (OpenToken open = card.openOrBlank(io)) {
      Token token = open.token();
      Login login = card.login(io, token);
      Initialiser initialiser = new Initialiser(io, token, card, setup);
      initialiser.ask(false);
      String serial = login.run(() -> initialise(token, initialiser.setup(login)));
      open.keep();
      io.out()
          .result(
              Fields.of("serial", serial).and("initialised", true),
              "Initialised card " + serial + ".");
    }
    return ExitCode.DONE;
  }

  private static String initialise(Token token, @Nullable Setup setup) throws IOException {
    if (setup == null) {
      throw new Failure(
          ExitCode.INPUT,
          "Card " + token.serial() + " is already initialised. To destroy it, use --erase.");
    }
    token.initialise(setup);
    return token.serial();
  }
}
