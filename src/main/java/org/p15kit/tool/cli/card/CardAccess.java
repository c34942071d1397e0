package org.p15kit.tool.cli.card;

import java.io.IOException;
import org.apache.commons.io.function.IOConsumer;
import org.apache.commons.io.function.IOFunction;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.TokenOptions;
import org.p15kit.pkcs15.model.PinRole;
import org.p15kit.tool.cli.options.Option;
import org.p15kit.tool.cli.options.OptionGroup;
import org.p15kit.tool.cli.options.SecretOption;
import org.p15kit.tool.common.card.CardAddress;
import org.p15kit.tool.common.card.OpenToken;

/** The options of a command that works on one card. */
public final class CardAccess extends OptionGroup {
  private final Option<CardAddress> card =
      option(
          "--card",
          "CARD",
          CardAddress::parse,
          "sim:FILE, token:FILE or reader:NAME. Default: the only reader that holds a card.");
  public final PinOptions pins = new PinOptions(this);
  final SecretOption keyPin =
      secret("--key-pin", "A key's own PIN, where the user PIN is needed too.");
  private final ReaderOptions readers = new ReaderOptions(this);
  boolean hasWritten;

  public CardAccess(OptionGroup parent) {
    super(parent);
  }

  CardAddress address() {
    return card.or(CardAddress.ANY_READER);
  }

  boolean isSoftToken() {
    return address().kind() == CardAddress.Kind.TOKEN;
  }

  public OpenToken open() throws IOException {
    // The tool has no profiles but the built-in ones, and a search would open each of its jars.
    Thread thread = Thread.currentThread();
    ClassLoader loader = thread.getContextClassLoader();
    thread.setContextClassLoader(ClassLoader.getPlatformClassLoader());
    try {
      return address().open(readers.pcsc.readers(), options());
    } finally {
      thread.setContextClassLoader(loader);
    }
  }

  OpenToken openOrBlank() throws IOException {
    return address().openOrBlank(readers.pcsc.readers(), options());
  }

  /**
   * Opens the card and runs a job in one transaction, after the user PIN if that was given. The job
   * starts again if it turns out to need another PIN.
   */
  public <T> T run(IOFunction<Token, T> job) throws IOException {
    try (OpenToken open = open()) {
      Token token = open.token();
      return new CardLogin(this, token)
          .startingWith(token.pin(PinRole.USER), () -> job.apply(token));
    }
  }

  /** Like {@link #run}, for work without a result. */
  public void change(IOConsumer<Token> change) throws IOException {
    run(
        token -> {
          change.accept(token);
          return token;
        });
  }

  private TokenOptions options() throws IOException {
    pins.read();
    keyPin.orNull();
    return readers
        .tokenOptions()
        .withProgress(
            (done, total) -> {
              hasWritten = true;
              out().progress("Writing " + done + " of " + total + "; leave the card in");
            });
  }
}
