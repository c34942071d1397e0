package org.p15kit.pkcs15.store.directory;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Set;
import org.junit.jupiter.api.Test;
import org.p15kit.ber.Der;

class EntryPaddingTest {
  private static final byte[] ENTRY = Der.encode(0x30, Der.encode(0x04, new byte[] {1, 2, 3}));

  @Test
  void anEntryGrowsToEverySizeThatDerAllows() {
    Set<Integer> impossible = Set.of(ENTRY.length - 1, ENTRY.length + 1, 130, 259);
    for (int size = ENTRY.length - 1; size < 300; size++) {
      byte[] padded = EntryPadding.pad(ENTRY, size);

      if (impossible.contains(size)) {
        assertThat(padded).isNull();
      } else {
        assertThat(padded).hasSize(size);
        assertThat(EntryPadding.strip(padded)).isEqualTo(ENTRY);
      }
    }
  }

  @Test
  void aSuccessorsMarkIsToldFromPaddingOfItsLength() {
    byte[] mark = EntryPadding.successorMark(ENTRY);

    assertThat(EntryPadding.mark(EntryPadding.endingIn(ENTRY, mark))).isEqualTo(mark);
    assertThat(EntryPadding.pad(ENTRY, 13)).asHexString().isEqualTo("300B0403010203C00400000000");
    assertThat(EntryPadding.mark(EntryPadding.pad(ENTRY, 13))).isNull();
  }
}
