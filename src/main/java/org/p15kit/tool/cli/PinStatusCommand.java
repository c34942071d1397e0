package org.p15kit.tool.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.model.PinInfo;
import org.p15kit.pkcs15.model.PinStatus;
import org.p15kit.tool.common.ExitCode;
import org.p15kit.tool.common.OpenToken;

/** {@code p15 pin status}. */
final class PinStatusCommand implements Command {
  private final PinChoice choice;

  PinStatusCommand(Syntax syntax) {
    syntax.describe("No PIN is sent to the card, even if one is given.");
    syntax.examples("p15 pin status", "p15 pin status --which user --json");
    choice = new PinChoice(syntax, "all");
  }

  static Fields fields(PinInfo pin) {
    return Fields.of("id", pin.id())
        .and("label", pin.label())
        .and("role", pin.role())
        .and("minLength", pin.minLength())
        .and("maxLength", pin.maxLength());
  }

  @Override
  public ExitCode run(Invocation io) throws IOException {
    try (OpenToken open = choice.card.open(io)) {
      List<Fields> rows = open.token().transaction(() -> rows(open.token()));
      if (io.out().isJson()) {
        io.out().json(Fields.of("pins", rows));
      } else if (rows.isEmpty()) {
        io.out().line("No PINs.");
      } else {
        new Table("id:PIN", "label:Label", "role:Role", "triesLeft:Tries left", "blocked:Blocked")
            .print(io.out(), rows);
      }
    }
    return ExitCode.DONE;
  }

  private List<Fields> rows(Token token) throws IOException {
    List<Fields> rows = new ArrayList<>();
    for (PinInfo pin :
        choice.isNamed() ? List.of(choice.pin(token).info()) : token.contents().pins()) {
      PinStatus status = token.pin(pin.id()).status();
      rows.add(fields(pin).and("triesLeft", status.triesLeft()).and("blocked", status.blocked()));
    }
    return rows;
  }
}
