package org.p15kit.pkcs15.syntax;

import static org.assertj.core.api.Assertions.assertThat;
import static org.p15kit.pkcs15.syntax.Notation.bytes;
import static org.p15kit.pkcs15.syntax.Samples.secretKey;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DirectoryTest {
  private static final String A = secretKey("a");
  private static final String B = secretKey("b");

  private static Directory<Pkcs15Object> keys(byte[] file) {
    return Directory.objects(ObjectClass.SECRET_KEY, file);
  }

  private static List<String> labels(Directory<Pkcs15Object> directory) {
    return directory.values().stream().map(Pkcs15Object::label).toList();
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "00", "FF", "00000000", "FFFFFFFF", "00FFFFFF"})
  void paddingIsSkippedAnywhere(String padding) {
    Directory<Pkcs15Object> read = keys(bytes(padding + A + padding + B + padding));
    assertThat(labels(read)).containsExactly("a", "b");
    assertThat(read.warnings()).isEmpty();
    assertThat(read.contentEnd()).isEqualTo(bytes(padding + A + padding + B).length);
    assertThat(keys(bytes(padding)).entries()).isEmpty();
  }

  @Test
  void anEntryErasedByItsTagIsSkippedWhateverItsLength() {
    for (int size = 0; size <= 255; size++) {
      String erased = "00" + secretKey("x".repeat(size)).substring(2);
      Directory<Pkcs15Object> read = keys(bytes(erased + A + erased + B + erased + "0000"));
      assertThat(labels(read)).as("label of %s bytes", size).containsExactly("a", "b");
      assertThat(read.warnings()).isEmpty();
    }
  }

  @Test
  void aPaddingElementIsNoDeviation() {
    String grown = A.substring(0, A.length() - 1) + "C0{" + B + "}}";
    Directory<Pkcs15Object> read = keys(bytes(grown));
    assertThat(read.values()).isEqualTo(keys(bytes(A)).values());
    assertThat(read.warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "30{}",
        "30{05{}}",
        "04{0102}",
        "3084FFFFFFFF",
        "307F0102",
        "3080",
        "DEADBEEF",
        "31",
        "3002"
      })
  void oneBadEntryHidesNoOther(String bad) {
    Directory<Pkcs15Object> read = keys(bytes(A + bad + B));
    assertThat(labels(read)).containsExactly("a", "b");
    assertThat(Warning.texts(read.warnings()))
        .singleElement()
        .asString()
        .startsWith("entry at offset " + bytes(A).length + ": unreadable");
    assertThat(keys(bytes(bad)).warnings()).isNotEmpty();
  }

  @Test
  void noDamageToOneByteOfAnEntryHidesItsNeighbours() {
    byte[] file = bytes(A + secretKey("x") + B + B + "FFFF");
    int size = bytes(A).length;
    for (int at = size; at < 2 * size; at++) {
      for (int value = 0; value < 256; value++) {
        byte[] damaged = file.clone();
        damaged[at] = (byte) value;
        assertThat(labels(keys(damaged)))
            .as("byte %s set to %s", at - size, value)
            .startsWith("a")
            .endsWith("b", "b");
      }
    }
  }

  @Test
  void aFileThatIsCutShortSaysSo() {
    byte[] file = bytes(A + B);
    for (int length = bytes(A).length + 1; length < file.length; length++) {
      Directory<Pkcs15Object> read = keys(Arrays.copyOf(file, length));
      assertThat(labels(read)).containsExactly("a");
      assertThat(read.endsInsideEntry()).isTrue();
      assertThat(read.warnings()).isNotEmpty();
    }
    assertThat(keys(file).endsInsideEntry()).isFalse();
  }

  @Test
  void deepNestingIsRefused() {
    String rule = "30{30{03{0780}" + "A0{".repeat(500) + "04{01}" + "}".repeat(500) + "}}";
    Directory<UnusedSpace> read = Directory.unusedSpace(bytes("30{" + Samples.SLICE + rule + "}"));
    assertThat(read.values()).isEmpty();
    assertThat(Warning.texts(read.warnings()))
        .singleElement()
        .asString()
        .contains("nested more than");
  }

  /** The limit only turns a hang into a failure; quadratic work would take many minutes. */
  @ParameterizedTest
  @Timeout(60)
  @ValueSource(strings = {"3080", "30827FFF", "0082FFF0", "00300030", "3F80", "30800500", "A0"})
  void pathologicalFilesAreScannedInLinearTime(String pattern) {
    assertThat(keys(bytes(pattern.repeat((1 << 19) / pattern.length()))).values()).isEmpty();
  }
}
