package org.p15kit.tool.cli.card;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.p15kit.sim.SimulatedCard;
import org.p15kit.sim.SimulatedReader;
import org.p15kit.tool.cli.CommandFixture;
import org.p15kit.tool.cli.Shell.Result;

class PersonaliseCommandTest extends CommandFixture {
  private static final String HOTP_SECRET = "cDE1a2l0IHNhbXBsZTogSE9UUC4=";
  private static final String OTHER_SECRET = "MTIzNDU2Nzg5MDEyMzQ1Njc4OTA=";

  @ParameterizedTest
  @ValueSource(strings = {"transparent", "records"})
  void aPackageBecomesAWorkingCard(String layout) throws IOException {
    Result result = p15.run("personalize", DEMO, card(), "--init", "--layout", layout, PIN).ok();
    assertThat(result.out()).contains("DEMO0001", "key vpn: added", "key mail: added");
    assertThat(List.of(otp("vpn"), otp("Office VPN"), otp("vpn"))).isEqualTo(VPN_CODES);
    assertThat(otp("mail", "--time", 1_700_000_000)).isEqualTo("181543");
    assertOwnerOnly(image());
  }

  @Test
  void runningItAgainChangesNothing() throws IOException {
    personaliseDemo();
    otp("vpn");
    Map<String, String> before = cardFiles();
    Result again = p15.run("personalise", DEMO, card(), "--init", PIN, "--json").ok();
    assertThat(again.json().findValuesAsText("action")).containsExactly("keep", "keep");
    assertThat(again.err()).isEmpty();
    assertThat(cardFiles()).isEqualTo(before);
    assertThat(otp("vpn")).isEqualTo(VPN_CODES.get(1));
  }

  @Test
  void generatedPinsGoToStandardErrorAndWork() throws IOException {
    Path trace = folder.resolve("trace");
    Result result = p15.run("init", card(), PIN, "--json", "--trace", trace).ok();
    Matcher shown = Pattern.compile("(?s)PUK: (\\d+).*SO PIN: (\\d+)").matcher(result.err());
    assertThat(shown.find()).as(result.err()).isTrue();
    assertThat(result.out() + Files.readString(trace))
        .doesNotContain(shown.group(1), shown.group(2));
    p15.run("pin", "verify", card(), "--so-pin", "pass:" + shown.group(2)).ok();
    p15.run("pin", "unblock", card(), "--puk", "pass:" + shown.group(1), "--new-pin", "pass:9999")
        .ok();
  }

