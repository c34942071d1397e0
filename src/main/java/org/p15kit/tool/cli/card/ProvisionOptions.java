package org.p15kit.tool.cli.card;

import org.p15kit.pkcs15.model.PersonaliseOptions;
import org.p15kit.tool.cli.options.Option;
import org.p15kit.tool.cli.options.OptionGroup;

/** Which keys of a package go onto a card, and what may be overridden. */
public final class ProvisionOptions extends OptionGroup {
  public final Option<Boolean> init = flag("--init", "Initialise the card first if it is blank.");
  public final Option<Boolean> dryRun =
      flag("-n --dry-run", "Show what would be written, and change nothing.");
  private final Option<String> device =
      text("--device", "SERIAL", "Take the keys of this device of the package.");
  private final Option<String> keys =
      repeatedText("--key", "ID", "Take only this key. May be repeated.");
  private final Option<Boolean> anySerial =
      flag("--any-serial", "Accept keys meant for a card with another serial.");
  private final Option<String> binding =
      text("--device-binding", "TEXT", "This device's binding, for keys that name one.");
  private final Option<Boolean> replace =
      flag("--replace", "Destroy a key that has the same id and another secret.");

  public ProvisionOptions(OptionGroup parent) {
    super(parent);
  }

  /** Returns the options, without a setup. */
  public PersonaliseOptions options() {
    PersonaliseOptions options =
        PersonaliseOptions.defaults()
            .withKeys(keys.all())
            .withAnySerial(anySerial.isGiven())
            .withReplace(replace.isGiven());
    options = device.isGiven() ? options.withDevice(device.get()) : options;
    return binding.isGiven() ? options.withDeviceBinding(binding.get()) : options;
  }
}
