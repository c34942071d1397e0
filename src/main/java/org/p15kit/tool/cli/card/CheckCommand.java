package org.p15kit.tool.cli.card;

import java.io.IOException;
import java.util.List;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.model.Finding;
import org.p15kit.tool.cli.console.JsonObject;
import org.p15kit.tool.cli.console.Output;
import org.p15kit.tool.cli.options.CliCommand;
import org.p15kit.tool.cli.options.Option;
import org.p15kit.tool.common.ExitCode;

/** {@code p15 check}. */
public final class CheckCommand extends CliCommand {
  private final Option<Boolean> repair =
      flag("--repair", "Mend what can be mended, and join the free space.");
  private final CardAccess card = new CardAccess(this);

  private record Outcome(List<Finding> repaired, List<Finding> remaining) {}

  public CheckCommand() {
    describe(
        "It looks for dangling paths, overlaps, orphans, leaked space and weak access conditions,"
            + " and sees more with --pin. It exits with 1 if a fault remains.");
    examples("p15 check", "p15 check --repair --card sim:demo.card --pin pass:123456");
  }

  @Override
  protected void run() throws IOException {
    Outcome outcome = card.run(this::check);
    long faults = outcome.remaining().stream().filter(Finding::isFault).count();
    Output out = out();
    out.json(
        JsonObject.of("faults", faults)
            .put("findings", json(outcome.remaining()))
            .put("repaired", json(outcome.repaired())));
    for (Finding finding : outcome.repaired()) {
      out.line("Repaired: " + finding.message());
    }
    for (Finding finding : outcome.remaining()) {
      out.line((finding.isFault() ? "Fault: " : "Note: ") + finding.message());
    }
    long repairable =
        outcome.remaining().stream().filter(f -> f.isFault() && f.repairable()).count();
    String advice =
        repairable > 0 && !repair.isGiven() ? " --repair mends " + repairable + "." : "";
    out.line(faults == 0 ? "No faults." : Output.count(faults, "fault") + "." + advice);
    exitWith(faults == 0 ? ExitCode.DONE : ExitCode.FAULTS);
  }

  private Outcome check(Token token) throws IOException {
    List<Finding> found = token.check();
    if (!repair.isGiven()) {
      return new Outcome(List.of(), found);
    }
    List<Finding> remaining = token.repair();
    return new Outcome(
        found.stream().filter(f -> f.repairable() && !remaining.contains(f)).toList(), remaining);
  }

  private static List<JsonObject> json(List<Finding> findings) {
    return findings.stream()
        .map(
            finding ->
                JsonObject.of("kind", finding.kind())
                    .put("message", finding.message())
                    .put("fault", finding.isFault())
                    .put("repairable", finding.repairable()))
        .toList();
  }
}
