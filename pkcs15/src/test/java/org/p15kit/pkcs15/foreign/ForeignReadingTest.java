package org.p15kit.pkcs15.foreign;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.p15kit.pkcs15.Issuer.AUTH_ID;
import static org.p15kit.pkcs15.Issuer.common;
import static org.p15kit.pkcs15.Issuer.data;
import static org.p15kit.pkcs15.Issuer.listed;
import static org.p15kit.pkcs15.Issuer.path;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.p15kit.ber.Encodable;
import org.p15kit.cardio.apdu.TransportException;
import org.p15kit.cardio.iso.FilePath;
import org.p15kit.pkcs15.Cards;
import org.p15kit.pkcs15.Disguise;
import org.p15kit.pkcs15.Issuer;
import org.p15kit.pkcs15.Refusals;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.TokenOptions;
import org.p15kit.pkcs15.model.Application;
import org.p15kit.pkcs15.model.Contents;
import org.p15kit.pkcs15.model.Finding;
import org.p15kit.pkcs15.model.PinException;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.model.StoredObject;
import org.p15kit.pkcs15.syntax.AccessControlRule;
import org.p15kit.pkcs15.syntax.AccessMode;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.CommonObjectAttributes;
import org.p15kit.pkcs15.syntax.Ddo;
import org.p15kit.pkcs15.syntax.DirRecord;
import org.p15kit.pkcs15.syntax.DirectoryKind;
import org.p15kit.pkcs15.syntax.Flags;
import org.p15kit.pkcs15.syntax.ObjectFlag;
import org.p15kit.pkcs15.syntax.Path;
import org.p15kit.pkcs15.syntax.Pkcs15Object;
import org.p15kit.pkcs15.syntax.Pkcs15Objects;
import org.p15kit.pkcs15.syntax.TokenFlag;
import org.p15kit.pkcs15.syntax.Url;

/**
 * Cards that other software laid out, in the ways that the standard allows and some it does not.
 */
class ForeignReadingTest {
  private static final String APP = "3F005015";
  private static final byte[] VALUE = "0123456789".getBytes(US_ASCII);
  private static final Path SLICE = Path.of(FilePath.of(0x4501), 2, 3);

  @Test
  void efDirLeadsToSeveralApplicationsAndTheirDdosToTheirFiles() throws IOException {
    Ddo ddo = new Ddo("1.2.3", path("6001"), path("3F0041006002"), null, null, Bytes.EMPTY);
    Disguise card =
        new Issuer()
            .records(
                "3F002F00",
                DirRecord.of(Bytes.fromHex("D27600000102"), "Other", FilePath.parse("3F007777")),
                new DirRecord(
                    Bytes.fromHex("E828BD080F01"),
                    "One",
                    Bytes.fromHex("3F004100"),
                    ddo,
                    Bytes.EMPTY),
                new DirRecord(Bytes.fromHex("E828BD080F02"), "Two", null, null, Bytes.EMPTY))
            .directory("3F004100", null)
            .file("3F0041006001", new Encodable[0])
            .file("3F0041006002", Issuer.info("first", TokenFlag.READONLY))
            .directory("3F004200", "E828BD080F02")
            .file("3F0042005031", listed(DirectoryKind.AUTH_OBJECTS, "4401"))
            .file("3F0042004401", Issuer.pin())
            .file("3F0042005032", Issuer.info("second", TokenFlag.READONLY))
            .issue();
    assertThat(card.list().label()).isEqualTo("first");
    try (Token token = Token.open(card, TokenOptions.defaults().withApplication("two"))) {
      assertThat(token.applications())
          .map(Application::label)
          .containsExactly("Other", "One", "Two");
      assertThat(token.contents().label()).isEqualTo("second");
      assertThat(token.contents().pins()).hasSize(1);
    }
  }

