package org.p15kit.tool.cli.card;

import java.util.function.Consumer;
import org.p15kit.pkcs15.TokenOptions;
import org.p15kit.tool.cli.options.Option;
import org.p15kit.tool.cli.options.OptionGroup;

/** The options for reaching any card: the PC/SC binding, the application and the trace. */
public final class ReaderOptions extends OptionGroup {
  public final PcscOption pcsc = new PcscOption(this);
  private final Option<String> application =
      text("--application", "NAME", "One of a card's applications, by AID, label, path or OID.");

  public ReaderOptions(OptionGroup parent) {
    super(parent);
  }

  /** Returns the options for opening a token, with the trace if one is wanted. */
  public TokenOptions tokenOptions() {
    TokenOptions options = TokenOptions.defaults();
    Consumer<String> trace = invocation().trace;
    options = trace == null ? options : options.withTrace(trace);
    return application.isGiven() ? options.withApplication(application.get()) : options;
  }
}
