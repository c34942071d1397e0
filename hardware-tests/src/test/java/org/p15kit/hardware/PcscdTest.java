package org.p15kit.hardware;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.p15kit.cardio.testing.InPrivatePcscd;
import org.p15kit.cardio.testing.InsertedCard;
import org.p15kit.cardio.testing.Pcscd;
import org.p15kit.cardio.testing.Programs;
import org.p15kit.cardio.testing.SoftCard;
import org.p15kit.hardware.ScenarioRunner.Verdict;
import org.p15kit.keys.KeyPackages;
import org.p15kit.keys.model.Algorithm;
import org.p15kit.keys.model.Credentials;
import org.p15kit.keys.model.KeyPackage;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.model.PersonaliseOptions;
import org.p15kit.sim.CardOptions;
import org.p15kit.sim.SimulatedCard;

/** The simulator as a card in a real pcscd, beside OpenSC. */
@InPrivatePcscd
class PcscdTest {
  private static final CardOptions PLAIN =
      CardOptions.defaults().withHmac(false).withExtendedLength(false);

  @Test
  void openScListsCardsMadeFromTheFiguresOfRfc6030(Pcscd pcscd, Path folder) throws Exception {
    LiveCardFixture fixture =
        new LiveCardFixture(pcscd, Peer.simulator(SimulatedCard::blank), folder);
    byte[] transportKey = Recording.HEX.parseHex("12345678901234567890123456789012");
    Map<Integer, Credentials> figures =
        Map.of(
            3, Credentials.none(),
            6, Credentials.none().withTransportKey(transportKey),
            7, Credentials.none().withPassword("qwerty".toCharArray()));
    Path corpus = Path.of(System.getProperty("p15kit.shared"), "corpus/key-packages");
    for (int figure : figures.keySet()) {
      Path file = corpus.resolve("python-pskc/rfc6030/figure" + figure + ".pskcxml");
      KeyPackage keys = KeyPackages.read(file, figures.get(figure));
      SymmetricKey key = keys.keys().get(0);
      fixture.restore(List.of());
      for (int counter = 0; counter < 2; counter++) {
        fixture.withoutLogin(
            token ->
                token.personalise(
                    keys, PersonaliseOptions.defaults().withSetup(CardFixture.setup())));
        String code = fixture.output(NumberedKeys.oathtool(key, counter)).strip();
        fixture.asUser(token -> assertThat(token.otp(key.id()).next()).isEqualTo(code));
      }

      String dump = fixture.output("pkcs15-tool --dump");

      assertThat(headings(dump))
          .containsExactly(
              "PIN [User PIN]",
              "PIN [PUK]",
              "PIN [SO PIN]",
              "Secret Generic Key [" + key.id() + "]",
              "Data object '" + key.id() + "'");
      assertThat(dump).contains("1.2.840.113549.1.9.16.1.25");
    }
  }

  @Test
  void openScListsACardMadeFromAPackageOfPyasn1(Pcscd pcscd, Path folder) throws Exception {
    LiveCardFixture fixture =
        new LiveCardFixture(pcscd, Peer.simulator(SimulatedCard::blank), folder);
    Path maker = Path.of(System.getProperty("p15kit.shared"), "tools/make_rfc6031.py");
    Programs.run(List.of("/usr/bin/python3", maker.toString(), folder.toString()));
    KeyPackage keys = KeyPackages.read(folder.resolve("bare.der"), Credentials.none());
    PersonaliseOptions options =
        PersonaliseOptions.defaults()
            .withSetup(CardFixture.setup().withSerial("SN-01"))
            .withDeviceBinding("binding");
    for (long counter = 4_294_967_301L; counter < 4_294_967_303L; counter++) {
      fixture.withoutLogin(token -> token.personalise(keys, options));
      String code = fixture.output(NumberedKeys.oathtool(keys.keys().get(0), counter)).strip();
      fixture.withoutLogin(
          token -> {
            token.otp("hotp-1").pin().verify("1234".toCharArray());
            assertThat(token.otp("hotp-1").next()).isEqualTo(code);
          });
    }

    assertThat(headings(fixture.output("pkcs15-tool --dump")))
        .containsExactly(
            "PIN [User PIN]",
            "PIN [PUK]",
            "PIN [SO PIN]",
            "PIN [pin-1]",
            "Secret Generic Key [Schlüssel]",
            "Secret Generic Key [totp-1]",
            "Secret Generic Key [ocra-1]",
            "Secret Generic Key [aes-1]",
            "Secret Generic Key [ref-1]",
            "Data object 'hotp-1'",
            "Data object 'totp-1'",
            "Data object 'ocra-1'",
            "Data object 'aes-1'",
            "Data object 'ref-1'");
  }

