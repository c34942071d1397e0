package org.p15kit.tool.cli.card;

import java.io.IOException;
import org.p15kit.pkcs15.Pin;
import org.p15kit.tool.cli.options.Option;
import org.p15kit.tool.cli.options.OptionGroup;
import org.p15kit.tool.cli.options.SecretOption;

/** The PINs that open a card. */
public final class PinOptions extends OptionGroup {
  public final SecretOption pin = secret("--pin", "The user PIN, or a soft token's password.");
  public final SecretOption soPin = secret("--so-pin", "The security officer's PIN.");
  private final Option<Boolean> lastTry =
      flag("--last-try", "Allow the last try of a PIN or PUK to be spent.");

  public PinOptions(OptionGroup parent) {
    super(parent);
  }

  /** Reads the PINs that were given, so that a mistake shows before the card is touched. */
  public void read() throws IOException {
    pin.orNull();
    soPin.orNull();
  }

  /** Returns a handle that spends a last try if the user has allowed that. */
  public Pin withLastTry(Pin target) {
    return lastTry.isGiven() ? target.allowLastTry() : target;
  }
}