  @Test
  void everyWayToHoldADirectoryIsRead() throws IOException {
    byte[] sliced = data(common("sliced", null), SLICE).encode();
    byte[] erased = data(common("erased", null), SLICE).encode();
    erased[0] = 0;
    Disguise card =
        application(
                listed(DirectoryKind.DATA_OBJECTS, "4402"),
                listed(DirectoryKind.DATA_OBJECTS, "50154403"),
                listed(DirectoryKind.DATA_OBJECTS, "3F0050154403"),
                new Pkcs15Objects(
                    DirectoryKind.DATA_OBJECTS, Path.of(FilePath.of(0x4404), 10, sliced.length)),
                Pkcs15Objects.inline(
                    DirectoryKind.DATA_OBJECTS,
                    List.of(
                        data(common("inline", null), new Url("http://127.0.0.1:9/x", null, null)))))
            .file(
                APP + "4402",
                Issuer.OPEN,
                300,
                erased,
                data(common("whole", null), path("4501")).encode())
            .records(APP + "4403", data(common("record", null), SLICE))
            .file(APP + "4404", Issuer.OPEN, 100, VALUE, sliced, VALUE)
            .issue();
    Contents contents = card.list();
    assertThat(contents.warnings()).isEmpty();
    assertThat(contents.objects())
        .map(StoredObject::label)
        .containsExactly("whole", "record", "sliced", "inline", "PIN");
    assertThat(contents.objects().get(3).location()).isEqualTo("http://127.0.0.1:9/x");
    assertThat(card.<byte[]>ask(token -> token.readObject(null, "whole"))).isEqualTo(VALUE);
    assertThat(card.<byte[]>ask(token -> token.readObject(null, "record")))
        .asString()
        .isEqualTo("234");
    Refusals.refused(
        RefusedException.Reason.UNSUPPORTED,
        "never fetched",
        () -> card.ask(token -> token.readObject(null, "inline")));
  }

  @Test
  void whatCannotBeReadIsAWarningAndHidesNothingElse() throws IOException {
    Disguise card =
        application(
                listed(DirectoryKind.CERTIFICATES, "4409"),
                listed(DirectoryKind.PUBLIC_KEYS, "5031"),
                listed(DirectoryKind.PRIVATE_KEYS, "3F005015"),
                listed(DirectoryKind.DATA_OBJECTS, "4402"),
                listed(DirectoryKind.DATA_OBJECTS, "4403"))
            .file(
                APP + "4402",
                Issuer.OPEN,
                200,
                HexFormat.of().parseHex("30847fffffff0102"),
                data(common("after", null), SLICE).encode())
            .file(
                APP + "4403", Issuer.PRIVATE, 200, data(common("hidden", AUTH_ID), SLICE).encode())
            .issue();
    Contents contents = card.list();
    assertThat(contents.objects())
        .map(StoredObject::label)
        .contains("after")
        .doesNotContain("hidden");
    assertThat(String.join("\n", contents.warnings()))
        .contains("CDF 4409 was not read", "PrKDF 3F00/5015 was not read", "DODF 4403 was not read")
        .contains("DODF 4402: entry at offset 0: unreadable");
    assertThat(card.ask(Token::contents).objects()).map(StoredObject::label).contains("hidden");
  }

  @Test
  void aCardThatSelectsOnlyByFileIdIsWalked() throws IOException {
    Disguise card =
        application(listed(DirectoryKind.DATA_OBJECTS, "3F0040004402"))
            .directory("3F004000", null)
            .file("3F0040004402", data(common("far", null), SLICE))
            .issue();
    card.filter =
        (command, answer) ->
            command[1] == (byte) 0xA4 && command[2] != 0 ? new byte[] {0x6A, (byte) 0x86} : answer;
    assertThat(card.list().objects()).map(StoredObject::label).containsExactly("far", "PIN");
  }

  @Test
  void endlessAnswersEndInAnError() {
    Disguise card = application().issue();
    card.filter = (command, answer) -> new byte[] {1, 2, 3, 0x61, 0x10};
    assertThatThrownBy(card::list).isInstanceOf(TransportException.class);
    assertThat(card.card.counts().commands()).isLessThan(30_000);
  }

