package org.p15kit.pkcs15.store.directory;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.p15kit.cardio.iso.FilePath;
import org.p15kit.pkcs15.Issuer;
import org.p15kit.pkcs15.syntax.Directory;
import org.p15kit.pkcs15.syntax.ObjectClass;
import org.p15kit.pkcs15.syntax.Path;

class EndMarkTest {
  static Stream<byte[]> entries() {
    Path path = Path.of(FilePath.parse("3F0050156A06"), 300, 200);
    return Stream.of("note", "long".repeat(30))
        .map(label -> Issuer.data(Issuer.common(label, null), path).encode())
        .flatMap(
            entry ->
                Stream.of(
                    entry,
                    EntryPadding.pad(entry, entry.length + 4),
                    EntryPadding.endingIn(entry, EntryPadding.successorMark(entry))));
  }

  @ParameterizedTest
  @MethodSource("entries")
  void aRecordThatIsTornAtAnyByteIsToldFromAWholeOne(byte[] entry) {
    byte[] record = EndMark.add(entry);
    assertThat(isTorn(record)).isFalse();

    for (int kept = 1; kept < record.length; kept++) {
      assertThat(isTorn(Arrays.copyOf(record, kept))).as("cut at " + kept).isTrue();
      for (byte rest : new byte[] {0, (byte) 0xFF}) {
        byte[] torn = record.clone();
        Arrays.fill(torn, kept, torn.length, rest);
        assertThat(isTorn(torn))
            .as(HexFormat.of().formatHex(torn))
            .isNotEqualTo(Arrays.equals(torn, record));
      }
    }
  }

  private static boolean isTorn(byte[] record) {
    return EndMark.isTorn(
        record, Directory.objects(ObjectClass.DATA_OBJECT, record).entries().get(0));
  }
}
