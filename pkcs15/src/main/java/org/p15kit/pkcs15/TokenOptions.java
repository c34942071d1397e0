package org.p15kit.pkcs15;

import java.io.IOException;
import java.time.Clock;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import javax.smartcardio.CardTerminal;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.apdu.Transport;
import org.p15kit.cardio.connection.CardConnection;
import org.p15kit.pkcs15.backend.Backend;
import org.p15kit.pkcs15.probe.Probe;
import org.p15kit.pkcs15.profile.CardProfile;

/** How a token is opened. Immutable, and as thread-safe as the callbacks that it is given. */
public final class TokenOptions {
  /** Hears how far the writes of one operation have come, on the thread that makes them. */
  @FunctionalInterface
  public interface WriteListener {
    /** Called after each write has been read back. */
    void written(int done, int total);
  }

  private @Nullable Consumer<String> trace;
  private @Nullable String application;
  private @Nullable CardProfile profile;
  private @Nullable UnaryOperator<Transport> secureChannel;
  Clock clock = Clock.systemUTC();
  WriteListener listener = (done, total) -> {};

  private TokenOptions() {}

  /** Returns the options that {@link Token#open(CardTerminal)} uses. */
  public static TokenOptions defaults() {
    return new TokenOptions();
  }

  /** Returns a copy that reports each APDU as a line of text, with PINs and keys masked. */
  public TokenOptions withTrace(Consumer<String> lines) {
    return with(copy -> copy.trace = lines);
  }

  /** Returns a copy that opens one of several applications, by its AID, label, path or OID. */
  public TokenOptions withApplication(String name) {
    return with(copy -> copy.application = name);
  }

  /** Returns a copy that tries this family of cards before the known ones. */
  public TokenOptions withProfile(CardProfile family) {
    return with(copy -> copy.profile = family);
  }

  /**
   * Returns a copy that sends every command through the caller's secure messaging. Without one, a
   * PIN that demands it is refused. The function gets the plain transport, anew after each reset.
   */
  public TokenOptions withSecureChannel(UnaryOperator<Transport> wrapper) {
    return with(copy -> copy.secureChannel = wrapper);
  }

  /** Returns a copy that takes the time from this clock, for codes and for the keys' dates. */
  public TokenOptions withClock(Clock source) {
    return with(copy -> copy.clock = source);
  }

  /** Returns a copy that reports the progress of writes. */
  public TokenOptions withProgress(WriteListener value) {
    return with(copy -> copy.listener = value);
  }

  Backend connect(CardTerminal terminal) throws IOException {
    CardConnection connection =
        trace == null ? CardConnection.open(terminal) : CardConnection.open(terminal, trace);
    return Probe.card(connection, profile, application, secureChannel, clock);
  }

  private TokenOptions with(Consumer<TokenOptions> change) {
    TokenOptions copy = new TokenOptions();
    copy.trace = trace;
    copy.application = application;
    copy.profile = profile;
    copy.secureChannel = secureChannel;
    copy.clock = clock;
    copy.listener = listener;
    change.accept(copy);
    return copy;
  }
}
