package org.p15kit.tool.cli.card;

import java.io.IOException;
import java.util.List;
import org.p15kit.cardio.apdu.TransportException;
import org.p15kit.cardio.reader.CardReader;
import org.p15kit.tool.cli.console.JsonObject;
import org.p15kit.tool.cli.options.CliCommand;

/** {@code p15 readers}. */
public final class ReadersCommand extends CliCommand {
  private final PcscOption pcsc = new PcscOption(this);

  public ReadersCommand() {
    describe("A reader's number, or a part of its name, goes after --card reader:.");
    examples("p15 readers", "p15 list --card reader:0");
  }

  @Override
  protected void run() throws IOException {
    List<CardReader> readers = pcsc.readers().list();
    if (readers.isEmpty()) {
      throw new TransportException(TransportException.Reason.NO_READER, "");
    }
    List<JsonObject> rows = readers.stream().map(ReadersCommand::json).toList();
    out().json(JsonObject.of("readers", rows));
    out().table(rows, "number:Number", "hasCard:Card", "name:Reader");
  }

  private static JsonObject json(CardReader reader) {
    return JsonObject.of("number", reader.number())
        .put("name", reader.name())
        .put("hasCard", reader.hasCard());
  }
}
