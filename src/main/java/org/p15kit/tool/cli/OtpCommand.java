package org.p15kit.tool.cli;

import java.io.IOException;
import java.time.Instant;
import org.p15kit.keys.otp.OtpInput;
import org.p15kit.pkcs15.Otp;
import org.p15kit.pkcs15.Pin;
import org.p15kit.pkcs15.model.PinRole;
import org.p15kit.tool.common.ExitCode;
import org.p15kit.tool.common.OpenToken;

/** {@code p15 otp}. */
final class OtpCommand implements Command {
  private final Arg<String> id;
  private final Arg<Long> time;
  private final Arg<String> challenge;
  private final Arg<byte[]> session;
  private final SecretOption ocraPin;
  private final CardAccess card;

  OtpCommand(Syntax syntax) {
    syntax.describe(
        "A counter is advanced on the card before its code is shown. If the key has a PIN of its"
            + " own, --pin means that one.");
    syntax.examples(
        "p15 otp 12345678 --card sim:demo.card --pin pass:123456",
        "p15 otp bank --challenge 00112233");
    id = syntax.keyId();
    time =
        syntax.number(
            "--time",
            "UNIX_SECONDS",
            0,
            Instant.MAX.getEpochSecond(),
            "The time of the code. Default: now.");
    challenge = syntax.text("--challenge", "TEXT", "The challenge for an OCRA key.");
    session = syntax.option("--session", "HEX", KeyFileOptions::hex, "OCRA session data.");
    ocraPin = syntax.secret("--ocra-pin", "The PIN that an OCRA suite hashes. Default: --pin.");
    card = new CardAccess(syntax);
  }

  @Override
  public ExitCode run(Invocation io) throws IOException {
    // Its file may be a pipe from a program that asks a person, which no transaction waits for.
    ocraPin.orNull(io);
    try (OpenToken open = card.open(io)) {
      Otp otp = open.token().otp(id.get());
      Pin pin = card.hasKeyPin() ? open.token().pin(PinRole.USER) : otp.pin();
      String code = card.login(io, open.token()).startingWith(pin, () -> otp.next(input(io)));
      io.out().result(Fields.of("id", id.get()).and("code", code), code);
    }
    return ExitCode.DONE;
  }

  private OtpInput input(Invocation io) throws IOException {
    return OtpInput.at(time.isGiven() ? Instant.ofEpochSecond(time.get()) : Instant.now())
        .withChallenge(challenge.orNull())
        .withSession(session.orNull())
        .withPin((ocraPin.isGiven() ? ocraPin : card.pins.pin).orNull(io));
  }
}
