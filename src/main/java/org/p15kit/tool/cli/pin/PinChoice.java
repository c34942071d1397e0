package org.p15kit.tool.cli.pin;

import java.io.IOException;
import java.util.Arrays;
import java.util.Locale;
import org.apache.commons.io.function.IORunnable;
import org.p15kit.pkcs15.Pin;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.model.PinInfo;
import org.p15kit.pkcs15.model.PinRole;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.tool.cli.card.CardAccess;
import org.p15kit.tool.cli.card.PinOptions;
import org.p15kit.tool.cli.card.PinText;
import org.p15kit.tool.cli.options.Option;
import org.p15kit.tool.cli.options.OptionGroup;
import org.p15kit.tool.cli.options.SecretOption;
import org.p15kit.tool.common.Failure;

/** Which PIN a {@code p15 pin} command is about, and the option that gives its present value. */
final class PinChoice extends OptionGroup {
  final CardAccess card;
  private final Option<String> name;

  PinChoice(OptionGroup parent, String otherwise) {
    super(parent);
    // Not a parameter: people would type the PIN itself there, and an error would quote it.
    name = text("--which", "NAME", "user, so, or a PIN's id or label. Default: " + otherwise + ".");
    card = new CardAccess(this);
  }

  boolean isNamed() {
    return name.isGiven();
  }

  /** Returns the named PIN, or else the one whose value was given. */
  Pin pin(Token token) throws Failure {
    PinOptions pins = card.pins;
    refuseIf(
        !isNamed() && pins.pin.isGiven() && pins.soPin.isGiven(),
        "Give either --pin or --so-pin, so that it is clear which PIN is meant.");
    return pin(token, pins.soPin.isGiven() ? "so" : "user");
  }

  /** Returns the named PIN, or else this one. */
  Pin pin(Token token, String otherwise) {
    String chosen = name.or(otherwise);
    return card.pins.withLastTry(
        switch (chosen.toLowerCase(Locale.ROOT)) {
          case "user" -> token.pin(PinRole.USER);
          case "so" -> token.pin(PinRole.SO);
          default -> token.pin(chosen);
        });
  }

  /** Returns the option that holds a PIN's present value. */
  SecretOption source(PinInfo info) {
    return info.role() == PinRole.SO ? card.pins.soPin : card.pins.pin;
  }

  /** Uses the PIN pad, if it can do the job and no value was given. Tells whether it did. */
  boolean onPinpad(Pin pin, IORunnable job, SecretOption... values) throws IOException {
    if (Arrays.stream(values).anyMatch(SecretOption::isGiven) || !pin.hasPinpad()) {
      return false;
    }
    out().note("Follow the prompts on the reader.");
    try {
      job.run();
      return true;
    } catch (RefusedException e) {
      if (e.reason() != RefusedException.Reason.UNSUPPORTED) {
        throw e;
      }
      out().note(Failure.describe(e));
      return false;
    }
  }

  void report(PinInfo info, String outcome) throws IOException {
    out().json(PinText.json(info).put(outcome, true));
    out().line(PinText.name(info) + " " + outcome + ".");
  }
}
