package org.p15kit.cardio.iso;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.p15kit.cardio.Hex.bytes;
import static org.p15kit.cardio.Hex.hex;
import static org.p15kit.cardio.TransportAssertions.assertFails;
import static org.p15kit.cardio.apdu.Secrecy.PUBLIC;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.p15kit.cardio.ScriptedTransport;
import org.p15kit.cardio.apdu.Limits;
import org.p15kit.cardio.apdu.StatusException;
import org.p15kit.cardio.apdu.TransportException.Reason;

class IsoCardTest {
  private static final byte[] NONE = {};

  private ScriptedTransport script;

  @Test
  void selectsInEveryWay() throws Exception {
    IsoCard card = answering("6203820138 9000", "6A82", "6283", "9000", "6982");

    assertThat(card.select(FileName.aid(bytes("A00001"))).orElseThrow().descriptor())
        .hasValue(0x38);
    assertThat(card.select(FileName.path(FilePath.parse("3F0050154401")))).isEmpty();
    assertThat(card.selectWithoutInfo(FileName.path(FilePath.of(0x4401)))).isTrue();
    assertThat(card.selectWithoutInfo(FileName.path(FilePath.MF))).isTrue();
    assertThatThrownBy(() -> card.select(FileName.id(0x4401)))
        .hasMessageStartingWith("Cannot select file 4401: the card answered 6982");
    script.assertSent(
        "00A40400 03 A00001 00",
        "00A40800 04 50154401 00",
        "00A4090C 02 4401",
        "00A4000C 02 3F00",
        "00A40000 02 4401 00");
  }

  @Test
  void asksForAnAnswerIfTheCardInsistsOnGivingOne() throws Exception {
    assertThat(answering("6A86", "6F00 9000").selectWithoutInfo(FileName.id(0x5015))).isTrue();

    script.assertSent("00A4000C 02 5015", "00A40000 02 5015 00");
  }

  @Test
  void codesWhichPinsArePresentInP1() throws Exception {
    IsoCard card = answering("9000");

    card.pinStatus(0x81);
    card.changeReferenceData(1, bytes("11"), bytes("22"));
    card.changeReferenceData(1, NONE, bytes("22"));
    card.resetRetryCounter(1, bytes("33"), bytes("22"));
    card.resetRetryCounter(1, bytes("33"), NONE);
    card.resetRetryCounter(1, NONE, bytes("22"));
    card.resetRetryCounter(1, NONE, NONE);

    script.assertSent(
        "00200081",
        "00240001 02 1122",
        "00240101 01 22",
        "002C0001 02 3322",
        "002C0101 01 33",
        "002C0201 01 22",
        "002C0301");
  }

  @Test
  void sendsNoEmptyPin() {
    IsoCard card = answering("9000");

    assertThatIllegalArgumentException().isThrownBy(() -> card.verify(1, NONE));
    assertThatIllegalArgumentException()
        .isThrownBy(() -> card.changeReferenceData(1, bytes("11"), NONE));
    script.assertSent();
  }

  @ParameterizedTest
  @CsvSource({
    "a few bytes at a time,      AA9000 BBCC9000 DD9000,   AABBCCDD, 0004 0103 0301",
    "6282 with the rest,         AABB6282,                 AABB,     0004",
    "IsoApplet,                  AABB9000 6B00,            AABB,     0004 0202",
    "OsEID,                      6282 AABB9000 6B00,       AABB,     0004 0000 0200",
    "nothing at all,             9000,                     '',       0004",
    "6282 and never any data,    6282,                     '',       0004 0000",
    "more than was asked for,    AABBCCDDEE9000,           AABBCCDD, 0004",
  })
  void readsHoweverTheCardEndsAFile(String behaviour, String answers, String content, String asked)
      throws Exception {
    byte[] read = answering(answers.split(" ")).currentFile().read(0, 4, PUBLIC);

    assertThat(hex(read)).as(behaviour).isEqualTo(content);
    assertThat(script.sent()).map(sent -> sent.substring(6)).containsExactly(asked.split(" "));
  }

  @Test
  void aRefusedReadIsNeverAShortFile() {
    IsoCard card = answering("AA9000", "6982");

    assertThatThrownBy(() -> card.currentFile().read(0, 4, PUBLIC))
        .isInstanceOf(StatusException.class)
        .hasMessageContaining("read at offset 1");
  }

  @Test
  void anEndlessFileEndsAtTheLastOffset() {
    IsoCard card = answering("AA".repeat(256) + "9000");

    assertFails(Reason.UNSUPPORTED, () -> card.currentFile().read(0, Integer.MAX_VALUE, PUBLIC));
    assertThat(script.sent()).hasSize(128);
  }

  @Test
  void whatIsOutOfReachIsRefusedBeforeTheFirstCommand() {
    IsoCard card = answering("9000");

    assertFails(Reason.UNSUPPORTED, () -> card.currentFile().write(0x7F80, new byte[300], PUBLIC));
    assertFails(Reason.UNSUPPORTED, () -> card.shortFile(1).read(256, 1, PUBLIC));
    assertFails(Reason.UNSUPPORTED, () -> card.currentFile().read(-1, 1, PUBLIC));
    assertFails(Reason.UNSUPPORTED, () -> card.currentFile().read(0, -1, PUBLIC));
    assertFails(Reason.UNSUPPORTED, () -> card.currentFile().readRecord(255, PUBLIC));
    assertFails(Reason.UNSUPPORTED, () -> card.select(FileName.path(FilePath.of(new int[128]))));
    script.assertSent();
  }

  private IsoCard answering(String... answers) {
    script = new ScriptedTransport(answers);
    return IsoCard.over(script, Limits.SHORT);
  }
}
