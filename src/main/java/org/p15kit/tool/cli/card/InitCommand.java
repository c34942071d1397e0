package org.p15kit.tool.cli.card;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.model.Setup;
import org.p15kit.tool.cli.console.JsonObject;
import org.p15kit.tool.cli.options.CliCommand;
import org.p15kit.tool.common.Failure;
import org.p15kit.tool.common.card.OpenToken;

/** {@code p15 init}. */
public final class InitCommand extends CliCommand {
  private final CardAccess card = new CardAccess(this);
  private final SetupOptions setup = new SetupOptions(this, card.pins);

  public InitCommand() {
    describe(
        "A PUK or SO PIN that is not given is generated, and shown on standard error before the"
            + " card is locked. A missing simulator or token file is created.");
    examples(
        "p15 init --card sim:demo.card --label Payroll --pin pass:123456",
        "p15 init --erase --so-pin file:so-pin.txt");
  }

  @Override
  protected void run() throws IOException {
    try (OpenToken open = card.openOrBlank()) {
      Token token = open.token();
      CardLogin login = new CardLogin(card, token);
      InitPrompts prompts = new InitPrompts(token, card, setup);
      prompts.ask(false);
      String serial = login.run(() -> initialise(token, prompts.setup(login)));
      open.saveNewImage();
      out().json(JsonObject.of("serial", serial).put("initialised", true));
      out().line("Initialised card " + serial + ".");
    }
  }

  private static String initialise(Token token, @Nullable Setup setup) throws IOException {
    if (setup == null) {
      throw Failure.input(
          "Card " + token.serial() + " is already initialised. To destroy it, use --erase.");
    }
    token.initialise(setup);
    return token.serial();
  }
}