  @ParameterizedTest
  @ValueSource(strings = {"sim:", "token:"})
  void aDryRunOrARefusalLeavesNoFile(String kind) {
    List<Object> command = List.of("personalise", DEMO, "--card", kind + image(), PIN);
    JsonNode plan = p15.run(command, "--init", "--dry-run", "--json").ok().json();
    assertThat(plan.get("writes")).isNotEmpty();
    assertThat(p15.run(command, "--init", "--dry-run").ok().err()).isEmpty();
    p15.run(command, "--init", "--key", "absent").fails(3, "absent");
    p15.run(command, "--init", "--trust", DEMO).fails(3);
    p15.run(command).fails(5, "no card");
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void aSoftTokenDoesWhatACardDoes() {
    List<String> token = List.of("--card", "token:" + image(), "--pin", "pass:größer als 8");
    assertThat(p15.run("personalise", DEMO, token, "--init").ok().err()).isEmpty();
    assertThat(p15.run("otp", "vpn", token).ok().out()).isEqualToIgnoringNewLines(VPN_CODES.get(0));
    p15.run("otp", "vpn", token.subList(0, 2), WRONG_PIN).fails(4);
    p15.run("delete", "mail", token).ok();
    p15.run("check", token).ok();
    assertThat(p15.run("list", token, "--json").ok().json().at("/keys/0/counter").asInt()).isOne();
    p15.run("init", token, "--erase", "--yes").ok();
    assertThat(p15.run("list", token, "--json").ok().json().get("keys")).isEmpty();
  }

  @Test
  void aDamagedSoftTokenIsBadInput() throws IOException {
    List<String> token = List.of("--card", "token:" + image());
    p15.run("personalise", DEMO, token, "--init", PIN).ok();
    byte[] whole = Files.readAllBytes(image());
    Files.write(image(), Arrays.copyOf(whole, whole.length / 2));
    p15.run("list", token).fails(3);
    whole[whole.length / 2] ^= 1;
    Files.write(image(), whole);
    p15.run("otp", "vpn", token, PIN).fails(3);
  }

  @Test
  void anotherSecretNeedsReplace() throws IOException {
    personaliseDemo();
    Path other = demoWith(HOTP_SECRET, OTHER_SECRET);
    Map<String, String> before = cardFiles();
    p15.run("personalise", other, card(), PIN).fails(3, "vpn", "--replace");
    assertThat(cardFiles()).isEqualTo(before);
    p15.run("personalise", other, card(), PIN, "--replace").ok();
    assertThat(otp("vpn")).as("RFC 4226, appendix D").isEqualTo("755224");
  }

  @Test
  void theWrongCardIsRefusedBeforeItsPinIsTried() {
    p15.run("init", card(), PIN, "--serial", "OTHER").ok();
    p15.run("personalise", DEMO, card(), WRONG_PIN).fails(3, "DEMO0001", "OTHER", "--any-serial");
    assertThat(triesLeft("user")).isEqualTo(3);
    p15.run("personalise", DEMO, card(), PIN, "--any-serial", "--key", "mail").ok();
    assertThat(list().get("keys").findValuesAsText("id")).containsExactly("mail");
  }

  @Test
  void oneOfSeveralDevicesIsChosenByOptionOrByTheCard() {
    Path box = folder.resolve("box");
    p15.run("keys", "generate", "-o", box, "--serial", "A09", "--count", 3, "--plain").ok();
    p15.run("personalise", box, card(), PIN, "--init").fails(2, "--device");
    p15.run("personalise", box, card(), PIN, "--init", "--device", "A10").ok();
    Result again = p15.run("personalise", box, card(), PIN, "--json").ok();
    assertThat(again.json().findValuesAsText("id")).containsExactly("A10");
  }

  @Test
  void aBindingMustBeStated() throws IOException {
    Path bound = demoWith("</SerialNo>", "</SerialNo><DeviceBinding>IMEI-7</DeviceBinding>");
    p15.run("personalise", bound, card(), PIN, "--init").fails(3, "--device-binding");
    p15.run("personalise", bound, card(), PIN, "--init", "--device-binding", "IMEI-7").ok();
  }

  @Test
  void aPackageThatDoesNotFitIsRefusedUnwritten() throws IOException {
    p15.run("sim", "new", image(), "--memory", 300).ok();
    byte[] before = Files.readAllBytes(image());
    p15.run("personalise", DEMO, card(), PIN, "--init").fails(6, "needed", "free");
    assertThat(image()).hasBinaryContent(before);
  }

  @Test
  void erasingNeedsAConfirmationAndTheSoPin() throws IOException {
    personaliseDemo();
    Map<String, String> before = cardFiles();
    p15.run("init", card(), PIN, SO_PIN).fails(3, "DEMO0001", "--erase");
    p15.run("init", card(), PIN, SO_PIN, "--erase").fails(2, "DEMO0001", "2 keys", "--yes");
    p15.run("init", card(), PIN, "--erase", "--yes").fails(2, "--so-pin");
    p15.run("init", card(), PIN, "--erase", "--yes", "--so-pin", "pass:00000000").fails(4);
    assertThat(p15.typing("yes").run("init", card(), PIN, SO_PIN, "--erase").exit()).isEqualTo(2);
    assertThat(cardFiles()).isEqualTo(before);
    p15.typing("DEMO0001").run("init", card(), PIN, SO_PIN, "--erase", "--label", "Zoë").ok();
    assertThat(list().get("keys")).isEmpty();
    assertThat(list().at("/token/label").asText()).isEqualTo("Zoë");
  }

  @Test
  void aCardWithoutTheApplicationIsNotErasedUnasked() {
    p15.run("sim", "new", image()).ok();
    p15.run("init", card(), PIN, "--erase").fails(2, "test.card", "--yes");
    p15.typing("erase").run("init", card(), PIN, "--erase").ok();
  }

  @Test
  void aNewPinIsTypedTwiceAndAnOldOneOnce() {
    p15.typing("123456", "123465").run("personalise", DEMO, card(), "--init").fails(2, "differ");
    assertThat(folder).isEmptyDirectory();
    p15.typing("123456", "123456").run("personalise", DEMO, card(), "--init").ok();
    p15.typing("123456").run("personalise", DEMO, card(), "--init").ok();
    assertThat(p15.prompts).hasSize(1);
  }

  @Test
  void aCardInAReaderIsFoundAndAPulledOneIsFinishedLater() {
    p15.run("list").fails(5, "No card reader", "--card sim:");
    SimulatedReader reader = new SimulatedReader("Acme Reader 00");
    p15.readers.attach(reader);
    p15.run("list").fails(5, "no card");
    SimulatedCard card = SimulatedCard.blank();
    reader.insert(card);
    assertThat(p15.run("readers", "--json").ok().json().at("/readers/0/hasCard").asBoolean())
        .isTrue();
    p15.run("list", "--card", "reader:acme").fails(5, "p15 init");
    card.faults().cutAfter(12);
    p15.run("personalise", DEMO, "--init", PIN, PUK, SO_PIN).fails(5, "removed");
    reader.insert(card);
    p15.run("personalise", DEMO, "--init", PIN, PUK, SO_PIN, "--card", "reader:0").ok();
    assertThat(p15.run("otp", "vpn", PIN).ok().out()).startsWith(VPN_CODES.get(0));
  }

  @Test
  void theCommandsStayBelowTheCeilings() throws IOException {
    SimulatedCard card = SimulatedCard.blank();
    p15.readers.attach(card.terminal());
    p15.run("personalise", keys(1, 1), "--init", PIN).ok();
    assertThat(card.counts().commands()).as("initialise with 1 key").isLessThanOrEqualTo(42);
    card.resetCounts();
    p15.run("personalise", keys(2, 2), PIN).ok();
    assertThat(card.counts().commands()).as("add 1 key").isLessThanOrEqualTo(32);
    assertThat(card.counts().bytesWritten()).isLessThanOrEqualTo(600);
    card.resetCounts();
    p15.run("personalise", keys(3, 11), PIN).ok();
    assertThat(card.counts().commands()).as("add 9 unreadable keys").isLessThanOrEqualTo(85);
    card.resetCounts();
    assertThat(p15.run("list", "--json").ok().json().get("keys")).hasSize(11);
    assertThat(card.counts().commands()).as("list 11 keys").isLessThanOrEqualTo(22);
  }

  private Path keys(int first, int last) throws IOException {
    StringBuilder csv = new StringBuilder("id,serial,algorithm,secret (hex),counter\n");
    for (int i = first; i <= last; i++) {
      csv.append("key%d,S1,hotp,%s,0\n".formatted(i, "%02x".formatted(i).repeat(20)));
    }
    return write("keys.csv", csv.toString());
  }
}
