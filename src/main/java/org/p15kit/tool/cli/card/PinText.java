package org.p15kit.tool.cli.card;

import org.p15kit.pkcs15.model.PinInfo;
import org.p15kit.pkcs15.model.PinRole;
import org.p15kit.tool.cli.console.JsonObject;

/** How PINs appear in prompts, messages and JSON. */
public final class PinText {
  private PinText() {}

  /** Returns the PIN's label, or else the name of its role. */
  public static String name(PinInfo pin) {
    String label = pin.label();
    return label == null || label.isBlank() ? name(pin.role()) : label;
  }

  public static String name(PinRole role) {
    return switch (role) {
      case USER -> "PIN";
      case PUK -> "PUK";
      case SO -> "SO PIN";
    };
  }

  public static JsonObject json(PinInfo pin) {
    return JsonObject.of("id", pin.id())
        .put("label", pin.label())
        .put("role", pin.role())
        .put("minLength", pin.minLength())
        .put("maxLength", pin.maxLength());
  }
}
