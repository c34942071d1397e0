package org.p15kit.pkcs15.store.layout;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HexFormat;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.Path;

class KeyStateTest {
  /** The digests are those of sha256sum over the text that docs/layout.md defines. */
  @ParameterizedTest
  @CsvSource({
    "3f0050156d01,    ,   , key, d84d3b43",
    "3f0050156a06, 300, 20, Schlüssel, 523ef833",
    "4b01,   0,   , , d6f5d34d",
    "a8,    ,  5, key, e5f812b8",
    "'',    ,   , key, 094a2e9e",
    ",    ,   , key, b324060f"
  })
  void theDigestOfAnSkdfEntryIsAsStored(
      String file, Integer index, Integer length, String label, String digest) {
    Path path =
        file == null ? null : new Path(Bytes.fromHex(file), index, length, null, Bytes.EMPTY);
    assertThat(KeyState.skdfEntryDigest(path, label)).isEqualTo(HexFormat.fromHexDigits(digest));
  }
}
