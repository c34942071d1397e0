package org.p15kit.tool.cli.object;

import java.io.IOException;
import org.p15kit.tool.cli.card.CardAccess;
import org.p15kit.tool.cli.console.JsonObject;
import org.p15kit.tool.cli.options.CliCommand;
import org.p15kit.tool.cli.options.Option;

/** {@code p15 object delete}. */
public final class ObjectDeleteCommand extends CliCommand {
  private final ObjectOptions object = new ObjectOptions(this);
  private final Option<Boolean> yes = flag("-y --yes", "Do not ask first, even on a terminal.");
  private final CardAccess card = new CardAccess(this);

  public ObjectDeleteCommand() {
    describe("Its value is overwritten. For a secret key, see p15 delete.");
    examples("p15 object delete 'Company CA' --kind certificate");
  }

  @Override
  protected void run() throws IOException {
    if (!yes.isGiven()) {
      invocation().confirm("Destroy " + object.name.get() + "?");
    }
    card.change(token -> token.deleteObject(object.kind.orNull(), object.name.get()));
    out().json(JsonObject.of("deleted", object.name.get()));
    out().line("Deleted " + object.name.get() + ".");
  }
}
