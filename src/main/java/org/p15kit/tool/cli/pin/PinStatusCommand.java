package org.p15kit.tool.cli.pin;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.model.PinInfo;
import org.p15kit.pkcs15.model.PinStatus;
import org.p15kit.tool.cli.card.PinText;
import org.p15kit.tool.cli.console.JsonObject;
import org.p15kit.tool.cli.console.Output;
import org.p15kit.tool.cli.options.CliCommand;
import org.p15kit.tool.common.card.OpenToken;

/** {@code p15 pin status}. */
public final class PinStatusCommand extends CliCommand {
  private final PinChoice choice = new PinChoice(this, "all");

  public PinStatusCommand() {
    describe("No PIN is sent to the card, even if one is given.");
    examples("p15 pin status", "p15 pin status --which user --json");
  }

  @Override
  protected void run() throws IOException {
    try (OpenToken open = choice.card.open()) {
      List<JsonObject> rows = open.token().transaction(() -> rows(open.token()));
      Output out = out();
      out.json(JsonObject.of("pins", rows));
      if (rows.isEmpty()) {
        out.line("No PINs.");
      }
      out.table(
          rows, "id:PIN", "label:Label", "role:Role", "triesLeft:Tries left", "blocked:Blocked");
    }
  }

  private List<JsonObject> rows(Token token) throws IOException {
    List<JsonObject> rows = new ArrayList<>();
    for (PinInfo pin :
        choice.isNamed() ? List.of(choice.pin(token).info()) : token.contents().pins()) {
      PinStatus status = token.pin(pin.id()).status();
      rows.add(
          PinText.json(pin).put("triesLeft", status.triesLeft()).put("blocked", status.blocked()));
    }
    return rows;
  }
}
