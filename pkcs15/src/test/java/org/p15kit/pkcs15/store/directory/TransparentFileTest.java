package org.p15kit.pkcs15.store.directory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.p15kit.ber.Tlv;
import org.p15kit.cardio.iso.FilePath;
import org.p15kit.pkcs15.Issuer;
import org.p15kit.pkcs15.card.FileContent;
import org.p15kit.pkcs15.card.Patch;
import org.p15kit.pkcs15.model.NoRoomException;
import org.p15kit.pkcs15.syntax.AccessControlRule;
import org.p15kit.pkcs15.syntax.AccessMode;
import org.p15kit.pkcs15.syntax.CommonKeyAttributes;
import org.p15kit.pkcs15.syntax.Directory;
import org.p15kit.pkcs15.syntax.Entry;
import org.p15kit.pkcs15.syntax.Flags;
import org.p15kit.pkcs15.syntax.KeyUsageFlag;
import org.p15kit.pkcs15.syntax.ObjectClass;
import org.p15kit.pkcs15.syntax.ObjectType;
import org.p15kit.pkcs15.syntax.Path;
import org.p15kit.pkcs15.syntax.Pkcs15Object;

/** Tears every write to a directory at every byte, and reads what is left. */
class TransparentFileTest {
  private static final int SIZE = 1500;

  private byte[] card = new byte[SIZE];
  private final List<Patch> patches = new ArrayList<>();
  private final EntryFile.Writes out =
      new EntryFile.Writes() {
        @Override
        public void binary(List<Patch> more) {
          patches.addAll(more);
        }

        @Override
        public void record(int number, byte[] bytes, boolean isNew) {
          throw new AssertionError("a record command on a transparent file");
        }
      };

  @Property(tries = 6, seed = "15", shrinking = ShrinkingMode.OFF)
  void noTearLosesOrInventsAnEntry(@ForAll long seed) throws Exception {
    Random random = new Random(seed);
    Arrays.fill(card, (byte) (random.nextBoolean() ? 0 : 0xFF));
    int longest = random.nextBoolean() ? 6 : 150;
    for (int step = 0; step < 16; step++) {
      EntryFile file = read(card);
      Set<String> before = entries(card);
      Set<String> after = new HashSet<>(before);
      List<byte[]> added =
          List.of(entry(random, longest), entry(random, longest)).subList(0, 1 + random.nextInt(2));
      int choice = before.size() < 3 ? 0 : random.nextInt(5);
      if (choice < 2 && file.hasRoom(750)) {
        file.append(added, 0, out);
        added.forEach(entry -> after.add(hex(entry)));
      } else if (choice < 4) {
        int index = random.nextInt(before.size());
        after.remove(hex(file.entries().get(index)));
        file.remove(index, out);
      } else {
        file.removePadding(out);
        assertThat(file.entries())
            .allMatch(entry -> EntryPadding.strip(entry).length == entry.length);
      }
      applyTearing(before, after);
      assertThat(beforeAnyGap()).containsExactlyInAnyOrderElementsOf(after);
    }
  }

