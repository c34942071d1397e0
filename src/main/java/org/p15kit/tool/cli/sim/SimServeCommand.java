package org.p15kit.tool.cli.sim;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.p15kit.sim.Counts;
import org.p15kit.sim.SimulatedCard;
import org.p15kit.sim.VpcdLink;
import org.p15kit.tool.cli.console.JsonObject;
import org.p15kit.tool.cli.console.Output;
import org.p15kit.tool.cli.options.CliCommand;
import org.p15kit.tool.cli.options.Option;
import org.p15kit.tool.common.ExitCode;
import org.p15kit.tool.common.Failure;
import org.p15kit.tool.common.card.CardAddress;

/** {@code p15 sim serve}. */
public final class SimServeCommand extends CliCommand {
  private static final Pattern HOST_AND_PORT = Pattern.compile("\\[?(.+?)]?:(\\d{1,5})");
  private static final int MAX_PORT = 65_535;

  private final Option<CardAddress> image =
      parameter("FILE", SimNewCommand::image, SimNewCommand.IMAGE_HELP);
  private final Option<InetSocketAddress> vpcd =
      required("--vpcd", "HOST:PORT", SimServeCommand::address, "Where vpcd listens.");

  public SimServeCommand() {
    describe(
        "It dials the vpcd reader and answers until that hangs up; stop it to pull the card. The"
            + " image is saved before the reply to each command that changes it. The link is not"
            + " encrypted, and is not traced.");
    examples("p15 sim serve demo.card --vpcd 127.0.0.1:35963");
  }

  @Override
  protected void run() throws IOException {
    try (SimulatedCard card = image.get().openImage()) {
      try (VpcdLink link = VpcdLink.connect(card, vpcd.get())) {
        out().note("The card is in the reader. Stop this command to pull it.");
        link.serve();
      } catch (IOException e) {
        throw Failure.of(ExitCode.CARD, e);
      }
      Counts counts = card.counts();
      out()
          .json(
              JsonObject.of("commands", counts.commands())
                  .put("bytesWritten", counts.bytesWritten()));
      out().line("The reader hung up after " + Output.count(counts.commands(), "command") + ".");
    }
  }

  private static InetSocketAddress address(String text) {
    Matcher parts = HOST_AND_PORT.matcher(text);
    if (!parts.matches() || Integer.parseInt(parts.group(2)) > MAX_PORT) {
      throw new IllegalArgumentException("HOST:PORT, such as 127.0.0.1:35963");
    }
    return new InetSocketAddress(parts.group(1), Integer.parseInt(parts.group(2)));
  }
}
