package org.p15kit.pkcs15.foreign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.p15kit.pkcs15.Issuer.AUTH_ID;
import static org.p15kit.pkcs15.Issuer.common;
import static org.p15kit.pkcs15.Issuer.data;
import static org.p15kit.pkcs15.Issuer.listed;

import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.smartcardio.CardTerminal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.p15kit.ber.Encodable;
import org.p15kit.cardio.iso.FilePath;
import org.p15kit.keys.model.Secret;
import org.p15kit.pkcs15.Cards;
import org.p15kit.pkcs15.Disguise;
import org.p15kit.pkcs15.Issuer;
import org.p15kit.pkcs15.Keys;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.model.Finding;
import org.p15kit.pkcs15.model.NewObject;
import org.p15kit.pkcs15.model.PersonaliseOptions;
import org.p15kit.pkcs15.model.Space;
import org.p15kit.pkcs15.model.TokenException;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.DirectoryKind;
import org.p15kit.pkcs15.syntax.Path;
import org.p15kit.pkcs15.syntax.TokenFlag;
import org.p15kit.pkcs15.syntax.UnusedSpace;
import org.p15kit.pkcs15.torn.Interruptions;
import org.p15kit.pkcs15.torn.Scenario;
import org.p15kit.sim.SimulatedCard;

/** Writing to cards that other software laid out, of a known family and of none. */
public class ForeignWritingTest {
  private static final String APP = "3F005015";
  private static final FilePath PRIVATE = FilePath.of(0x4601);
  private static final FilePath PUBLIC = FilePath.of(0x4602);
  private static final byte[] THEIRS = Keys.secret("the issuer's own bytes");

  /** SELECT, READ and UPDATE BINARY, the record commands and VERIFY. */
  private static final Set<Integer> STANDARD = Set.of(0xA4, 0xB0, 0xD6, 0xB2, 0xDC, 0xE2, 0x20);

  @Test
  void anUnknownCardIsWrittenThroughItsUnusedSpaceWithNoOtherCommand() throws IOException {
    Disguise card = withRoom();
    Set<Integer> sent = new HashSet<>();
    card.card.addListener((command, answer) -> sent.add(command[1] & 0xFF));
    card.run(token -> token.personalise(Keys.range(0, 3)));
    card.run(token -> token.putObject(NewObject.data("open", new byte[] {7, 7})));
    card.run(token -> token.deleteKey("key-1"));
    assertThat(card.<String>ask(token -> token.otp("key-2").next()))
        .isEqualTo(Keys.code(Keys.secret("key-2"), 0));
    assertThat(sent).isSubsetOf(STANDARD);
    assertThat(card.card.peek(APP + "4601"))
        .startsWith(THEIRS)
        .containsSequence(Keys.secret("key-0"));
    assertThat(card.card.peek(APP + "4602")).startsWith(7, 7, 0);
    assertThat(Cards.memoryHolds(card.card, Keys.secret("key-1"))).isFalse();
    assertThat(card.ask(Token::check)).noneMatch(Finding::isFault);
    assertThat(card.card.peek(APP + "5032")).asString().doesNotContain("19700101");
  }

  @Test
  void aSecretNeverGoesWhereAnyoneCanReadOrAnotherPinWrites() {
    UnusedSpace others = UnusedSpace.of(Path.of(PRIVATE, 100, 800), Bytes.fromHex("0b"), List.of());
    Disguise card = issue(TokenFlag.LOGIN_REQUIRED, free(PUBLIC, 0, 900), others);
    refused(card, "need the PIN for reading", token -> token.personalise(Keys.range(0, 1)));
  }

  @Test
  void anUnknownCardIsNeitherInitialisedNorOverfilled() {
    Disguise card = issue(TokenFlag.LOGIN_REQUIRED, free(PRIVATE, 0, 900));
    refused(card, "will not guess", token -> token.initialise(Cards.setup().withErase(true)));
    refused(card, "880 free", token -> token.personalise(Keys.range(0, 9)));
    refused(
        card,
        "cannot be given another PIN",
        t -> t.personalise(Keys.of(Keys.guarded("k"), Keys.pinKey("4711"))));
  }

  @Test
  void aReadOnlyTokenIsLeftAlone() {
    Disguise card = issue(TokenFlag.READONLY, free(PRIVATE, 0, 900));
    refused(card, "read-only", token -> token.personalise(Keys.range(0, 1)));
    refused(card, "read-only", token -> token.deleteObject(null, "theirs"));
    refused(card, "read-only", Token::repair);
  }

  @Test
  void aDeletedObjectsBytesAreWipedAndListedAsFree() throws IOException {
    Disguise card = issue(TokenFlag.LOGIN_REQUIRED, free(PRIVATE, 20, 880));
    card.run(token -> token.deleteObject(null, "theirs"));
    assertThat(Cards.memoryHolds(card.card, THEIRS)).isFalse();
    assertThat(card.list().space().areas())
        .containsExactly(new Space.Area("3F00/5015/4601", 0, 900, null));
  }

