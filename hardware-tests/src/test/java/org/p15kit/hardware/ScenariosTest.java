package org.p15kit.hardware;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.p15kit.hardware.ScenarioRunner.Verdict;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.model.Setup;
import org.p15kit.sim.CardOptions;
import org.p15kit.sim.SimulatedCard;
import org.p15kit.sim.Strictness;

class ScenariosTest {
  private static final String OWNERS_SO_PIN = "55556666";

  private SimulatedCard card = SimulatedCard.blank();
  private final List<String> report = new ArrayList<>();

  @Test
  void passAndReportNoSecret() throws Exception {
    assertThat(run(chipId(), null)).as(this::text).isEqualTo(Verdict.PASSED);

    for (String name : List.of("initialise", "personalise", "codes", "PINs", "delete", "check")) {
      assertThat(report).anyMatch(line -> line.matches(name + " +ok .*"));
    }
    assertThat(text())
        .contains("ATR", "test-hotp on card", "a wrong PIN is counted")
        .doesNotContain(Scenarios.PIN, Scenarios.PUK, Scenarios.SO_PIN);
  }

  static Stream<List<Strictness>> strictSettings() {
    return Stream.concat(
        Stream.of(Strictness.values()).map(List::of), Stream.of(List.of(Strictness.values())));
  }

  /** The second run erases what the first left. */
  @ParameterizedTest
  @MethodSource("strictSettings")
  void passOnAStrictCard(List<Strictness> settings) throws Exception {
    Strictness[] strictness = settings.toArray(Strictness[]::new);
    card = SimulatedCard.blank(CardOptions.defaults().withStrictness(strictness));

    for (String start : List.of("was blank", "erased")) {
      assertThat(run(chipId(), null)).as(this::text).isEqualTo(Verdict.PASSED);
      assertThat(text()).contains(start, "test-hotp on card");
    }
  }

  @Test
  void leaveACardAloneThatIsNotOnTheList() throws Exception {
    for (int pass = 0; pass < 2; pass++) {
      byte[] before = card.dump();
      assertThat(run(AllowList.BLANK, OWNERS_SO_PIN)).isEqualTo(Verdict.NOT_RUN);
      assertThat(card.dump()).isEqualTo(before);
      assertThat(text()).endsWith("add this line to list: " + chipId());
      if (pass == 0) {
        giveToAnOwner();
      }
    }
  }

  @Test
  void neverGuessTheOwnersSoPin() throws Exception {
    giveToAnOwner();
    byte[] before = card.dump();

    assertThat(run("owned", null)).isEqualTo(Verdict.FAILED);

    assertThat(text()).contains("--ask-so-pin");
    assertThat(card.dump()).isEqualTo(before);
    assertThat(run("owned", OWNERS_SO_PIN)).as(this::text).isEqualTo(Verdict.PASSED);
    assertThat(run("owned", null)).as(this::text).isEqualTo(Verdict.PASSED);
  }

  @Test
  void reportAFailureWithoutWhatWasSentOrRead() throws Exception {
    giveToAnOwner();

    assertThat(run("owned", "99998888")).isEqualTo(Verdict.FAILED);

    assertThat(text())
        .contains("Wrong SO PIN", "> 00200003", "< 63C4")
        .doesNotContain("99998888", Recording.HEX.formatHex("owned".getBytes(US_ASCII)));
  }

  @Test
  void failOnACardThatRefusesAWrite() throws Exception {
    String chip = chipId();
    card.faults().failWrite(30);

    assertThat(run(chip, null)).isEqualTo(Verdict.FAILED);

    assertThat(text()).contains("6581").doesNotContain("PASSED");
  }

  /** On one card, so that any try lost by an interrupted run would add up to a blocked PIN. */
  @Test
  void passAfterAnyNumberOfInterruptedRuns() throws Exception {
    String chip = chipId();
    int cuts = 0;
    do {
      card.faults().cutAfter(1 + 13 * cuts++);
    } while (run(chip, null) == Verdict.FAILED && text().contains("removed"));

    assertThat(text()).contains("PASSED");
    assertThat(cuts).isGreaterThan(10);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
  void readAListHoweverItWasSaved(String charset, @TempDir Path folder) throws IOException {
    String text = "\uFEFF00AB  # the blue one\r\n\r\n# 1234\r\n Card#7\u00A0\r\n";
    Path file = Files.write(folder.resolve("list"), text.getBytes(Charset.forName(charset)));

    assertThat(AllowList.read(file).names()).containsExactly("00AB", "Card#7");
    assertThat(AllowList.read(file).allows("00ab")).isTrue();
    assertThat(AllowList.read(folder.resolve("missing")).names()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"--help", "--reader", "--pcsc other"})
  void explainTheOptions(String arguments) {
    Verdict outcome = HardwareTests.run(List.of(arguments.split(" ")), report::add, report::add);

    assertThat(outcome).isEqualTo(Verdict.NOT_RUN);
    assertThat(text()).startsWith("Usage:");
  }

  private Verdict run(String allowed, String soPin) {
    report.clear();
    return new ScenarioRunner(card.terminal(), CardFixture.CLOCK, report::add)
        .start(
            new AllowList(Path.of("list"), List.of(allowed)),
            soPin == null ? null : soPin.toCharArray());
  }

  private String text() {
    return String.join("\n", report);
  }

  private String chipId() throws IOException {
    try (Token token = Token.open(card.terminal())) {
      return token.chipId().orElseThrow();
    }
  }

  private void giveToAnOwner() throws IOException {
    Setup setup = CardFixture.setup().withSoPin(OWNERS_SO_PIN.toCharArray()).withSerial("owned");
    try (Token token = Token.open(card.terminal())) {
      token.initialise(setup);
    }
  }
}
