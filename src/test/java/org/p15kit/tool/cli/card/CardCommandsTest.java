package org.p15kit.tool.cli.card;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPairGenerator;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.p15kit.sim.SimulatedCard;
import org.p15kit.tool.cli.CommandFixture;
import org.p15kit.tool.cli.Shell;
import org.p15kit.tool.cli.Shell.Result;

class CardCommandsTest extends CommandFixture {
  @BeforeEach
  void personalise() {
    personaliseDemo();
  }

  @Test
  void listNeedsNoPinAndShowsMoreWithOne() {
    JsonNode open = p15.run("list", card(), "--json").ok().json();
    assertThat(open.at("/token/serial").asText()).isEqualTo("DEMO0001");
    assertThat(open.at("/token/freeBytes").asInt()).isPositive();
    assertThat(open.get("warnings").isArray()).isTrue();
    assertThat(open.get("objects").findValuesAsText("class")).contains("secret-key", "data");
    assertThat(open.at("/keys/0/computedOn").asText()).isEqualTo("card");
    assertThat(open.at("/keys/0/counter").isNull()).isTrue();
    assertThat(list().at("/keys/0").toString())
        .startsWith(
            """
            {"id":"vpn","label":"Office VPN","algorithm":"hotp","counter":0,"digits":6,\
            "timeStep":null,""");
    assertThat(p15.run("list", card(), PIN).ok().out())
        .containsPattern("mail +Webmail +totp +6 +- +30 +card");
    p15.run("list", card(), WRONG_PIN).fails(4);
  }

  @Test
  void otpAsksForThePinOrSaysHowToGiveIt() {
    p15.run("otp", "vpn", card()).fails(2, "--pin pass:");
    p15.run("otp", "absent", card(), WRONG_PIN).fails(3, "absent");
    assertThat(triesLeft("user")).isEqualTo(3);
    Result result = p15.typing("123456").run("otp", "vpn", card(), "--json").ok();
    assertThat(result.json().get("code").textValue()).isEqualTo(VPN_CODES.get(0));
  }

  @Test
  void updateMovesTheCounterOnlyForward() {
    p15.run("update", "Office VPN", "--counter", 250, "--label", "VPN", card(), PIN).ok();
    assertThat(otp("VPN")).isEqualTo("883654");
    p15.run("update", "vpn", "--counter", 250, "--label", "Other", card(), PIN).fails(3);
    assertThat(list().at("/keys/0/label").asText()).isEqualTo("VPN");
    p15.run("update", "vpn", card(), PIN).fails(2, "--label");
  }

  @Test
  void deleteAsksOnlyOnATerminal() {
    p15.typing("n").run("delete", "vpn", card(), PIN).fails(2, "Nothing was changed");
    p15.run("delete", "vpn", card(), PIN).ok();
    assertThat(list().get("keys").findValuesAsText("id")).containsExactly("mail");
    p15.run("delete", "vpn", card(), PIN).fails(3, "vpn");
    assertThat(p15.run("check", card(), PIN).ok().out())
        .endsWith("No faults." + System.lineSeparator());
  }

  @Test
  void aPrivateObjectComesBackOwnerOnly() throws IOException {
    Path notes = write("notes.txt", "a\u001b[2Jb");
    Path copy = folder.resolve("copy");
    p15.run("object", "put", notes, "--private", card(), PIN).ok();
    p15.run("object", "get", "notes.txt", card(), "-o", copy).fails(2, "--pin");
    p15.run("object", "get", "notes.txt", card(), PIN, "-o", image()).fails(2, "overwrite");
    p15.run("object", "get", "notes.txt", card(), PIN, "-o", copy).ok();
    assertThat(copy).hasSameBinaryContentAs(notes);
    assertOwnerOnly(copy);
    assertThat(p15.run("object", "get", "notes.txt", card(), PIN).out()).isEqualTo("a\u001b[2Jb");
    assertThat(p15.typing("123456").run("object", "get", "notes.txt", card()).out())
        .startsWith("611b5b324a62");
    assertThat(
            p15.run("object", "get", "notes.txt", card(), PIN, "--json")
                .json()
                .get("value")
                .isNull())
        .isTrue();
    p15.run("object", "put", write("notes.txt", "other"), card(), PIN).fails(3, "--replace");
    p15.run("object", "delete", "notes.txt", card(), PIN).ok();
    p15.run("object", "get", "notes.txt", card(), PIN).fails(3, "notes.txt");
  }

  @Test
  void aPublicKeyIsRecognised() throws Exception {
    byte[] der = KeyPairGenerator.getInstance("EC").generateKeyPair().getPublic().getEncoded();
    String pem = "-----BEGIN PUBLIC KEY-----\r\n%s\r\n-----END PUBLIC KEY-----\r\n";
    Path file = write("key.pem", pem.formatted(Base64.getMimeEncoder().encodeToString(der)));
    Result stored = p15.run("object", "put", file, "--label", "K", card(), PIN, "--json").ok();
    assertThat(stored.json().get("class").asText()).isEqualTo("public-key");
    p15.run("object", "get", "K", "--kind", "public-key", card(), "-o", file).ok();
    assertThat(file).hasBinaryContent(der);
    p15.run("object", "put", DEMO, "--kind", "certificate", card(), PIN).fails(3);
  }

