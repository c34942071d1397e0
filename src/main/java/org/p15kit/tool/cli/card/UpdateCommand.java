package org.p15kit.tool.cli.card;

import java.io.IOException;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.model.StoredKey;
import org.p15kit.tool.cli.keyfile.KeyJson;
import org.p15kit.tool.cli.options.CliCommand;
import org.p15kit.tool.cli.options.Option;

/** {@code p15 update}. */
public final class UpdateCommand extends CliCommand {
  private final Option<String> id = keyIdParameter();
  private final Option<String> label = text("--label", "TEXT", "The new label.");
  private final Option<Long> counter =
      number("--counter", "N", 0, Long.MAX_VALUE, "The counter of the next code.");
  private final CardAccess card = new CardAccess(this);

  public UpdateCommand() {
    describe("A counter never goes back, since that would show a code twice.");
    examples("p15 update 12345678 --label VPN", "p15 update VPN --counter 250");
  }

  @Override
  protected void run() throws IOException {
    refuseIf(
        !label.isGiven() && !counter.isGiven(), "Say what to change: --label, --counter or both.");
    StoredKey key = card.run(this::update);
    out().json(KeyJson.of(key));
    out().line("Updated key " + key.id() + ".");
  }

  private StoredKey update(Token token) throws IOException {
    StoredKey before = token.key(id.get());
    boolean both = label.isGiven() && counter.isGiven();
    // The label goes first because it can be put back if the counter is refused.
    if (label.isGiven()) {
      token.rename(before.id(), label.get());
    }
    try {
      if (counter.isGiven()) {
        token.setCounter(before.id(), counter.get());
      }
    } catch (RefusedException e) {
      if (both && before.label() != null) {
        token.rename(before.id(), before.label());
      }
      throw e;
    }
    return token.key(before.id());
  }
}
