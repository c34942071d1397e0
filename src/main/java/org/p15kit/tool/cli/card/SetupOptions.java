package org.p15kit.tool.cli.card;

import java.io.IOException;
import org.p15kit.pkcs15.model.Setup;
import org.p15kit.tool.cli.options.Option;
import org.p15kit.tool.cli.options.OptionGroup;
import org.p15kit.tool.cli.options.SecretOption;

/** How a card is initialised. */
public final class SetupOptions extends OptionGroup {
  public final SecretOption puk = secret("--puk", "The PUK of a new card, which unblocks its PIN.");
  private final Option<String> label = text("--label", "TEXT", "The label of a new card.");
  private final Option<String> serial =
      text("--serial", "TEXT", "The serial number of a new card.");
  private final Option<Setup.Layout> layout =
      choice(
          "--layout",
          "LAYOUT",
          Setup.Layout.values(),
          "Its directory files: transparent (the default) or records.");
  final Option<Boolean> erase =
      flag("--erase", "First destroy all that the card holds. Needs its SO PIN.");
  final Option<Boolean> yes = flag("-y --yes", "Erase without asking.");
  private final PinOptions pins;

  public SetupOptions(OptionGroup parent, PinOptions pins) {
    super(parent);
    this.pins = pins;
  }

  /** Returns the setup for this user PIN, without erasing or a keeper for generated PINs. */
  public Setup setup(char[] pin) throws IOException {
    Setup setup = Setup.of(pin).withLayout(layout.or(Setup.Layout.TRANSPARENT));
    char[] pukValue = puk.orNull();
    char[] soPin = pins.soPin.orNull();
    setup = pukValue == null ? setup : setup.withPuk(pukValue);
    setup = soPin == null ? setup : setup.withSoPin(soPin);
    setup = label.isGiven() ? setup.withLabel(label.get()) : setup;
    return serial.isGiven() ? setup.withSerial(serial.get()) : setup;
  }
}
