package org.p15kit.cardio.connection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.p15kit.cardio.Hex.bytes;
import static org.p15kit.cardio.Hex.hex;
import static org.p15kit.cardio.TransportAssertions.assertFails;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.p15kit.cardio.apdu.TransportException;
import org.p15kit.cardio.apdu.TransportException.Reason;
import org.p15kit.cardio.connection.PinFormat.Encoding;

class PinpadTest {
  private static final PinFormat USUAL = padded(4, 8, 8);

  private final List<String> requests = new ArrayList<>();
  private final List<String> trace = new ArrayList<>();
  private String features = "060400000006 070400000007 120400000012";
  private String properties = "01021002";
  private String answer = "9000";

  @Test
  void verifiesAPaddedPin() throws Exception {
    answer = "63C2";

    assertThat(pinpad().verify(0x81, USUAL).triesLeft()).hasValue(2);

    assertRequest(
        "06: 1E1E 820800 0804 02 01 0904 00 000000 0D000000 00200081 08 FFFFFFFFFFFFFFFF");
    assertThat(trace).containsExactly("> 00200081 [pinpad]", "< 63C2");
  }

  @Test
  void leavesTheLengthOfAnUnpaddedPinToTheReader() throws Exception {
    properties = "060106 07010C";

    pinpad().verify(1, new PinFormat(Encoding.ASCII, 4, Integer.MAX_VALUE, 0, OptionalInt.empty()));

    assertRequest("06: 1E1E 820000 0C06 02 00 0904 00 000000 05000000 00200001 00");
  }

  @Test
  void changesABcdPin() throws Exception {
    pinpad().change(1, new PinFormat(Encoding.BCD, 4, 99, 3, OptionalInt.of(0xFF)));

    assertRequest(
        "07: 1E1E 810300 0003 0604 03 02 03 0904 000102 000000 0B000000 00240001 06 FFFFFFFFFFFF");
  }

  @Test
  void unblocksWithLengthsThatSuitBothAndEachOnesPadding() throws Exception {
    PinFormat puk = new PinFormat(Encoding.ASCII, 4, 4, 4, OptionalInt.of(0));

    pinpad().unblock(1, puk, padded(2, 4, 4));

    assertRequest(
        "07: 1E1E 820400 0004 0404 03 02 03 0904 000102 000000 0D000000"
            + "002C0001 08 00000000 FFFFFFFF");
  }

  @ParameterizedTest
  @CsvSource({
    "ASCII,           4,  8,  8, true,  true,  true",
    "ASCII,           4,  8,  0, false, true,  false",
    "ASCII,           6,  6,  0, false, true,  true",
    "ASCII,           4, 16, 16, true,  false, false",
    "ASCII,           9,  8,  8, true,  false, false",
    "ASCII,           4,  8,  0, true,  false, false",
    "ASCII,          -1, -1, -1, true,  false, false",
    "BCD,             4,  8,  4, false, false, false",
    "BCD,             5,  5,  4, false, false, false",
    "BCD,             6,  6,  4, false, true,  true",
    "HALF_NIBBLE_BCD, 4,  8,  8, true,  false, false",
  })
  void takesOnlyFormatsThatEveryReaderEncodesAlike(
      Encoding encoding, int min, int max, int stored, boolean pads, boolean verify, boolean change)
      throws Exception {
    OptionalInt padding = pads ? OptionalInt.of(0xFF) : OptionalInt.empty();
    PinFormat format = new PinFormat(encoding, min, max, stored, padding);

    assertThat(pinpad().canVerify(format)).isEqualTo(verify);
    assertThat(pinpad().canChange(format)).isEqualTo(change);
  }

  @Test
  void sendsNothingThatCouldSpendATryOfThePuk() {
    assertFails(Reason.UNSUPPORTED, () -> pinpad().unblock(1, USUAL, padded(4, 6, 8)));
    assertFails(Reason.UNSUPPORTED, () -> pinpad().unblock(1, USUAL, padded(4, 8, 10)));
    assertThat(requests).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "6400, TIMEOUT",
    "6401, CANCELLED",
    "6402, PIN_ENTRY",
    "6403, PIN_ENTRY",
    "6B80, UNSUPPORTED",
    "'', REMOVED"
  })
  void tellsTheReadersAnswersFromTheCards(String status, Reason reason) {
    answer = status;

    assertFails(reason, () -> pinpad().change(1, USUAL));
    assertThat(requests).hasSize(1);
    assertThat(trace.get(1)).startsWith("! ");
  }

  @Test
  void offersOnlyWhatTheReaderLists() throws Exception {
    features = "060400000006 07040000";
    assertThat(pinpad().canVerify(USUAL)).isTrue();
    assertThat(pinpad().canChange(USUAL)).isFalse();

    features = "120400000012";
    assertThat(find()).isEmpty();
  }

  private static PinFormat padded(int min, int max, int stored) {
    return new PinFormat(Encoding.ASCII, min, max, stored, OptionalInt.of(0xFF));
  }

  private void assertRequest(String request) {
    assertThat(requests).containsExactly(request.replace(" ", ""));
  }

  private Pinpad pinpad() throws TransportException {
    return find().orElseThrow();
  }

  private Optional<Pinpad> find() throws TransportException {
    return Pinpad.find(
        (code, request) -> {
          if (request.length == 0) {
            return bytes(code == 0x12 ? properties : features);
          }
          requests.add("%02X:%s".formatted(code, hex(request)));
          return bytes(answer);
        },
        trace::add);
  }
}
