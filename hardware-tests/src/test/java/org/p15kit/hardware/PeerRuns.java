package org.p15kit.hardware;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.p15kit.cardio.reader.ReaderProvider;
import org.p15kit.cardio.reader.Readers;
import org.p15kit.cardio.testing.InPrivatePcscd;
import org.p15kit.cardio.testing.Pcscd;
import org.p15kit.keys.model.Algorithm;

/**
 * Runs on OsEID and IsoApplet themselves. They are not part of the project, so these tests run only
 * when they are named; docs/cards.md has the commands.
 */
@InPrivatePcscd
class PeerRuns {
  private static final String OSEID = "oseid-t1";

  @Test
  void record(Pcscd pcscd, Path folder) throws Exception {
    List<String> failed = new ArrayList<>();
    for (String peer : RecordedCase.PEERS) {
      LiveCardFixture fixture = fixture(pcscd, folder, peer);
      for (RecordedCase test : RecordedCase.of(peer)) {
        System.out.println("  " + test.name());
        fixture.restore(List.of());
        try {
          test.steps().on(fixture);
        } catch (Exception | AssertionError e) {
          e.printStackTrace();
          failed.add(peer + "/" + test.name());
        }
        // A failed test's recording shows what the card was sent.
        fixture.recording().write(Recording.file(peer, test.name()));
      }
      fixture.pull();
    }
    assertThat(failed).isEmpty();
  }

  @Test
  void passWithTheJdksProvider(Pcscd pcscd, Path folder) throws Exception {
    for (String peer : RecordedCase.PEERS) {
      LiveCardFixture fixture = fixture(pcscd, folder, peer);
      DriverCases.scenariosTwice(fixture, Readers.system(ReaderProvider.JDK).onlyWithCard());
      fixture.pull();
    }
  }

  @Test
  void cutOsEidWithSeeds(Pcscd pcscd, Path folder) throws Exception {
    CutPoints.assertNoneIsBad(fixture(pcscd, folder, OSEID), Algorithm.HOTP);
  }

  @Test
  void cutOsEidWithKeyFiles(Pcscd pcscd, Path folder) throws Exception {
    CutPoints.assertNoneIsBad(fixture(pcscd, folder, OSEID), Algorithm.AES);
  }

  @Test
  void cutMyEidWithKeyFiles(Pcscd pcscd, Path folder) throws Exception {
    CutPoints.assertNoneIsBad(fixture(pcscd, folder, "myeid"), Algorithm.AES);
  }

  @Test
  void cutOpenScsOsEidWithSeeds(Pcscd pcscd, Path folder) throws Exception {
    CutPoints.assertNoneIsBad(openScsOsEid(pcscd, folder), Algorithm.HOTP);
  }

  @Test
  void cutOpenScsOsEidWithKeyFiles(Pcscd pcscd, Path folder) throws Exception {
    CutPoints.assertNoneIsBad(openScsOsEid(pcscd, folder), Algorithm.AES);
  }

  @Test
  void cutIsoApplet(Pcscd pcscd, Path folder) throws Exception {
    CutPoints.assertNoneIsBad(fixture(pcscd, folder, "isoapplet-0.6"), Algorithm.HOTP);
  }

  /** Prints what OpenSC spends for the jobs of {@link DriverCases#jobs}. */
  @Test
  void countOpenSc(Pcscd pcscd, Path folder) throws Exception {
    for (String peer : List.of(OSEID, "oseid-t0")) {
      LiveCardFixture fixture = fixture(pcscd, folder, peer);
      fixture.program("printf 'public AES key 1' >key && printf %064d 0 >attributes");
      count(fixture, "init + 1", OpenScCases.MYEID_INIT + " && " + store(1, 1));
      count(fixture, "add 1", store(2, 2));
      count(fixture, "add 9", store(3, 11));
      String list = count(fixture, "list 11", "pkcs15-tool --list-secret-keys --list-data-objects");
      assertThat(list).contains("[key-11]", "'key-11'");
      fixture.pull();
    }
  }

  private static String store(int first, int last) {
    return """
        for n in $(seq -f %%02g %d %d); do
          set -- --label key-$n --auth-id 01 --pin %s
          pkcs15-init --store-secret-key key --secret-key-algorithm aes/128 --id $n "$@" || exit
          pkcs15-init --store-data attributes --application-id 1.2.3.1$n "$@" || exit
        done"""
        .formatted(first, last, Scenarios.PIN);
  }

  private static String count(LiveCardFixture fixture, String job, String command)
      throws Exception {
    int before = fixture.history().size();
    String output = fixture.output(command);
    List<byte[]> sent = fixture.history().stream().skip(before).filter(c -> c.length > 0).toList();
    System.out.println("OpenSC, " + job + ": " + ApduCount.of(sent));
    return output;
  }

  private static LiveCardFixture openScsOsEid(Pcscd pcscd, Path folder) throws Exception {
    LiveCardFixture fixture = fixture(pcscd, folder, OSEID);
    fixture.program(OpenScCases.MYEID_INIT);
    return fixture;
  }

  private static LiveCardFixture fixture(Pcscd pcscd, Path folder, String peer) throws Exception {
    System.out.println(peer);
    Path program = Path.of(System.getProperty("p15kit.peers", ""), peer);
    assertThat(program).as("the peer, in the folder that p15kit.peers names").isExecutable();
    return new LiveCardFixture(pcscd, Peer.start(program), folder);
  }
}
