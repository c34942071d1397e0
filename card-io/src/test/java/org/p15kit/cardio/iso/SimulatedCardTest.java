package org.p15kit.cardio.iso;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.p15kit.cardio.Hex.bytes;
import static org.p15kit.cardio.Hex.hex;
import static org.p15kit.cardio.SampleCard.BYTES;
import static org.p15kit.cardio.SampleCard.BYTES_SIZE;
import static org.p15kit.cardio.SampleCard.PIN;
import static org.p15kit.cardio.SampleCard.PUK;
import static org.p15kit.cardio.TransportAssertions.assertFails;
import static org.p15kit.cardio.apdu.Secrecy.PUBLIC;
import static org.p15kit.cardio.apdu.Secrecy.SECRET;
import static org.p15kit.cardio.apdu.StatusWord.SUCCESS;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.CsvSource;
import org.p15kit.cardio.SampleCard;
import org.p15kit.cardio.apdu.StatusWord;
import org.p15kit.cardio.apdu.TransportException.Reason;
import org.p15kit.cardio.connection.CardConnection;
import org.p15kit.sim.CardOptions;
import org.p15kit.sim.SimulatedCard;

@ParameterizedClass
@CsvSource({"T=0, false", "T=1, false", "T=1, true"})
class SimulatedCardTest {
  private final String protocol;
  private final boolean extended;
  private final List<String> trace = new ArrayList<>();
  private SimulatedCard simulated;
  private CardConnection connection;
  private IsoCard card;

  SimulatedCardTest(String protocol, boolean extended) {
    this.protocol = protocol;
    this.extended = extended;
  }

  @BeforeEach
  void logIn() throws IOException {
    CardOptions options = CardOptions.defaults().withT0Only(protocol.equals("T=0"));
    simulated = SampleCard.make(options.withExtendedLength(extended));
    connection = CardConnection.open(simulated.terminal(), trace::add);
    card = SampleCard.iso(connection);
    assertThat(card.verify(1, PIN)).isEqualTo(SUCCESS);
    simulated.resetCounts();
  }

  @Test
  void selectNeedsGetResponseOnT0Only() throws Exception {
    FileInfo info = card.select(FileName.path(FilePath.MF.child(BYTES))).orElseThrow();

    assertThat(info.size()).hasValue(BYTES_SIZE);
    assertThat(info.lifeCycle()).isEqualTo(FileInfo.LifeCycle.ACTIVATED);
    assertThat(connection.protocol()).isEqualTo(protocol);
    assertThat(simulated.counts().commands()).isEqualTo(protocol.equals("T=0") ? 2 : 1);
  }

  @Test
  void aLargeFileTakesTheFewestCommands() throws Exception {
    byte[] content = random(BYTES_SIZE);

    card.shortFile(1).write(0, content, PUBLIC);
    assertThat(simulated.peek("3F004401")).isEqualTo(content);
    assertThat(simulated.counts().commands()).isEqualTo(extended ? 3 : 79);

    simulated.resetCounts();
    assertThat(card.shortFile(1).read(0, BYTES_SIZE, PUBLIC)).isEqualTo(content);
    assertThat(simulated.counts().commands()).isEqualTo(extended ? 3 : 79);
  }

  @Test
  void aReadPastTheEndGivesWhatIsThere() throws Exception {
    byte[] content = random(BYTES_SIZE);
    card.shortFile(1).write(0, content, PUBLIC);

    for (int left : new int[] {0, 1, 255, 256, 257, 600}) {
      assertThat(card.currentFile().read(BYTES_SIZE - left, 1000, PUBLIC))
          .isEqualTo(Arrays.copyOfRange(content, BYTES_SIZE - left, BYTES_SIZE));
    }
  }