  @Test
  void theLastTryIsSpentOnlyWhenAllowed() {
    p15.run("pin", "verify", card(), "--pin", "pass:1").fails(4);
    assertThat(triesLeft("user")).as("a malformed PIN is not sent").isEqualTo(3);
    p15.run("pin", "verify", card(), WRONG_PIN).fails(4, "2");
    p15.run("personalise", DEMO, "--init", card(), WRONG_PIN).fails(4);
    p15.run("otp", "vpn", card(), PIN).fails(4, "--last-try");
    assertThat(triesLeft("user")).isOne();
    p15.run("personalise", DEMO, "--init", card(), WRONG_PIN, "--last-try").fails(4, "pin unblock");
    assertThat(p15.run("pin", "status", card()).ok().out()).containsPattern("user +0 +yes");
    p15.run("pin", "unblock", card(), PUK, "--new-pin", "pass:123456").ok();
    assertThat(otp("vpn")).isEqualTo(VPN_CODES.get(0));
  }

  @Test
  void eitherPinIsChanged() {
    p15.typing("123456", "2468", "2468").run("pin", "change", card()).ok();
    p15.run("pin", "verify", card(), "--pin", "pass:2468").ok();
    p15.run("pin", "change", card(), SO_PIN, "--new-pin", "pass:13572468").ok();
    p15.run("pin", "verify", "--which", "so", card(), "--so-pin", "pass:13572468").ok();
    p15.run("pin", "change", card(), PIN, SO_PIN, "--new-pin", "pass:1357").fails(2, "either");
  }

  @Test
  void checkFindsWhatAPulledCardLeftAndRepairMendsIt() throws IOException {
    int faulty = 0;
    for (int cut = 1; ; cut++) {
      SimulatedCard card = SimulatedCard.copyOf(image());
      Shell shell = new Shell();
      shell.readers.attach(card.terminal());
      card.faults().cutAfter(cut);
      if (shell.run("delete", "vpn", PIN).exit() == 0) {
        break;
      }
      card.terminal();
      Result check = shell.run("check", PIN, "--json");
      assertThat(check.exit()).isEqualTo(check.json().get("faults").asInt() > 0 ? 1 : 0);
      faulty += check.exit();
      shell.run("check", "--repair", PIN).ok();
      shell.run("check", PIN).ok();
    }
    assertThat(faulty).isPositive();
  }

  @Test
  void upgradeKeepsTheKeysOfAReleasedCard() throws IOException {
    Path released =
        Path.of(
            System.getProperty("p15kit.root"),
            "pkcs15/src/test/resources/org/p15kit/pkcs15/format-1-transparent.image");
    Shell shell = new Shell();
    shell.readers.attach(SimulatedCard.copyOf(released).terminal());
    JsonNode keys = shell.run("list", PIN, "--json").ok().json().get("keys");

    assertThat(shell.run("upgrade", PIN).ok().out()).startsWith("Upgraded.");

    JsonNode after = shell.run("list", PIN, "--json").ok().json();
    assertThat(after.at("/token/manufacturer").asText()).isEqualTo("p15kit/2");
    assertThat(after.get("keys")).containsExactlyInAnyOrderElementsOf(keys);
    assertThat(shell.run("upgrade", PIN, "--json").ok().json().get("upgraded").asBoolean())
        .isFalse();
  }

  @Test
  void textFromACardStaysText() throws IOException {
    Path hostile = demoWith("Webmail", "Zoë &#x9b;2J&#x202e;");
    for (Object format : List.of(List.of(), "--json")) {
      assertThat(p15.run("keys", "show", hostile, format).ok().out())
          .contains("Zoë \\u009b2J\\u202e");
    }
    assertThat(p15.run("otp", "\u001b]0;x\u0007\n", card(), PIN).fails(3).err())
        .doesNotContain("\u001b", "\u0007");
  }

  @Test
  void anImageIsNeverOverwrittenOrOpenedTwice() throws IOException {
    byte[] before = Files.readAllBytes(image());
    p15.run("sim", "new", image()).fails(2, "exists");
    p15.run("list", card(), "--trace", image()).fails(2, "--trace");
    try (SimulatedCard held = SimulatedCard.open(image())) {
      p15.run("list", card()).fails(5, "in use");
    }
    assertThat(image()).hasBinaryContent(before);
    Path other = write("other", "not a card");
    p15.run("init", "--card", "sim:" + other, PIN).fails(5, "other");
    assertThat(other).hasContent("not a card");
  }

  @Test
  void serveAnswersAReaderUntilItHangsUp() throws Exception {
    try (ServerSocket vpcd = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      vpcd.setSoTimeout(60_000);
      String address = "127.0.0.1:" + vpcd.getLocalPort();
      CompletableFuture<Result> served =
          CompletableFuture.supplyAsync(() -> p15.run("sim", "serve", image(), "--vpcd", address));
      try (Socket link = vpcd.accept()) {
        link.getOutputStream().write(HexFormat.of().parseHex("000700a4000c023f00"));
        assertThat(link.getInputStream().readNBytes(4)).asHexString().isEqualTo("00029000");
      }
      assertThat(served.get(1, TimeUnit.MINUTES).ok().out()).contains("1 command");
    }
  }
}
