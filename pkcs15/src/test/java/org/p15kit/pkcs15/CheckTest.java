package org.p15kit.pkcs15;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import javax.smartcardio.CommandAPDU;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.p15kit.cardio.iso.FilePath;
import org.p15kit.pkcs15.model.Finding;
import org.p15kit.pkcs15.model.Finding.Kind;
import org.p15kit.pkcs15.model.NewObject;
import org.p15kit.pkcs15.model.PersonaliseOptions;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.DirectoryKind;
import org.p15kit.pkcs15.syntax.Path;
import org.p15kit.pkcs15.syntax.Pkcs15Object;
import org.p15kit.pkcs15.syntax.Pkcs15Objects;
import org.p15kit.pkcs15.syntax.TokenFlag;
import org.p15kit.pkcs15.syntax.UnusedSpace;
import org.p15kit.sim.SimulatedCard;

/** Damages a card behind the driver's back, then checks and repairs it. */
class CheckTest {
  private static final FilePath POOL = FilePath.parse(Cards.POOL);

  @Test
  void freeSpaceThatOverlapsAKeyIsNeverUsed() throws IOException {
    SimulatedCard card = Cards.Kind.HOST_SHORT.with(2);
    Snapshot before = Snapshot.of(card);
    freeSpace(card, Path.of(POOL, 0, 30_000));
    assertThat(kinds(card)).containsOnly(Kind.OVERLAP);
    Cards.run(card, token -> token.personalise(Keys.range(2, 3)));
    assertThat(Snapshot.of(card).items()).containsAllEntriesOf(before.items()).hasSize(3);
    assertThat(kinds(card)).isEmpty();
  }

  @Test
  void leakedSpaceComesBack() throws IOException {
    SimulatedCard card = Cards.Kind.HOST_SHORT.with(2);
    Snapshot before = Snapshot.of(card);
    freeSpace(card, Path.of(POOL, 1000, 23_000));
    assertThat(kinds(card)).containsExactly(Kind.LEAK, Kind.LEAK);
    assertThat(Cards.ask(card, Token::repair)).isEmpty();
    assertThat(Snapshot.of(card)).isEqualTo(before);
  }

  @Test
  void aKeyWhoseFileIsGoneIsRemoved() throws IOException {
    SimulatedCard card = Cards.Kind.NATIVE.with(2);
    Issuer.tamper(card, "3F0050156D02", new CommandAPDU(0, 0xE4, 0, 0));
    assertThat(kinds(card)).containsExactly(Kind.DANGLING);
    assertThat(Cards.ask(card, Token::repair)).isEmpty();
    assertThat(Snapshot.of(card)).isEqualTo(Snapshot.of(Cards.Kind.NATIVE.with(1)));
  }

  @ParameterizedTest
  @EnumSource(names = {"NATIVE", "HOST_SHORT"})
  void anEntryThatOtherSoftwareErasedLeavesOrphansAndAHole(Cards.Kind kind) throws IOException {
    SimulatedCard card = kind.with(3);
    Issuer.overwrite(card, Cards.SKDF, 0, new byte[1]);
    assertThat(Cards.entriesBeforeAnyGap(card)).isEmpty();
    assertThat(kinds(card)).contains(Kind.BAD_ENTRY, Kind.ORPHAN);
    assertThat(Cards.ask(card, Token::repair)).isEmpty();
    assertThat(Cards.entriesBeforeAnyGap(card)).hasSize(2);
    assertThat(Cards.memoryHolds(card, Keys.secret("key-0"))).isFalse();
  }

