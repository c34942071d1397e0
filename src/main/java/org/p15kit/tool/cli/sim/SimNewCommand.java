package org.p15kit.tool.cli.sim;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.p15kit.sim.CardOptions;
import org.p15kit.sim.SimulatedCard;
import org.p15kit.sim.Strictness;
import org.p15kit.tool.cli.console.JsonObject;
import org.p15kit.tool.cli.options.CliCommand;
import org.p15kit.tool.cli.options.Option;
import org.p15kit.tool.common.Failure;
import org.p15kit.tool.common.card.CardAddress;

/** {@code p15 sim new}. */
public final class SimNewCommand extends CliCommand {
  static final String IMAGE_HELP = "The card's image.";
  private static final int DEFAULT_MEMORY = 64 << 10;
  private static final int MAX_MEMORY = 16 << 20;

  private final Option<CardAddress> image = parameter("FILE", SimNewCommand::image, IMAGE_HELP);
  private final Option<Long> memory =
      number("--memory", "BYTES", 0, MAX_MEMORY, "Its memory. Default: 65536.");
  private final Option<Boolean> t0 = flag("--t0", "Speak T=0 alone.");
  private final Option<Boolean> noExtendedLength =
      flag("--no-extended-length", "Take short APDUs alone.");
  private final Option<Boolean> noHmac =
      flag("--no-hmac", "Compute no HMAC, so that the host must.");
  private final Option<List<Strictness>> strict =
      repeated(
          "--strict",
          "SETTINGS",
          SimNewCommand::strictness,
          "Refuse what some real cards refuse: plain-select, other-applet, reselect-logs-out, small-buffers, idle-reset or all. Separate several with commas.");

  public SimNewCommand() {
    describe("The file holds the card's PINs and keys unencrypted. It is never overwritten.");
    examples(
        "p15 sim new demo.card",
        "p15 sim new small.card --memory 16384 --t0 --no-hmac",
        "p15 sim new strict.card --strict all");
  }

  private static List<Strictness> strictness(String text) {
    Strictness[] all = Strictness.values();
    return text.equalsIgnoreCase("all") ? List.of(all) : listOf(all, text);
  }

  /** Parses FILE, which may also be written as --card takes it. */
  static CardAddress image(String text) throws Failure {
    return CardAddress.parse(text.startsWith("sim:") ? text : "sim:" + text);
  }

  @Override
  protected void run() throws IOException {
    Path file = image.get().file();
    refuseIf(
        !image.get().isMissing(),
        file + " already exists. Choose another name, or remove it first.");
    CardOptions options =
        CardOptions.defaults()
            .withMemory(memory.isGiven() ? memory.get().intValue() : DEFAULT_MEMORY)
            .withT0Only(t0.isGiven())
            .withExtendedLength(!noExtendedLength.isGiven())
            .withHmac(!noHmac.isGiven())
            .withStrictness(strict.all().stream().flatMap(List::stream).toArray(Strictness[]::new));
    SimulatedCard.create(file, options).close();
    out().json(JsonObject.of("file", file));
    out().line("Made a blank card. Use it with --card sim:" + file);
  }
}
