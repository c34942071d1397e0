package org.p15kit.tool.cli.card;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.p15kit.pkcs15.decode.Dump;
import org.p15kit.pkcs15.decode.DumpException;
import org.p15kit.pkcs15.decode.DumpKind;
import org.p15kit.tool.cli.console.JsonObject;
import org.p15kit.tool.cli.console.Output;
import org.p15kit.tool.cli.options.CliCommand;
import org.p15kit.tool.cli.options.Option;
import org.p15kit.tool.cli.options.SecretOption;
import org.p15kit.tool.common.ExitCode;
import org.p15kit.tool.common.Failure;

/** {@code p15 decode}. */
public final class DecodeCommand extends CliCommand {
  private final Option<DumpKind> kind =
      parameter(
          "KIND",
          text -> oneOf(DumpKind.values(), text),
          "dir, odf, tokeninfo, aodf, prkdf, pukdf, skdf, cdf, dodf, unusedspace or softtoken.");
  private final Option<Path> file =
      fileParameter("FILE", "The file's bytes, or a dump of them in hex.");
  private final SecretOption password = secret("--pin --password", "A soft token's password.");
  private final Option<Boolean> reveal = flag("--reveal", "Show secret values too.");

  public DecodeCommand() {
    describe("Each departure from the standard becomes a warning.");
    examples("p15 decode aodf 4401.bin", "p15 decode softtoken keys.p15 --password env:PW");
  }

  @Override
  protected void run() throws IOException {
    Dump dump;
    try {
      dump = Dump.read(kind.get(), file.get(), password.orNull(), reveal.isGiven());
    } catch (DumpException e) {
      ExitCode code = e.isWrongPassword() ? ExitCode.PIN : ExitCode.INPUT;
      throw new Failure(code, String.valueOf(e.getMessage()), e);
    }
    Output out = out();
    out.json(JsonObject.of("warnings", dump.warnings()).put("records", dump.records()));
    for (int i = 0; i < dump.records().size(); i++) {
      print(out, "", "Record " + (i + 1), dump.records().get(i));
    }
    if (dump.records().isEmpty()) {
      out.line("No records.");
    }
    out.warnings(dump.warnings());
  }

  private static void print(Output out, String indent, Object name, @Nullable Object value)
      throws IOException {
    if (value instanceof Map<?, ?> map) {
      out.line(indent + name + ":");
      for (Map.Entry<?, ?> field : map.entrySet()) {
        print(out, indent + "  ", field.getKey(), field.getValue());
      }
    } else if (value instanceof List<?> list && list.stream().anyMatch(Map.class::isInstance)) {
      for (int i = 0; i < list.size(); i++) {
        print(out, indent, name + " " + (i + 1), list.get(i));
      }
    } else if (value != null) {
      out.line(indent + name + ": " + value);
    }
  }
}
