package org.p15kit.tool.cli;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.p15kit.tool.cli.batch.BatchCommand;
import org.p15kit.tool.cli.card.CheckCommand;
import org.p15kit.tool.cli.card.DecodeCommand;
import org.p15kit.tool.cli.card.DeleteCommand;
import org.p15kit.tool.cli.card.InitCommand;
import org.p15kit.tool.cli.card.ListCommand;
import org.p15kit.tool.cli.card.OtpCommand;
import org.p15kit.tool.cli.card.PersonaliseCommand;
import org.p15kit.tool.cli.card.ReadersCommand;
import org.p15kit.tool.cli.card.UpdateCommand;
import org.p15kit.tool.cli.card.UpgradeCommand;
import org.p15kit.tool.cli.console.Output;
import org.p15kit.tool.cli.keyfile.KeysConvertCommand;
import org.p15kit.tool.cli.keyfile.KeysGenerateCommand;
import org.p15kit.tool.cli.keyfile.KeysShowCommand;
import org.p15kit.tool.cli.object.ObjectDeleteCommand;
import org.p15kit.tool.cli.object.ObjectGetCommand;
import org.p15kit.tool.cli.object.ObjectPutCommand;
import org.p15kit.tool.cli.options.CliCommand;
import org.p15kit.tool.cli.pin.PinChangeCommand;
import org.p15kit.tool.cli.pin.PinStatusCommand;
import org.p15kit.tool.cli.pin.PinUnblockCommand;
import org.p15kit.tool.cli.pin.PinVerifyCommand;
import org.p15kit.tool.cli.sim.SimNewCommand;
import org.p15kit.tool.cli.sim.SimServeCommand;

/** Every command. Only the one that runs is ever loaded. */
enum Subcommand {
  PERSONALISE("Write a key file's keys to a card."),
  INIT("Create the PKCS #15 application on a blank card."),
  LIST("Show a card's keys, PINs, other objects and free space."),
  OTP("Print one code."),
  UPDATE("Change a key's label, or move its counter forward."),
  DELETE("Remove a key and overwrite its secret."),
  OBJECT_PUT("Store a certificate, a public key or a data object."),
  OBJECT_GET("Read a certificate, a public key or a data object."),
  OBJECT_DELETE("Remove a certificate, a public key or a data object."),
  PIN_STATUS("Show the tries left, without spending one."),
  PIN_VERIFY("Check a PIN."),
  PIN_CHANGE("Change a PIN."),
  PIN_UNBLOCK("Set a new PIN with the PUK."),
  CHECK("Check a card's consistency and conformance, or repair it."),
  UPGRADE("Bring a card to the latest layout."),
  DECODE("Explain a file dumped from a card."),
  KEYS_SHOW("Verify a key file and list its keys."),
  KEYS_CONVERT("Write a key file in another format, or under other protection."),
  KEYS_GENERATE("Make a file of fresh keys, one for each serial."),
  SIM_NEW("Make a blank simulated card."),
  SIM_SERVE("Be a simulated card in pcscd's virtual reader."),
  BATCH("Issue a box of cards, one device's keys to each."),
  READERS("List the card readers."),
  GUI("Open the desktop tool.");

  final String summary;

  Subcommand(String summary) {
    this.summary = summary;
  }

  /** Returns the command that these words name, such as "keys show". */
  static @Nullable Subcommand named(String words) {
    String british = words.equals("personalize") ? "personalise" : words;
    return Stream.of(values()).filter(each -> each.words().equals(british)).findAny().orElse(null);
  }

  /** Returns the commands of a group such as "keys", or all commands if the group is empty. */
  static List<Subcommand> inGroup(String group) {
    String prefix = group.isEmpty() ? "" : group + " ";
    return Stream.of(values()).filter(each -> each.words().startsWith(prefix)).toList();
  }

  String words() {
    return Output.word(this).replace('-', ' ');
  }

  /** Returning a reference, not an instance, keeps the verifier from loading every command. */
  Supplier<CliCommand> constructor() {
    return switch (this) {
      case PERSONALISE -> PersonaliseCommand::new;
      case INIT -> InitCommand::new;
      case LIST -> ListCommand::new;
      case OTP -> OtpCommand::new;
      case UPDATE -> UpdateCommand::new;
      case DELETE -> DeleteCommand::new;
      case OBJECT_PUT -> ObjectPutCommand::new;
      case OBJECT_GET -> ObjectGetCommand::new;
      case OBJECT_DELETE -> ObjectDeleteCommand::new;
      case PIN_STATUS -> PinStatusCommand::new;
      case PIN_VERIFY -> PinVerifyCommand::new;
      case PIN_CHANGE -> PinChangeCommand::new;
      case PIN_UNBLOCK -> PinUnblockCommand::new;
      case CHECK -> CheckCommand::new;
      case UPGRADE -> UpgradeCommand::new;
      case DECODE -> DecodeCommand::new;
      case KEYS_SHOW -> KeysShowCommand::new;
      case KEYS_CONVERT -> KeysConvertCommand::new;
      case KEYS_GENERATE -> KeysGenerateCommand::new;
      case SIM_NEW -> SimNewCommand::new;
      case SIM_SERVE -> SimServeCommand::new;
      case BATCH -> BatchCommand::new;
      case READERS -> ReadersCommand::new;
      case GUI -> GuiCommand::new;
    };
  }
}