  @Test
  void anOdfOfThousandsOfDirectoriesCostsFewCommands() throws IOException {
    byte[][] entries = new byte[1500][];
    Arrays.setAll(
        entries,
        i ->
            new Pkcs15Objects(DirectoryKind.DATA_OBJECTS, Path.of(FilePath.of(0x5031), i, 1))
                .encode());
    Disguise card =
        new Issuer()
            .directory(APP, null)
            .file(APP + "5032", Issuer.info("card", TokenFlag.READONLY))
            .file(APP + "5031", Issuer.OPEN, 24_000, entries)
            .issue();
    card.card.resetCounts();
    assertThat(card.list().warnings()).anyMatch(line -> line.contains("over 64 directories"));
    assertThat(card.card.counts().commands()).isLessThan(200);
  }

  @Test
  void consentAndAccessRulesAreHonouredWhereTheCardWouldNot() throws IOException {
    List<AccessControlRule> readOnly =
        List.of(AccessControlRule.of(Flags.of(AccessMode.READ), AUTH_ID));
    CommonObjectAttributes twice =
        new CommonObjectAttributes(
            "twice", common("twice", AUTH_ID).flags(), AUTH_ID, 2, List.of(), Bytes.EMPTY);
    CommonObjectAttributes fixed =
        CommonObjectAttributes.of("fixed", Flags.none(ObjectFlag.class), null);
    Disguise card =
        application(listed(DirectoryKind.DATA_OBJECTS, "4402"))
            .file(
                APP + "4402",
                data(twice, SLICE),
                data(common("ruled", null).withAccessControlRules(readOnly), SLICE),
                data(fixed, SLICE))
            .issue();
    try (Token token = Token.open(card)) {
      Refusals.pin(PinException.Reason.REQUIRED, token, t -> t.readObject(null, "ruled"));
      for (int login = 0; login < 2; login++) {
        token.login(Cards.PIN);
        assertThat(token.readObject(null, "twice")).isEqualTo(token.readObject(null, "twice"));
        Refusals.pin(PinException.Reason.REQUIRED, token, t -> t.readObject(null, "twice"));
      }
      assertThat(token.readObject(null, "ruled")).hasSize(3);
      Refusals.refused(
          RefusedException.Reason.POLICY, "access rules", () -> token.deleteObject(null, "ruled"));
      Refusals.refused(
          RefusedException.Reason.READ_ONLY,
          "not modifiable",
          () -> token.deleteObject(null, "fixed"));
    }
  }

  @Test
  void annexCIsCheckedWhereTheCardClaimsIt() throws IOException {
    Pkcs15Object unnamed = Pkcs15Object.x509Certificate(common(null, null), AUTH_ID, false, SLICE);
    Disguise card =
        new Issuer()
            .directory(APP, null)
            .file(APP + "5032", Issuer.info("card", TokenFlag.EID_COMPLIANT))
            .file(APP + "5031", Pkcs15Objects.inline(DirectoryKind.CERTIFICATES, List.of(unnamed)))
            .file(APP + "4501", Issuer.OPEN, 10, VALUE)
            .issue();
    try (Token token = Token.open(card)) {
      assertThat(token.check())
          .filteredOn(Finding::isFault)
          .singleElement()
          .matches(
              f -> f.kind() == Finding.Kind.EID_PROFILE && f.message().endsWith("has no label"));
    }
  }

  private static Issuer application(Pkcs15Objects... directories) {
    List<Encodable> odf = new ArrayList<>(List.of(directories));
    odf.add(listed(DirectoryKind.AUTH_OBJECTS, "4401"));
    return new Issuer()
        .directory(APP, null)
        .file(APP + "5032", Issuer.info("card", TokenFlag.LOGIN_REQUIRED))
        .file(APP + "5031", odf.toArray(Encodable[]::new))
        .file(APP + "4401", Issuer.pin())
        .file(APP + "4501", Issuer.OPEN, VALUE.length, VALUE);
  }
}
