package org.p15kit.pkcs15.store.directory;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.p15kit.ber.Der;

class EntryPaddingTest {
  private static final byte[] ENTRY = Der.encode(0x30, Der.encode(0x04, new byte[] {1, 2, 3}));

  @Test
  void anEntryGrowsToEverySizeThatDerAllows() {
    Set<Integer> impossible = Set.of(ENTRY.length - 1, ENTRY.length + 1, 130, 259);
    for (int size = ENTRY.length - 1; size < 300; size++) {
      byte[] padded = EntryPadding.pad(ENTRY, new byte[size]);

      if (impossible.contains(size)) {
        assertThat(padded).isNull();
      } else {
        assertThat(padded).hasSize(size);
        assertThat(EntryPadding.strip(padded)).isEqualTo(ENTRY);
      }
    }
  }

  @Test
  void paddingKeepsTheBytesThatItCoversUntilItIsBlanked() {
    byte[] under = new byte[12];
    Arrays.fill(under, (byte) 0x77);

    byte[] padded = EntryPadding.pad(ENTRY, under);

    assertThat(padded).asHexString().isEqualTo("300A0403010203C003777777");
    assertThat(EntryPadding.blank(padded)).asHexString().isEqualTo("300A0403010203C003000000");
  }
}
