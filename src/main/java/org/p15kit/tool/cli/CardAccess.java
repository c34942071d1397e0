package org.p15kit.tool.cli;

import java.io.IOException;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.TokenOptions;
import org.p15kit.pkcs15.model.PinRole;
import org.p15kit.tool.common.CardAddress;
import org.p15kit.tool.common.OpenToken;

/** The options of a command that works on one card. */
final class CardAccess {
  final PinOptions pins;
  private final Arg<CardAddress> card;
  private final SecretOption keyPin;
  private final ReaderOptions readers;
  private boolean hasWritten;

  CardAccess(Syntax syntax) {
    card =
        syntax.option(
            "--card",
            "CARD",
            CardAddress::parse,
            "sim:FILE, token:FILE or reader:NAME. Default: the only reader that holds a card.");
    pins = new PinOptions(syntax);
    keyPin = syntax.secret("--key-pin", "A key's own PIN, where the user PIN is needed too.");
    readers = new ReaderOptions(syntax);
  }

  CardAddress address() {
    return card.or(CardAddress.ANY_READER);
  }

  boolean isSoftToken() {
    return address().kind() == CardAddress.Kind.TOKEN;
  }

  boolean hasKeyPin() {
    return keyPin.isGiven();
  }

  OpenToken open(Invocation io) throws IOException {
    // The tool has no profiles but the built-in ones, and a search would open each of its jars.
    Thread thread = Thread.currentThread();
    ClassLoader loader = thread.getContextClassLoader();
    thread.setContextClassLoader(ClassLoader.getPlatformClassLoader());
    try {
      return address().open(readers.readers(io), options(io));
    } finally {
      thread.setContextClassLoader(loader);
    }
  }

  OpenToken openOrBlank(Invocation io) throws IOException {
    return address().openOrBlank(readers.readers(io), options(io));
  }

  Login login(Invocation io, Token token) {
    return new Login(io, token, pins, keyPin, () -> hasWritten);
  }

  /** Opens the card and does the work in one transaction, after the user PIN if that was given. */
  <T> T run(Invocation io, Job<T> job) throws IOException {
    try (OpenToken open = open(io)) {
      Token token = open.token();
      return login(io, token).startingWith(token.pin(PinRole.USER), () -> job.run(token));
    }
  }

  /** Is like {@link #run}, for work without a result. */
  void change(Invocation io, Change change) throws IOException {
    run(
        io,
        token -> {
          change.make(token);
          return token;
        });
  }

  private TokenOptions options(Invocation io) throws IOException {
    if (isSoftToken()) {
      io.usesSoftToken();
    }
    pins.read(io);
    keyPin.orNull(io);
    return readers
        .tokenOptions(io)
        .withProgress(
            (done, total) -> {
              hasWritten = true;
              io.out().progress("Writing " + done + " of " + total + "; leave the card in");
            });
  }

  /** Work on a token. It starts again if it turns out to need another PIN. */
  interface Job<T> {
    T run(Token token) throws IOException;
  }

  interface Change {
    void make(Token token) throws IOException;
  }
}
