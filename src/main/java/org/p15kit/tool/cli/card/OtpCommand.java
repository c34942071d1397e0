package org.p15kit.tool.cli.card;

import java.io.IOException;
import java.time.Instant;
import org.p15kit.keys.otp.OtpInput;
import org.p15kit.pkcs15.Otp;
import org.p15kit.pkcs15.Pin;
import org.p15kit.pkcs15.model.PinRole;
import org.p15kit.tool.cli.console.JsonObject;
import org.p15kit.tool.cli.options.CliCommand;
import org.p15kit.tool.cli.options.Option;
import org.p15kit.tool.cli.options.OptionGroup;
import org.p15kit.tool.cli.options.SecretOption;
import org.p15kit.tool.common.card.OpenToken;

/** {@code p15 otp}. */
public final class OtpCommand extends CliCommand {
  private final Option<String> id = keyIdParameter();
  private final Option<Long> time =
      number(
          "--time",
          "UNIX_SECONDS",
          0,
          Instant.MAX.getEpochSecond(),
          "The time of the code. Default: now.");
  private final Option<String> challenge =
      text("--challenge", "TEXT", "The challenge for an OCRA key.");
  private final Option<byte[]> session =
      option("--session", "HEX", OptionGroup::hex, "OCRA session data.");
  private final SecretOption ocraPin =
      secret("--ocra-pin", "The PIN that an OCRA suite hashes. Default: --pin.");
  private final CardAccess card = new CardAccess(this);

  public OtpCommand() {
    describe(
        "A counter is advanced on the card before its code is shown. If the key has a PIN of its"
            + " own, --pin means that one.");
    examples(
        "p15 otp 12345678 --card sim:demo.card --pin pass:123456",
        "p15 otp bank --challenge 00112233");
  }

  @Override
  protected void run() throws IOException {
    // Read before the transaction, because its file may be a pipe from a program that prompts.
    ocraPin.orNull();
    try (OpenToken open = card.open()) {
      Otp otp = open.token().otp(id.get());
      Pin pin = card.keyPin.isGiven() ? open.token().pin(PinRole.USER) : otp.pin();
      String code = new CardLogin(card, open.token()).startingWith(pin, () -> otp.next(input()));
      out().json(JsonObject.of("id", id.get()).put("code", code));
      out().line(code);
    }
  }

  private OtpInput input() throws IOException {
    return OtpInput.at(time.isGiven() ? Instant.ofEpochSecond(time.get()) : Instant.now())
        .withChallenge(challenge.orNull())
        .withSession(session.orNull())
        .withPin((ocraPin.isGiven() ? ocraPin : card.pins.pin).orNull());
  }
}