  @Test
  void bytesThatMayBeTheIssuersAreTakenOnlyByARepair() throws IOException {
    Disguise card =
        application(TokenFlag.LOGIN_REQUIRED)
            .file(APP + "4403", new Encodable[0])
            .file(APP + "5033", free(PRIVATE, 20, 880))
            .issue();
    card.run(token -> token.personalise(Keys.range(0, 1)));
    assertThat(Cards.memoryHolds(card.card, THEIRS)).isTrue();
    assertThat(card.ask(Token::check)).anyMatch(finding -> finding.kind() == Finding.Kind.LEAK);
    assertThat(card.ask(Token::repair)).noneMatch(Finding::isFault);
  }

  static Stream<Arguments> jobs() {
    Cards.Job add = token -> token.personalise(Keys.range(1, 3));
    Cards.Job delete = Scenario.again(token -> token.deleteKey("key-0"));
    Cards.Job put =
        token -> token.putObject(NewObject.data("note", new byte[] {1}).withApplication("test"));
    Cards.Job drop = Scenario.again(token -> token.deleteObject(null, "theirs"));
    Secret other = Secret.copyOf(Keys.secret("other"));
    Cards.Job replace =
        t ->
            t.personalise(
                Keys.of(Keys.hotp("key-0").secret(other)),
                PersonaliseOptions.defaults().withReplace(true));
    return Stream.of(true, false)
        .flatMap(
            known ->
                Stream.of(add, replace, delete, put, drop).map(job -> Arguments.of(known, job)));
  }

  @ParameterizedTest
  @MethodSource("jobs")
  void aCutLeavesNothingBehindOnceTheJobIsRunAgain(boolean known, Cards.Job job)
      throws IOException {
    SimulatedCard start = withTheirObject(known);
    Function<SimulatedCard, CardTerminal> reader = known ? SimulatedCard::terminal : Disguise::new;
    Cards.ask(reader.apply(start), token -> token.personalise(Keys.range(0, 1)));
    new Interruptions(start, reader, terminal -> Cards.run(terminal, job), null)
        .cutAndFailEveryWrite();
  }

  @Test
  void aMissingDirectoryIsCreatedOnAKnownCard() throws IOException {
    SimulatedCard card =
        new Issuer()
            .directory(APP, null)
            .file(APP + "5032", Issuer.info("card", TokenFlag.LOGIN_REQUIRED))
            .file(APP + "5031", listed(DirectoryKind.AUTH_OBJECTS, "4401"))
            .file(APP + "4401", Issuer.pin())
            .issue()
            .card;
    new Interruptions(
            card,
            SimulatedCard::terminal,
            reader -> Cards.ask(reader, t -> t.personalise(Keys.range(0, 1))),
            null)
        .cutAndFailEveryWrite();
  }

  private static void refused(Disguise card, String words, Cards.Job job) {
    card.card.resetCounts();
    assertThatThrownBy(() -> card.run(job))
        .isInstanceOf(TokenException.class)
        .hasMessageContaining(words);
    assertThat(card.card.counts().writes()).isZero();
  }

  private static UnusedSpace free(FilePath file, int index, int length) {
    return UnusedSpace.of(Path.of(file, index, length), AUTH_ID, List.of());
  }

  /** A known card has no EF(UnusedSpace), and gets files; an unknown one has shared files. */
  public static SimulatedCard withTheirObject(boolean known) {
    Issuer issuer = application(TokenFlag.LOGIN_REQUIRED, 2400);
    Path theirs = known ? Path.of(PRIVATE) : Path.of(PRIVATE, 0, THEIRS.length);
    issuer.file(APP + "4403", Issuer.OPEN, 900, data(common("theirs", AUTH_ID), theirs).encode());
    if (!known) {
      issuer.file(APP + "5033", free(PRIVATE, 20, 2380), free(PUBLIC, 0, 900));
    }
    return issuer.issue().card;
  }

  /** Returns another issuer's card with room in a public and a private file. */
  public static Disguise withRoom() {
    return issue(TokenFlag.LOGIN_REQUIRED, free(PUBLIC, 0, 900), free(PRIVATE, 0, 900));
  }

  /** The issuer's object lies at the start of the private file, whatever UnusedSpace says. */
  private static Disguise issue(TokenFlag flag, UnusedSpace... free) {
    return application(flag)
        .file(APP + "4403", data(common("theirs", AUTH_ID), Path.of(PRIVATE, 0, THEIRS.length)))
        .file(APP + "5033", free)
        .issue();
  }

  private static Issuer application(TokenFlag flag) {
    return application(flag, 900);
  }

  private static Issuer application(TokenFlag flag, int privateBytes) {
    return new Issuer()
        .directory(APP, "A000000063504B43532D3135")
        .file(APP + "5032", Issuer.info("card", flag))
        .file(
            APP + "5031",
            listed(DirectoryKind.AUTH_OBJECTS, "4401"),
            listed(DirectoryKind.SECRET_KEYS, "4402"),
            listed(DirectoryKind.DATA_OBJECTS, "4403"))
        .file(APP + "4401", Issuer.pin())
        .records(APP + "4402")
        .file(APP + "4601", Issuer.PRIVATE, privateBytes, THEIRS)
        .file(APP + "4602", Issuer.OPEN, 900);
  }
}