  @Test
  void appendsUpdatesAndReadsRecords() throws Exception {
    ElementaryFile file = card.shortFile(2);

    file.appendRecord(bytes("AA"), PUBLIC);
    file.appendRecord(random(255), PUBLIC);
    card.currentFile().updateRecord(1, bytes("BBCC"), PUBLIC);

    assertThat(simulated.peekRecords("3F004402")).containsExactly(bytes("BBCC"), random(255));
    assertThat(file.readRecord(1, PUBLIC).orElseThrow()).isEqualTo(bytes("BBCC"));
    assertThat(file.readRecord(2, PUBLIC).orElseThrow()).isEqualTo(random(255));
    assertThat(file.readRecord(3, PUBLIC)).isEmpty();
  }

  @Test
  void createsAndDeletesFiles() throws Exception {
    List<String> before = simulated.files();

    SampleCard.create(card, "820101 83024405 80020010");
    SampleCard.create(card, "820101 83024406 80020010");
    assertThatThrownBy(() -> SampleCard.create(card, "820101 83024406 80020010"))
        .hasMessageContaining("already exists");
    card.deleteFile();
    card.deleteFile(0x4405);

    assertThat(simulated.files()).isEqualTo(before);
  }

  @Test
  void changesBlocksAndUnblocksThePin() throws Exception {
    byte[] other = bytes("39393939FFFFFFFF");

    assertThat(card.changeReferenceData(1, PIN, other)).isEqualTo(SUCCESS);
    assertThat(card.verify(1, PIN).triesLeft()).hasValue(2);
    assertThat(card.pinStatus(1).triesLeft()).hasValue(2);
    assertThat(card.verify(1, PIN).triesLeft()).hasValue(1);
    assertThat(card.verify(1, PIN).triesLeft()).hasValue(0);
    assertThat(card.verify(1, other)).isEqualTo(StatusWord.BLOCKED);
    assertThat(card.resetRetryCounter(1, PUK, PIN)).isEqualTo(SUCCESS);
    assertThat(card.verify(1, PIN)).isEqualTo(SUCCESS);
  }

  @Test
  void computesTheHmacOfRfc2202() throws Exception {
    card.manageSecurityEnvironment(0x41, 0xB4, bytes("800101 81024B03"));

    byte[] mac = card.computeChecksum("what do ya want for nothing?".getBytes(US_ASCII));

    assertThat(hex(mac)).isEqualTo("EFFCDF6AE5EB2FA2D27416D5F184DF9C259A7C79");
    assertThat(String.join("", trace)).doesNotContain("EFFCDF", "77686174");
  }

  @Test
  void theTraceHoldsNoPinOrSecret() throws Exception {
    card.resetRetryCounter(1, PUK, PIN);
    card.verify(1, PIN);
    card.shortFile(1).write(0, bytes("5EC2E7".repeat(200)), SECRET);
    card.currentFile().read(0, 600, SECRET);

    assertThat(trace).contains("> 002C0001 [secret]", "> 00D68100 [secret]", "< [secret] 9000");
    assertThat(String.join("", trace)).doesNotContain("3132", "3837", "5EC2", "C2E7");
  }

  @Test
  void aCardPulledInMidWriteIsARemoval() {
    simulated.faults().cutAfter(2);

    assertFails(Reason.REMOVED, () -> card.shortFile(1).write(0, random(BYTES_SIZE), PUBLIC));

    assertThat(simulated.counts().writes()).isEqualTo(2);
    assertThat(trace).last().asString().startsWith("! The card was removed");
    assertFails(Reason.REMOVED, connection::begin);
  }

  @Test
  void afterAResetNothingIsSentUntilATransactionReportsIt() throws Exception {
    simulated.faults().reset();

    assertFails(Reason.RESET, () -> card.shortFile(1).write(0, random(1), PUBLIC));
    assertFails(Reason.RESET, () -> card.pinStatus(1));
    assertThat(simulated.counts().commands()).isZero();
    assertThat(connection.begin().cardWasReset()).isTrue();
    assertThat(card.pinStatus(1).triesLeft()).hasValue(3);
  }

  private static byte[] random(int length) {
    byte[] bytes = new byte[length];
    new Random(length).nextBytes(bytes);
    return bytes;
  }
}
