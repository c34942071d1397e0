package org.p15kit.tool.cli.card;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.p15kit.keys.attributes.KeyConventions;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.model.Contents;
import org.p15kit.pkcs15.model.Space;
import org.p15kit.pkcs15.model.StoredObject;
import org.p15kit.tool.cli.console.JsonObject;
import org.p15kit.tool.cli.console.Output;
import org.p15kit.tool.cli.keyfile.KeyJson;
import org.p15kit.tool.cli.options.CliCommand;

/** {@code p15 list}. */
public final class ListCommand extends CliCommand {

  private final CardAccess card = new CardAccess(this);

  public ListCommand() {
    describe("It needs no PIN. With --pin it shows counters and other private attributes.");
    examples("p15 list", "p15 list --card sim:demo.card --pin pass:123456 --json");
  }

  @Override
  protected void run() throws IOException {
    Contents contents = card.run(Token::contents);
    List<JsonObject> keys = contents.keys().stream().map(KeyJson::of).toList();
    List<JsonObject> pins = contents.pins().stream().map(PinText::json).toList();
    Output out = out();
    out.json(
        JsonObject.of("token", tokenJson(contents))
            .put("warnings", contents.warnings())
            .put("keys", keys)
            .put("pins", pins)
            .put("objects", objects(contents, true)));

    String label = contents.label() == null ? "" : " (" + contents.label() + ")";
    Space space = contents.space();
    out.line("Card " + contents.serial() + label);
    out.line(
        contents.family()
            + (contents.readOnly() ? ", read-only" : "")
            + (space == null ? "" : ", " + space.freeBytes() + " bytes free"));
    out.line("");
    if (keys.isEmpty()) {
      out.line("No keys.");
    }
    out.table(
        keys,
        "id:Key",
        "label:Label",
        "algorithm:Algorithm",
        "digits:Digits",
        "counter:Counter",
        "timeStep:Step",
        "expiry:Expires",
        "computedOn:Computed on",
        "hash:Hash");
    section(pins, "id:PIN", "label:Label", "role:Role");
    List<JsonObject> objects = objects(contents, false);
    section(
        objects, "class:Object", "label:Label", "id:Id", "private:Private", "location:Location");
    out.warnings(contents.warnings());
  }

  private void section(List<JsonObject> rows, String... columns) throws IOException {
    if (!rows.isEmpty()) {
      out().line("");
      out().table(rows, columns);
    }
  }

  private static JsonObject tokenJson(Contents contents) {
    Space space = contents.space();
    return JsonObject.of("serial", contents.serial())
        .put("label", contents.label())
        .put("manufacturer", contents.manufacturer())
        .put("family", contents.family())
        .put("readOnly", contents.readOnly())
        .put("freeBytes", space == null ? null : space.freeBytes())
        .put("usedBytes", space == null ? null : space.usedBytes());
  }

  private static List<JsonObject> objects(Contents contents, boolean withKeysAndPins) {
    List<JsonObject> rows = new ArrayList<>();
    for (StoredObject object : contents.objects()) {
      boolean isKey =
          object.kind() == StoredObject.Kind.SECRET_KEY
              || KeyConventions.PACKAGE_OID.equals(object.applicationOid());
      if (withKeysAndPins || !(isKey || object.type().equals("pin"))) {
        rows.add(
            JsonObject.of("class", object.kind())
                .put("type", object.type())
                .put("label", object.label())
                .put("id", object.id())
                .put("pinId", object.pinId())
                .put("private", object.isPrivate())
                .put("application", object.application())
                .put("applicationOid", object.applicationOid())
                .put("location", object.location()));
      }
    }
    return rows;
  }
}
