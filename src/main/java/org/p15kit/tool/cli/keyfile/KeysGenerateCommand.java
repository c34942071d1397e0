package org.p15kit.tool.cli.keyfile;

import java.io.IOException;
import org.p15kit.keys.model.Algorithm;
import org.p15kit.keys.model.Device;
import org.p15kit.keys.model.ResponseFormat;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.model.ValidationServer;
import org.p15kit.keys.model.WriteReport;
import org.p15kit.keys.otp.OtpScheme;
import org.p15kit.tool.cli.options.CliCommand;
import org.p15kit.tool.cli.options.Option;
import org.p15kit.tool.common.Failure;
import org.p15kit.tool.common.OutputKind;

/** {@code p15 keys generate}. */
public final class KeysGenerateCommand extends CliCommand {
  private static final long SECONDS_A_DAY = 86_400;

  private final KeyFileOutput target =
      new KeyFileOutput(
          this, OutputKind.NEW_KEYS, "rfc6031, pskc (the default), pskc-2006 or csv.");
  private final Option<Boolean> force =
      flag("--force", "Overwrite a file, and with it any keys that it holds.");
  private final SerialOptions serials = new SerialOptions(this);
  private final Option<String> algorithm =
      text("--algorithm", "NAME", "hotp (the default), totp, ocra, aes128, aes192, aes or 3des.");
  private final Option<Long> digits =
      number("--digits", "N", 4, 10, "The length of a code. Default: 6.");
  private final Option<Long> timeStep =
      number("--time-step", "SECONDS", 1, SECONDS_A_DAY, "For totp. Default: 30.");
  private final Option<String> suite =
      text("--suite", "TEXT", "SHA1 (the default), SHA256, SHA512 or an OCRA suite.");
  private final Option<String> user =
      text("--user", "NAME", "Whose keys they are. Default, if a server needs one: the serial.");
  private final Option<String> issuer = text("--issuer", "TEXT", "Who issues the keys.");
  private final Option<String> manufacturer =
      text("--manufacturer", "TEXT", "Who makes the devices.");
  private final ProtectionOptions protection = new ProtectionOptions(this);

  public KeysGenerateCommand() {
    describe(
        "The same file goes to the cards and to the validation server. Each key's id is its"
            + " serial. The file is encrypted unless --plain is given.");
    examples(
        "p15 keys generate -o box.pskc --serial ACME0001 --count 500 --out-password env:PW",
        "p15 keys generate -o box.pskc --serials serials.txt --algorithm totp --suite SHA256");
    forcedBy(force);
  }

  @Override
  protected void run() throws IOException {
    SymmetricKey template = template();
    WriteReport report =
        target.generate(template, serials.serials(), target.protection(protection));
    target.print(report, report.warnings());
  }

  private SymmetricKey template() throws Failure {
    String name = algorithm.or(target.server() == ValidationServer.ENTRA ? "totp" : "hotp");
    Algorithm kind = Algorithm.classify(name);
    refuseIf(
        timeStep.isGiven() && kind != Algorithm.TOTP, "--time-step goes with --algorithm totp.");
    refuseIf(
        kind == Algorithm.OCRA && suite.or("").isBlank(),
        "--algorithm ocra needs --suite, such as OCRA-1:HOTP-SHA1-6:QN08.");
    boolean isOtp = OtpScheme.appliesTo(SymmetricKey.builder().algorithmName(name).build());
    return SymmetricKey.builder()
        .algorithmName(isOtp ? kind.uri() : name)
        .suite(suite.orNull())
        .responseFormat(digits.isGiven() ? ResponseFormat.decimal(digits.get().intValue()) : null)
        .timeInterval(timeStep.orNull())
        .userId(user.orNull())
        .issuer(issuer.orNull())
        .device(Device.builder().manufacturer(manufacturer.orNull()).build())
        .build();
  }
}