  @Test
  void theProgramPassesWithEitherProviderAndProtocol(Pcscd pcscd, Path folder) throws Exception {
    Map<String, CardOptions> kinds =
        Map.of("T=1", CardOptions.defaults(), "T=0", PLAIN.withT0Only(true));
    for (String protocol : kinds.keySet()) {
      SimulatedCard card = SimulatedCard.blank(kinds.get(protocol));
      String list = allow(card, folder);
      InsertedCard inserted = pcscd.insert(0, SoftCard.in(card.terminal()));
      for (String provider : List.of("native", "jdk")) {
        String report =
            Programs.run(
                Programs.java(HardwareTests.class, "--allow-list", list, "--pcsc", provider));
        assertThat(report).contains(Pcscd.reader(0), protocol, "PASSED");
      }
      inserted.pull();
    }
  }

  @Test
  void aPulledCardFailsOneRunAndPassesTheNext(Pcscd pcscd, Path folder) throws Exception {
    SimulatedCard card = SimulatedCard.blank(PLAIN);
    String list = allow(card, folder);
    SoftCard soft = SoftCard.in(card.terminal());
    for (int commands : List.of(15, 70, 200)) {
      InsertedCard inserted = pcscd.insert(0, soft);
      inserted.pullAfter(commands);
      assertThat(run(list, Verdict.FAILED)).contains("The card was removed");
      inserted.pull();
    }
    assertThat(run(list, Verdict.NOT_RUN)).contains("no card");
    pcscd.insert(0, soft);
    run(list, Verdict.PASSED);
  }

  @Test
  void theServiceMayRestartInTheMiddleOfARun(Pcscd pcscd, Path folder) throws Exception {
    SimulatedCard card = SimulatedCard.blank();
    String list = allow(card, folder);
    card.resetCounts();
    card.addListener(
        (command, response) -> {
          if (card.counts().commands() == 60) {
            stop(pcscd);
          }
        });
    SoftCard soft = SoftCard.in(card.terminal());
    pcscd.insert(0, soft);
    run(list, Verdict.FAILED);
    assertThat(run(list, Verdict.NOT_RUN)).contains("service is not running");
    pcscd.start();
    pcscd.insert(0, soft);
    run(list, Verdict.PASSED);
  }

  @Test
  void noCutMisleadsOpenScOnACardWithKeyFiles(Pcscd pcscd, Path folder) throws Exception {
    Peer card = Peer.simulator(SimulatedCard::blank);
    CutPoints.assertNoneIsBad(new LiveCardFixture(pcscd, card, folder), Algorithm.HOTP);
  }

  @Test
  void noCutMisleadsOpenScOnAPlainCard(Pcscd pcscd, Path folder) throws Exception {
    Peer card = Peer.simulator(() -> SimulatedCard.blank(PLAIN));
    CutPoints.assertNoneIsBad(new LiveCardFixture(pcscd, card, folder), Algorithm.HOTP);
  }

  private static String allow(SimulatedCard card, Path folder) throws Exception {
    try (Token token = Token.open(card.terminal())) {
      return Files.writeString(folder.resolve("list"), token.chipId().orElseThrow()).toString();
    }
  }

  private static String run(String list, Verdict expected) {
    List<String> lines = new ArrayList<>();
    Verdict outcome = HardwareTests.run(List.of("--allow-list", list), lines::add, lines::add);
    String report = String.join("\n", lines);
    assertThat(outcome).as(report).isEqualTo(expected);
    return report;
  }

  private static void stop(Pcscd pcscd) {
    try {
      pcscd.stop();
    } catch (Exception e) {
      throw new IllegalStateException(e);
    }
  }

  private static List<String> headings(String dump) {
    return dump.lines().filter(line -> line.matches("(PIN|Secret|Data) .*")).toList();
  }
}
