package org.p15kit.tool.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.EnumSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.p15kit.tool.cli.Shell.Result;

/** Follows a marked secret and marked PINs through every command, in success and in failure. */
class SecrecyTest extends CommandFixture {
  private static final String SEED = "MarkedSeedMarkedSeed";
  private static final String USER = "73915824";
  private static final String NEW = "28461937";
  private static final String UNBLOCK = "64820571";
  private static final String OFFICER = "90517342";
  private static final String WRONG = "51937260";
  private static final String PASSWORD = "MarkedPassword";

  private final Set<Subcommand> covered = EnumSet.noneOf(Subcommand.class);
  private final StringBuilder seen = new StringBuilder();
  private final List<String> password = List.of("--password", "pass:" + PASSWORD);
  @TempDir Path secrets;

  @Test
  void noCommandGivesThemAway() throws IOException {
    Path plain = secrets.resolve("plain.csv");
    Files.writeString(
        plain, "id,serial,algorithm,secret (hex)\nk,S1,hotp," + hex(SEED.getBytes(UTF_8)) + "\n");
    Path keys = folder.resolve("keys.pskc");
    List<String> protect = List.of("--out-password", "pass:" + PASSWORD);
    run(0, "keys convert", plain, "-o", keys, "--to", "pskc", protect);
    run(0, "keys generate", "-o", folder.resolve("fresh"), protect);
    run(0, "keys show", plain);
    run(0, "keys show", keys, password, "--json");
    run(3, "keys show", keys, "--password", "pass:" + WRONG);
    run(
        3,
        "keys show",
        Files.writeString(secrets.resolve("bad"), Files.readString(plain).strip() + "g"));
    for (String model : List.of("--t0", "--no-hmac")) {
      Path image = secrets.resolve(model);
      run(0, "sim new", image, model);
      everyCardCommand(List.of("--card", "sim:" + image), keys, true);
    }
    everyCardCommand(List.of("--card", "token:" + folder.resolve("token")), keys, false);
    run(0, "decode", "softtoken", folder.resolve("token"), "--pin", "pass:" + NEW, "--json");
    run(5, "readers");
    batch(keys);

    assertThat(EnumSet.complementOf(EnumSet.copyOf(covered)))
        .as("one relays APDUs unseen, the other shows a window")
        .containsExactly(Subcommand.SIM_SERVE, Subcommand.GUI);
    try (Stream<Path> files = Files.walk(folder)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        assertThat(marksIn(Files.readString(file, StandardCharsets.ISO_8859_1)))
            .as("%s", file)
            .isEmpty();
        assertThat(file.toString()).doesNotEndWith(".tmp");
      }
    }
    assertThat(marksIn(seen.toString())).isEmpty();
  }

  @Test
  void theSearchFindsWhatIsThere() throws IOException {
    Path plain = write("plain.csv", "serial,secret (hex)\nS1," + hex(SEED.getBytes(UTF_8)) + "\n");
    assertThat(marksIn(p15.run("keys", "show", plain, "--reveal").ok().out()))
        .containsExactly(SEED);
    p15.run("init", card(), "--pin", "pass:" + USER).ok();
    assertThat(marksIn(Files.readString(image(), StandardCharsets.ISO_8859_1)))
        .containsExactly(USER);
  }

  private void everyCardCommand(List<String> card, Path keys, boolean hasPuk) throws IOException {
    List<String> pin = List.of("--pin", "pass:" + USER);
    List<String> puk = hasPuk ? List.of("--puk", "pass:" + UNBLOCK) : List.of();
    List<String> officer = hasPuk ? List.of("--so-pin", "pass:" + OFFICER) : List.of();
    Path value = Files.writeString(secrets.resolve("value"), SEED);
    run(0, "init", card, pin, puk, officer, "--serial", "S1");
    run(0, "personalise", keys, password, card, pin, "--dry-run");
    run(0, "personalise", keys, password, card, pin, "--json");
    run(0, "personalise", keys, password, card, pin);
    run(0, "otp", "k", card, pin);
    run(4, "otp", "k", card, "--pin", "pass:" + WRONG);
    run(0, "list", card, pin, "--json");
    run(0, "update", "k", "--label", "Other", "--counter", 9, card, pin);
    run(0, "object put", value, "--private", card, pin);
    run(0, "object get", "value", card, pin, "--json");
    run(0, "object delete", "value", card, pin);
    run(0, "check", "--repair", card, pin);
    run(0, "upgrade", card, pin);
    run(0, "delete", "k", card, pin);
    run(0, "init", "--erase", "--yes", card, pin, puk, officer, "--serial", "S1");
    run(0, "personalise", keys, password, card, pin);
    run(0, "pin status", card);
    run(0, "pin verify", card, pin);
    run(0, "pin change", card, pin, "--new-pin", "pass:" + NEW);
    if (hasPuk) {
      run(0, "pin unblock", card, puk, "--new-pin", "pass:" + USER);
    }
  }

  private void batch(Path keys) {
    run(
        0,
        "batch",
        List.of(keys, password, "--ledger", folder.resolve("ledger"), "--init"),
        List.of("--card", "sim:" + secrets.resolve("batch"), "--pin", "pass:" + USER),
        List.of("--puk", "pass:" + UNBLOCK, "--so-pin", "pass:" + OFFICER),
        List.of("--report", folder.resolve("report.csv"), "--issued", folder.resolve("issued")),
        List.of("--out-password", "pass:" + PASSWORD));
    assertThat(folder.resolve("ledger")).isNotEmptyFile();
  }

  private void run(int exit, String command, Object... arguments) {
    Path trace = folder.resolve("trace" + seen.length());
    Result result =
        p15.run(List.of(command.split(" ")), List.of(arguments), "--debug", "--trace", trace);
    assertThat(result.exit()).as("%s: %s", command, result.err()).isEqualTo(exit);
    covered.add(Subcommand.named(command));
    seen.append(result.out()).append(result.err()).append('\n');
  }

  /** Returns the marks of which the text holds the start: as it is, in hex or in base64. */
  private static List<String> marksIn(String text) {
    String joined = text.replaceAll("[ :\\x00]", "").toLowerCase(Locale.ROOT);
    return Stream.of(SEED, USER, NEW, UNBLOCK, OFFICER, WRONG, PASSWORD)
        .filter(
            mark -> {
              byte[] start = mark.substring(0, 8).getBytes(UTF_8);
              return Stream.of(
                      mark.substring(0, 8),
                      hex(start),
                      Base64.getEncoder().encodeToString(start).substring(0, 10))
                  .anyMatch(form -> joined.contains(form.toLowerCase(Locale.ROOT)));
            })
        .toList();
  }

  private static String hex(byte[] bytes) {
    return HexFormat.of().formatHex(bytes);
  }
}
