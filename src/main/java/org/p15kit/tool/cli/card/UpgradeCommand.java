package org.p15kit.tool.cli.card;

import java.io.IOException;
import org.p15kit.pkcs15.Token;
import org.p15kit.tool.cli.console.JsonObject;
import org.p15kit.tool.cli.options.CliCommand;

/** {@code p15 upgrade}. */
public final class UpgradeCommand extends CliCommand {
  private final CardAccess card = new CardAccess(this);

  public UpgradeCommand() {
    describe(
        "Its codes then take fewer commands. Keys and counters stay, but the first release can no"
            + " longer use them. If the card is pulled meanwhile, run it again.");
    examples("p15 upgrade --card sim:demo.card --pin pass:123456");
  }

  @Override
  protected void run() throws IOException {
    boolean upgraded = card.run(Token::upgrade);
    out().json(JsonObject.of("upgraded", upgraded));
    out().line(upgraded ? "Upgraded." : "Nothing to upgrade.");
  }
}