  @Test
  void whatAnUnreadableEntryMayOwnIsKept() throws IOException {
    SimulatedCard card = Cards.Kind.HOST_SHORT.with(2);
    Issuer.overwrite(card, Cards.SKDF, 2, new byte[] {0x02});
    assertThat(Cards.ask(card, Token::repair)).anyMatch(f -> f.kind() == Kind.BAD_ENTRY);
    Cards.run(card, token -> token.personalise(Keys.range(2, 3)));
    Issuer.overwrite(card, Cards.SKDF, 2, new byte[] {0x30});
    assertThat(Snapshot.of(card).items())
        .isEqualTo(Snapshot.of(Cards.Kind.HOST_SHORT.with(3)).items());
  }

  @Test
  void aDamagedKeyIsReportedAndMendedFromItsPackage() throws IOException {
    SimulatedCard card = Cards.Kind.HOST_SHORT.with(2);
    Cards.run(card, token -> token.setCounter("key-1", 7));
    Snapshot before = Snapshot.of(card);
    int secretEnd = card.peek(Cards.POOL).length - before.freeBytes();
    Issuer.overwrite(card, Cards.POOL, 0, new byte[] {1});
    Issuer.overwrite(card, Cards.POOL, secretEnd - 2, new byte[] {1, 2});
    assertThat(kinds(card)).containsExactly(Kind.BAD_ENTRY, Kind.BAD_ENTRY);
    assertThat(Cards.ask(card, Token::contents).warnings())
        .singleElement()
        .asString()
        .contains("key-0");
    Cards.run(
        card,
        t -> t.personalise(Keys.range(0, 2), PersonaliseOptions.defaults().withReplace(true)));
    assertThat(Snapshot.of(card)).isEqualTo(before);
  }

  @Test
  void fragmentedSpaceIsCompactedWhenAValueNeedsIt() throws IOException {
    SimulatedCard card = Cards.Kind.HOST_SHORT.with(5);
    Cards.run(card, token -> token.deleteKey("key-0"));
    Cards.run(card, token -> token.deleteKey("key-2"));
    Snapshot before = Snapshot.of(card);
    byte[] all = new byte[before.freeBytes()];
    Arrays.fill(all, (byte) 5);
    Cards.run(card, token -> token.putObject(NewObject.data("all", all).withPrivate(true)));
    assertThat(Snapshot.of(card).items()).containsAllEntriesOf(before.items()).hasSize(4);
    assertThat(Snapshot.of(card).freeBytes()).isZero();
    assertThat(Cards.<byte[]>ask(card, token -> token.readObject(null, "all"))).isEqualTo(all);
    Cards.run(card, token -> token.deleteObject(null, "all"));
    assertThat(Snapshot.of(card)).isEqualTo(before);
  }

  @Test
  void aSecretThatAnyoneCanReadBreaksAnnexB() throws IOException {
    Pkcs15Object open = Issuer.data(Issuer.common("open", Issuer.AUTH_ID), Issuer.path("4501"));
    SimulatedCard card =
        new Issuer()
            .directory("3F005015", null)
            .file("3F0050155032", Issuer.info("card", TokenFlag.LOGIN_REQUIRED))
            .file(
                "3F0050155031",
                "8001039000",
                200,
                Pkcs15Objects.inline(DirectoryKind.AUTH_OBJECTS, List.of(Issuer.pin())).encode(),
                Pkcs15Objects.inline(DirectoryKind.DATA_OBJECTS, List.of(open)).encode())
            .file("3F0050154501", Issuer.OPEN, 10)
            .issue()
            .card;
    assertThat(Cards.faults(card))
        .containsExactly(
            "anyone may change the ODF without a PIN",
            "anyone may read or use data object \"open\" in 3F00/5015/4501");
  }

  private static void freeSpace(SimulatedCard card, Path area) {
    byte[] entry = UnusedSpace.of(area, Bytes.fromHex("01"), List.of()).encode();
    Issuer.overwrite(card, Cards.UNUSED_SPACE, 0, Arrays.copyOf(entry, 40));
  }

  private static List<Kind> kinds(SimulatedCard card) throws IOException {
    return Cards.ask(card, Token::check).stream().map(Finding::kind).toList();
  }
}
