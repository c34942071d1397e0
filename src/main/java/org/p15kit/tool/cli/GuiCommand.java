package org.p15kit.tool.cli;

import java.io.IOException;
import java.nio.file.Path;
import org.p15kit.tool.cli.card.PcscOption;
import org.p15kit.tool.cli.options.CliCommand;
import org.p15kit.tool.cli.options.Option;
import org.p15kit.tool.desktop.Desktop;
import org.p15kit.tool.desktop.ui.Theme;

/** {@code p15 gui}. */
final class GuiCommand extends CliCommand {
  private final Option<Path> file = fileParameter("[FILE]", "A key file to open.");
  private final Option<Theme> theme =
      choice("--theme", "THEME", Theme.values(), "light or dark, for this run.");
  private final PcscOption pcsc = new PcscOption(this);

  GuiCommand() {
    describe("Without a reader or a key file, it offers simulated cards and sample keys.");
    examples("p15 gui", "p15 gui seeds.pskc --theme dark");
  }

  @Override
  protected void run() throws IOException {
    Desktop.run(pcsc.readers(), file.orNull(), theme.orNull(), invocation().trace);
  }
}
