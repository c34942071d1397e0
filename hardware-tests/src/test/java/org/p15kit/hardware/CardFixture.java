package org.p15kit.hardware;

import java.io.IOException;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import javax.smartcardio.CardTerminal;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.TokenOptions;
import org.p15kit.pkcs15.model.Setup;

/** A card that starts blank, and the other programs that use it: live, or from a recording. */
interface CardFixture {
  /** Later than OpenSC's clock, so that our lastUpdate never depends on the day of the run. */
  Clock CLOCK = Clock.fixed(Instant.parse("2090-01-01T00:00:00Z"), ZoneOffset.UTC);

  TokenOptions OPTIONS = TokenOptions.defaults().withClock(CLOCK);
  String SERIAL = "987654321";

  /** Something to do with a token. */
  interface Job {
    void on(Token token) throws IOException;
  }

  CardTerminal terminal();

  /** Returns the commands of ours that have reached the card. */
  List<byte[]> commands();

  /**
   * Runs a shell command, which must succeed and print these texts. A recording has only what that
   * did to the card.
   */
  void program(String command, String... printed) throws Exception;

  static Setup setup() {
    return Setup.of(Scenarios.PIN.toCharArray())
        .withPuk(Scenarios.PUK.toCharArray())
        .withSoPin(Scenarios.SO_PIN.toCharArray())
        .withSerial(SERIAL);
  }

  /** Does a job in one transaction, and returns what that cost. */
  default ApduCount withoutLogin(Job job) throws IOException {
    int before = commands().size();
    try (Token token = Token.open(terminal(), OPTIONS)) {
      token.transaction(
          () -> {
            job.on(token);
            return token;
          });
    }
    List<byte[]> all = commands();
    return ApduCount.of(all.subList(before, all.size()));
  }

  default ApduCount asUser(Job job) throws IOException {
    return withoutLogin(
        token -> {
          token.login(Scenarios.PIN.toCharArray());
          job.on(token);
        });
  }
}
