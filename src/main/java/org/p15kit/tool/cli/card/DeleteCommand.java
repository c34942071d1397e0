package org.p15kit.tool.cli.card;

import java.io.IOException;
import org.p15kit.tool.cli.console.JsonObject;
import org.p15kit.tool.cli.options.CliCommand;
import org.p15kit.tool.cli.options.Option;

/** {@code p15 delete}. */
public final class DeleteCommand extends CliCommand {
  private final Option<String> id = keyIdParameter();
  private final Option<Boolean> yes = flag("-y --yes", "Do not ask first, even on a terminal.");
  private final CardAccess card = new CardAccess(this);

  public DeleteCommand() {
    describe("If the card is pulled meanwhile, run it again.");
    examples("p15 delete 12345678 --card sim:demo.card --pin pass:123456");
  }

  @Override
  protected void run() throws IOException {
    if (!yes.isGiven()) {
      invocation().confirm("Destroy key " + id.get() + "?");
    }
    card.change(token -> token.deleteKey(id.get()));
    out().json(JsonObject.of("deleted", id.get()));
    out().line("Deleted key " + id.get() + ".");
  }
}