  /** Each of these can be misread as an entry, or as the start of one that covers the next. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "0081a7 3000 02022cb7 80ffff",
        "00000000 3f",
        "0000 a114 3012 300703020780 04010a 300703020780 04010a",
        "0032 3030 300304010a 300a04010a030205200101 00 a00630040202 00a0 a114 3012301004063f0050156a06 02022389 80020081 00",
        "000000 3004 0202 0014 a1"
      })
  void remainsBeforeAnEntryAreNoEntryAndHideNone(String remains) {
    byte[] entry = entry("key", 300, 20);
    byte[] before = HexFormat.of().parseHex(remains.replace(" ", ""));

    assertThat(entries(FileContent.join(List.of(before, entry, new byte[200]))))
        .containsExactly(hex(entry));
  }

  @Test
  void theLastEntryTakesTheFirstOnesPlace() throws Exception {
    List<byte[]> entries = IntStream.range(0, 9).mapToObj(n -> entry("key-" + n, 300, 20)).toList();
    append(entries);

    read(card).remove(0, out);

    assertThat(patches).map(Patch::offset).containsExactly(0, 0, 8 * entries.get(0).length);
  }

  @Test
  void entriesThatAreAddedTogetherCanTakeEachOthersPlaces() throws Exception {
    append(List.of(entry("9", 27, 20), entry("10", 27, 20), entry("11", 300, 20)));

    for (int index = 0; index < 2; index++) {
      patches.clear();
      read(card).remove(index, out);
      assertThat(patches).hasSize(3);
    }
  }

  @Test
  void aFullFileLosesAnEntryOnlyIfAnotherFitsItsPlace() throws Exception {
    byte[] small = entry("a", 1, 1);
    byte[] large = entry("b".repeat(20), 1, 1);
    byte[] larger = entry("c".repeat(21), 1, 1);
    card = FileContent.join(List.of(small, large));
    assertThatThrownBy(() -> read(card).remove(0, out))
        .hasMessageContaining("move an entry safely");

    card = FileContent.join(List.of(large, larger, small));
    read(card).remove(0, out);
    applyTearing(entries(card), Set.of(hex(small), hex(larger)));
    assertThat(beforeAnyGap()).containsExactly(hex(small), hex(larger));
  }

  @Test
  void aFullFileSaysHowMuchIsMissing() {
    card = new byte[50];
    byte[] entry = entry("a label of some length", 1, 1);

    assertThatThrownBy(() -> read(card).append(List.of(entry), 10, out))
        .isInstanceOf(NoRoomException.class)
        .hasMessageContaining(entry.length + " bytes needed, 40 free");
    assertThat(patches).isEmpty();
  }

  private void append(List<byte[]> entries) throws Exception {
    read(card).append(entries, 0, out);
    patches.forEach(p -> System.arraycopy(p.bytes(), 0, card, p.offset(), p.bytes().length));
    patches.clear();
  }

  private void applyTearing(Set<String> before, Set<String> after) {
    Set<String> either = new HashSet<>(before);
    either.addAll(after);
    List<String> both = before.stream().filter(after::contains).toList();
    for (Patch patch : patches) {
      for (int kept = 0; kept < patch.bytes().length; kept++) {
        for (Integer rest : Arrays.asList(null, 0x00, 0xFF)) {
          byte[] torn = card.clone();
          if (rest != null) {
            Arrays.fill(torn, patch.offset(), patch.end(), rest.byteValue());
          }
          System.arraycopy(patch.bytes(), 0, torn, patch.offset(), kept);
          Set<String> found = entries(torn);
          assertThat(either.containsAll(found) && found.containsAll(both))
              .as(() -> HexFormat.of().formatHex(torn))
              .isTrue();
        }
      }
      System.arraycopy(patch.bytes(), 0, card, patch.offset(), patch.bytes().length);
    }
    patches.clear();
  }

  private static EntryFile read(byte[] image) {
    List<TransparentFile.Span> spans =
        scan(image).stream()
            .map(entry -> new TransparentFile.Span(entry.offset(), entry.end()))
            .toList();
    return new TransparentFile("SKDF", image, spans, () -> image.length);
  }

  private static List<Entry<Pkcs15Object>> scan(byte[] image) {
    return Directory.objects(ObjectClass.SECRET_KEY, image).entries();
  }

  private static Set<String> entries(byte[] image) {
    return scan(image).stream()
        .map(entry -> hex(entry.raw().toArray()))
        .collect(Collectors.toSet());
  }

  /** Reads the file as OpenSC does. */
  private List<String> beforeAnyGap() throws Exception {
    List<String> entries = new ArrayList<>();
    for (int at = 0; card[at] == 0x30; at = Tlv.read(card, at).end()) {
      entries.add(hex(Tlv.read(card, at).encoded()));
    }
    return entries;
  }

  private static byte[] entry(Random random, int longest) {
    String label = "%04d".formatted(random.nextInt(10_000)) + "0".repeat(random.nextInt(longest));
    Pkcs15Object key = key(label, random.nextInt(20_000), 1 + random.nextInt(300));
    AccessControlRule rule = AccessControlRule.of(Flags.of(AccessMode.READ), Issuer.AUTH_ID);
    List<AccessControlRule> rules = Collections.nCopies(2 * random.nextInt(2), rule);
    return key.withCommonObjectAttributes(
            key.commonObjectAttributes().withAccessControlRules(rules))
        .encode();
  }

  private static byte[] entry(String label, int index, int length) {
    return key(label, index, length).encode();
  }

  private static Pkcs15Object key(String label, int index, int length) {
    return Pkcs15Object.secretKey(
        ObjectType.GENERIC_SECRET_KEY,
        Issuer.common(label, Issuer.AUTH_ID),
        CommonKeyAttributes.of(Issuer.AUTH_ID, Flags.of(KeyUsageFlag.SIGN), false, null, null),
        160,
        Path.of(FilePath.parse("3F0050156A06"), index, length));
  }

  private static String hex(byte[] entry) {
    return HexFormat.of().formatHex(EntryPadding.strip(entry));
  }
}
