package org.p15kit.tool.cli.object;

import java.io.IOException;
import java.nio.file.Path;
import java.util.HexFormat;
import org.p15kit.keys.io.AtomicFile;
import org.p15kit.tool.cli.card.CardAccess;
import org.p15kit.tool.cli.console.JsonObject;
import org.p15kit.tool.cli.console.Output;
import org.p15kit.tool.cli.options.CliCommand;
import org.p15kit.tool.cli.options.Option;
import org.p15kit.tool.common.ExitCode;
import org.p15kit.tool.common.Failure;
import org.p15kit.tool.common.OutputKind;

/** {@code p15 object get}. */
public final class ObjectGetCommand extends CliCommand {
  private final ObjectOptions object = new ObjectOptions(this);
  private final Option<Path> target =
      file("-o --output", "OUT", "The file to write, which only you can read.")
          .asOutput(OutputKind.OBJECT);
  private final Option<Boolean> force = flag("--force", "Let -o overwrite a file that holds keys.");
  private final Option<Boolean> reveal = flag("--reveal", "With --json, include the value in hex.");
  private final CardAccess card = new CardAccess(this);

  public ObjectGetCommand() {
    describe("Without -o the bytes go to standard output, in hex if that is a terminal.");
    examples("p15 object get 'Company CA' -o ca.der");
    forcedBy(force);
  }

  @Override
  protected void run() throws IOException {
    byte[] value = card.run(token -> token.readObject(object.kind.orNull(), object.name.get()));
    invocation().secrets.add(value);
    if (target.isGiven()) {
      write(target.get(), value);
      out().line("Wrote " + Output.count(value.length, "byte") + " to " + target.get() + ".");
    } else {
      out().bytes(value);
    }
    out()
        .json(
            JsonObject.of("name", object.name.get())
                .put("bytes", value.length)
                .put("file", target.orNull())
                .put("value", reveal.isGiven() ? HexFormat.of().formatHex(value) : null));
  }

  private static void write(Path target, byte[] content) throws Failure {
    try {
      AtomicFile.write(target, content);
    } catch (IOException e) {
      throw new Failure(ExitCode.INPUT, "Cannot write " + target + ": " + Failure.describe(e), e);
    }
  }
}
