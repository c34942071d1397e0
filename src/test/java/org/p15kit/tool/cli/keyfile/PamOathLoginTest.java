package org.p15kit.tool.cli.keyfile;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.p15kit.tool.cli.CommandFixture;
import org.p15kit.tool.cli.ExternalCommands;
import org.p15kit.tool.cli.Shell.Result;

/**
 * Logs in through the real pam_oath with a card's codes. pam_wrapper points the PAM library at a
 * folder of this test's own, so the system's set-up is neither read nor changed.
 */
@Tag("external")
class PamOathLoginTest extends CommandFixture {
  private static final String USER = System.getProperty("user.name");

  @ParameterizedTest
  @CsvSource({"6, 0", "7, 1000", "8, 5000000000"})
  void hotpCodesLogInOnceEach(int digits, long counter) throws IOException {
    issue("hotp", digits, "counter", counter);
    String first = otp("K1");
    assertRefused(other(first));
    login(first).ok();
    assertRefused(first);
    login(otp("K1")).ok();
    assertRefused(first);
  }

  @ParameterizedTest
  @CsvSource({"6, 30", "8, 60"})
  void aTotpCodeLogsInOnce(int digits, long step) throws IOException {
    issue("totp", digits, "time step", step);
    String code = otp("K1");
    assertRefused(other(code));
    login(code).ok();
    assertRefused(code);
  }

  /** Puts one key on a card and into a users file, and sets up a PAM service for it. */
  private void issue(String type, int digits, String column, long value) throws IOException {
    Path keys =
        write(
            "keys.csv",
            """
            serial,user,seed (hex),type,digits,%s
            K1,%s,f0e1d2c3b4a5968778695a4b3c2d1e0f00ff807f,%s,%d,%d
            """
                .formatted(column, USER, type, digits, value));
    Path users = folder.resolve("users.oath");
    p15.run("personalise", keys, card(), "--init", PIN).ok();
    p15.run("keys", "convert", keys, "-o", users, "--for", "pam-oath", "--plain").ok();
    Files.createDirectory(folder.resolve("pam.d"));
    write("pam.d/p15", "auth required pam_oath.so usersfile=" + users + "\n");
  }

  private Result login(String code) {
    Map<String, String> wrapper =
        Map.of("PAM_WRAPPER", "1", "PAM_WRAPPER_SERVICE_DIR", folder.resolve("pam.d").toString());
    String script = "echo $0 | LC_ALL=C LD_PRELOAD=libpam_wrapper.so pamtester p15 $1 authenticate";
    return ExternalCommands.run(folder, wrapper, "sh", "-c", script, code, USER);
  }

  private void assertRefused(String code) {
    Result result = login(code);
    assertThat(result.exit()).isOne();
    assertThat(result.out() + result.err()).contains("(OATH)", "Authentication failure");
  }

  private static String other(String code) {
    return code.substring(0, code.length() - 1) + (code.endsWith("0") ? "1" : "0");
  }
}
