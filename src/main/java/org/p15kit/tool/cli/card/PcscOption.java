package org.p15kit.tool.cli.card;

import org.p15kit.cardio.reader.ReaderProvider;
import org.p15kit.cardio.reader.Readers;
import org.p15kit.tool.cli.options.Option;
import org.p15kit.tool.cli.options.OptionGroup;

/** {@code --pcsc}: the PC/SC binding through which readers are reached. */
public final class PcscOption extends OptionGroup {
  private final Option<ReaderProvider> provider =
      choice(
          "--pcsc",
          "BINDING",
          ReaderProvider.values(),
          "native or jdk. Default: native, or jdk if that cannot be loaded.");

  public PcscOption(OptionGroup parent) {
    super(parent);
  }

  public Readers readers() {
    return invocation().environment.readers(provider.orNull());
  }
}
