package org.p15kit.pkcs15.store.directory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.p15kit.ber.Der;
import org.p15kit.ber.Tlv;
import org.p15kit.ber.TlvException;
import org.p15kit.pkcs15.model.NoRoomException;

/** Reads the file as OpenSC does, stopping at the first gap, after every single command. */
class TransparentFileTest {
  private static final int MAX_WRITE = 255;

  private final byte[] card = new byte[8000];
  private final List<List<String>> seen = new ArrayList<>();
  private final EntryFile.Writes out =
      new EntryFile.Writes() {
        @Override
        public void binary(int offset, byte[] bytes) {
          assertThat(bytes.length).isBetween(1, MAX_WRITE);
          System.arraycopy(bytes, 0, card, offset, bytes.length);
          seen.add(visible());
        }

        @Override
        public void record(int number, byte[] bytes, boolean isNew) {
          throw new AssertionError("a record command on a transparent file");
        }
      };

  @Property(tries = 100, seed = "15")
  void everyCommandLeavesTheEntriesAsBeforeOrAsAfter(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    Arrays.fill(card, (byte) (random.nextBoolean() ? 0 : 0xFF));
    TransparentFile file = new TransparentFile("SKDF", card, List.of(), MAX_WRITE, () -> 8000);
    int largest = random.nextBoolean() ? 120 : 244;
    for (int step = 0; step < 25; step++) {
      List<String> before = visible();
      List<String> after = new ArrayList<>(before);
      byte[] entry = entry(step, 10 + random.nextInt(largest - 10));
      int index = before.isEmpty() ? 0 : random.nextInt(before.size());
      seen.clear();
      switch (before.isEmpty() ? 0 : random.nextInt(6)) {
        case 0, 1, 2 -> {
          file.append(List.of(entry), out);
          after.add(hex(entry));
        }
        case 3 -> {
          file.remove(index, out);
          after.remove(index);
        }
        case 4 -> {
          if (file.replace(index, entry, out)) {
            after.set(index, hex(entry));
          }
        }
        default -> file.compact(out);
      }
      assertThat(seen)
          .map(TransparentFileTest::sorted)
          .isSubsetOf(List.of(sorted(before), sorted(after)));
      assertThat(visible()).containsExactlyInAnyOrderElementsOf(after);
      assertThat(file.entries()).map(kept -> hex(EntryPadding.strip(kept))).isEqualTo(visible());
    }
  }

  /** Such entries may leave a gap or a repetition, which only a standard reader passes. */
  @Property(tries = 100, seed = "15")
  void entriesLargerThanACommandAreRemovedInSteps(@ForAll long seed) throws IOException {
    Random random = new Random(seed);
    byte[] image = new byte[8000];
    List<List<String>> states = new ArrayList<>();
    EntryFile.Writes small =
        new EntryFile.Writes() {
          @Override
          public void binary(int offset, byte[] bytes) {
            assertThat(bytes.length).isBetween(1, 128);
            System.arraycopy(bytes, 0, image, offset, bytes.length);
            states.add(entries(image, true).stream().distinct().sorted().toList());
          }

          @Override
          public void record(int number, byte[] bytes, boolean isNew) {
            out.record(number, bytes, isNew);
          }
        };
    TransparentFile file = new TransparentFile("SKDF", image, List.of(), 128, () -> 8000);
    file.append(
        IntStream.range(0, 8).mapToObj(n -> entry(n, 40 + random.nextInt(200))).toList(), small);
    for (int left = 8; left > 0; left--) {
      List<String> before = entries(image, false);
      List<String> after = new ArrayList<>(before);
      int index = random.nextInt(left);
      after.remove(index);
      states.clear();

      file.remove(index, small);

      assertThat(states).isSubsetOf(List.of(sorted(before), sorted(after)));
      assertThat(entries(image, false)).containsExactlyInAnyOrderElementsOf(after);
    }
  }

  @Test
  void ordinaryEntriesNeedNoPadding() throws IOException {
    TransparentFile file = new TransparentFile("SKDF", card, List.of(), MAX_WRITE, () -> 8000);
    List<byte[]> entries = IntStream.range(0, 10).mapToObj(n -> entry(n, 70)).toList();
    file.append(entries, out);

    file.remove(0, out);

    ByteBuffer expected = ByteBuffer.allocate(card.length);
    entries.subList(1, 10).forEach(expected::put);
    assertThat(card).isEqualTo(expected.array());
  }

  @Test
  void anEntryLargerThanOneCommandAppearsWithItsLastWrite() throws IOException {
    TransparentFile file = new TransparentFile("CDF", card, List.of(), MAX_WRITE, () -> 8000);
    byte[] entry = entry(1, 600);

    file.append(List.of(entry), out);

    assertThat(seen).containsExactly(List.of(), List.of(), List.of(), List.of(hex(entry)));
  }

  @Test
  void aFullFileSaysHowMuchIsMissing() {
    TransparentFile file =
        new TransparentFile("SKDF", new byte[50], List.of(), MAX_WRITE, () -> 50);

    assertThatThrownBy(() -> file.append(List.of(entry(1, 66)), out))
        .isInstanceOf(NoRoomException.class)
        .hasMessageContaining("70 bytes needed, 50 free");
    assertThat(seen).isEmpty();
  }

  private List<String> visible() {
    return entries(card, false);
  }

  private static List<String> entries(byte[] file, boolean passGaps) {
    byte[] card = file.clone();
    List<String> entries = new ArrayList<>();
    try {
      int at = 0;
      while (card[at] == 0x30 || (passGaps && card[at + 1] != 0)) {
        boolean live = card[at] == 0x30;
        card[at] = 0x30;
        Tlv entry = Tlv.read(card, at);
        if (live) {
          entries.add(hex(Der.encode(0x30, entry.children().get(0).encoded())));
        }
        at = entry.end();
      }
    } catch (TlvException torn) {
      throw new AssertionError(torn);
    }
    return entries;
  }

  private static byte[] entry(int number, int size) {
    byte[] value = new byte[size];
    Arrays.fill(value, (byte) (number + 1));
    return Der.encode(0x30, Der.encode(0x04, value));
  }

  private static List<String> sorted(List<String> entries) {
    return entries.stream().sorted().toList();
  }

  private static String hex(byte[] bytes) {
    return HexFormat.of().formatHex(bytes);
  }
}
