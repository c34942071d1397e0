package org.p15kit.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.p15kit.sim.Host.OPEN;
import static org.p15kit.sim.Host.SELECT_MF;
import static org.p15kit.sim.Host.ef;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;
import javax.smartcardio.CardException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.p15kit.sim.junit.CardSetUp;
import org.p15kit.sim.junit.EveryTear;
import org.p15kit.sim.junit.TestCard;

class TearTest {
  private static final String FILE = "3F004401";
  private static final String SELECT = "00A4000C024401";

  static final class OneFile implements CardSetUp {
    @Override
    public void setUp(SimulatedCard card) throws CardException {
      new Host(card).ok(Host.df("3F00", OPEN), ef("01", "4401", 4, OPEN), "00D600000411223344");
    }
  }

  static final class Overwrite implements Tear.Job {
    @Override
    public void run(SimulatedCard card) throws CardException {
      new Host(card).ok(SELECT_MF, SELECT, "00D6000102AABB");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "01, 00D6000003112233, 00D6000102AABB, 1, OLD, 11AA3300",
    "01, 00D6000003112233, 00D6000002AABB, 0, ONES, FFFF3300",
    "01, 00D6000003112233, 00D6000002AABB, 1, ZEROS, AA003300",
    "01, 00D6000003112233, 00D6000002AABB, 9, ONES, AABB3300",
    "04, 00E2000003112233, 00DC010402AABB, 1, OLD, AA2233",
    "04, 00E2000003112233, 00DC010402AABB, 1, ONES, AAFF",
    "04, 00E200000111, 00E2000003AABBCC, 2, OLD, 11 AABB",
    "04, 00E200000111, 00E2000003AABBCC, 0, OLD, 11",
    "04, 00E200000111, 00E2000003AABBCC, 1, ZEROS, 11 AA0000",
    "02, 00E20000021122, 00E2000002AABB, 1, OLD, 1122 AA00"
  })
  void aTornWriteKeepsItsFirstBytesAndPullsTheCard(
      String type, String first, String second, int kept, Tear.Rest rest, String content)
      throws Exception {
    Host host = Host.withMf().ok(ef(type, "4401", 4, OPEN));
    SimulatedReader reader = host.card.terminal();
    host.card.faults().tear(new Tear(2, kept, rest));

    host.ok(first);
    assertThatThrownBy(() -> host.ok(second)).hasMessage("SCARD_W_REMOVED_CARD");

    assertThat(reader.isCardPresent()).isFalse();
    assertThat(content(host.card)).isEqualTo(content);
  }

  @ParameterizedTest
  @CsvSource({"0, ONES,", "1, OLD, 0000", "1, ONES, FFFF"})
  void aTornCreationLeavesNoFileOrASpoiltOne(int kept, Tear.Rest rest, String content)
      throws Exception {
    Host host = Host.withMf();
    host.card.faults().tear(new Tear(1, kept, rest));

    assertThatThrownBy(() -> host.ok(ef("01", "4401", 2, OPEN))).isInstanceOf(CardException.class);

    assertThat(host.card.files().contains(FILE) ? content(host.card) : null).isEqualTo(content);
  }

  @Test
  void aTearReachesTheImageUnlessItWasCleared(@TempDir Path folder) throws Exception {
    Path image = folder.resolve("card");
    try (SimulatedCard card = SimulatedCard.create(image, CardOptions.defaults())) {
      card.faults().tear(new Tear(1, 0, Tear.Rest.ONES));
      card.faults().clear();
      new OneFile().setUp(card);
      card.faults().tear(new Tear(1, 1, Tear.Rest.ONES));
      assertThatThrownBy(() -> new Overwrite().run(card)).isInstanceOf(CardException.class);
    }

    assertThat(content(SimulatedCard.copyOf(image))).isEqualTo("11AAFF44");
  }

  @Nested
  @TestInstance(TestInstance.Lifecycle.PER_CLASS)
  class TheExtension {
    private final List<String> all = new ArrayList<>();
    private final List<String> sample = new ArrayList<>();

    @EveryTear(of = Overwrite.class)
    void givesEachTornCard(@TestCard(setUp = OneFile.class) SimulatedCard card) {
      assertThat(content(card)).startsWith("11").endsWith("44");
      all.add(content(card).substring(2, 6));
    }

    @EveryTear(of = Overwrite.class, atMost = 3)
    void givesASample(@TestCard(setUp = OneFile.class) SimulatedCard card) {
      assertThat(card.counts().commands()).isZero();
      sample.add(content(card).substring(2, 6));
    }

    @AfterAll
    void hasGivenEveryTearOnce() {
      assertThat(all).containsExactly("2233", "0000", "FFFF", "AA33", "AA00", "AAFF", "AABB");
      assertThat(sample).hasSize(3).doesNotHaveDuplicates().isSubsetOf(all);
    }
  }

  private static String content(SimulatedCard card) {
    return card.peekRecords(FILE).stream()
        .map(HexFormat.of().withUpperCase()::formatHex)
        .collect(Collectors.joining(" "));
  }
}
