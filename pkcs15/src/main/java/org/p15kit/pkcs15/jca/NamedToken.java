package org.p15kit.pkcs15.jca;

import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.security.InvalidParameterException;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.apdu.TransportException;
import org.p15kit.cardio.reader.Readers;
import org.p15kit.pkcs15.Token;

/** A token that the provider opens itself, and opens anew once its card has been pulled. */
final class NamedToken {
  private static final String FILE = "token:";
  private static final String READER = "reader:";

  private final Token.Work<Token> opener;
  private volatile @Nullable Token open;

  private NamedToken(Token.Work<Token> opener) {
    this.opener = opener;
  }

  static NamedToken parse(String name) {
    if (name.equals(READER)) {
      return new NamedToken(() -> Token.open(Readers.system().onlyWithCard()));
    }
    if (name.startsWith(READER)) {
      return new NamedToken(
          () -> Token.open(Readers.system().find(name.substring(READER.length()))));
    }
    if (name.startsWith(FILE) && !name.equals(FILE)) {
      try {
        Path file = Path.of(name.substring(FILE.length()));
        return new NamedToken(() -> Token.open(file));
      } catch (InvalidPathException e) {
        throw new InvalidParameterException("No soft token can have that name: " + e.getReason());
      }
    }
    throw new InvalidParameterException(
        "Name the token as token:FILE, reader:NAME, or reader: for the only card.");
  }

  synchronized Token token() throws IOException {
    Token earlier = open;
    if (earlier != null && isReachable(earlier)) {
      return earlier;
    }
    Token token = opener.run();
    open = token;
    if (earlier == null) {
      // A KeyStore cannot be closed, and the next program must not inherit a verified PIN.
      Runtime.getRuntime().addShutdownHook(new Thread(this::close, "p15kit-logout"));
    } else {
      earlier.close();
    }
    return token;
  }

  private static boolean isReachable(Token token) throws IOException {
    try {
      token.isInitialised();
      return true;
    } catch (TransportException gone) {
      return false;
    }
  }

  private void close() {
    Token token = open;
    if (token != null) {
      token.close();
    }
  }
}
