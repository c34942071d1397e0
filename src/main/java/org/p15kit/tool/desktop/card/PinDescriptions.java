package org.p15kit.tool.desktop.card;

import static org.p15kit.tool.desktop.model.DisplayText.first;

import org.p15kit.pkcs15.model.PinInfo;

/** Describes a PIN for display. */
final class PinDescriptions {
  private PinDescriptions() {}

  static String name(PinInfo pin) {
    String role =
        switch (pin.role()) {
          case USER -> "User PIN";
          case PUK -> "PUK";
          case SO -> "SO PIN";
        };
    return first(pin.label(), role);
  }

  static String tries(int left) {
    return left == 1 ? "1 try left" : left + " tries left";
  }

  static String rule(PinInfo pin) {
    Integer most = pin.maxLength();
    String unit = pin.numeric() ? "digits" : "characters";
    if (most == null) {
      return "At least %d %s".formatted(pin.minLength(), unit);
    }
    return (most == pin.minLength() ? most : pin.minLength() + " to " + most) + " " + unit;
  }
}
