package org.p15kit.hardware;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.p15kit.pkcs15.Token;

/** Guards the MyEID and IsoApplet profiles without the cards. */
class ReplayTest {
  @TestFactory
  Stream<DynamicTest> theDriverSendsWhatThePeersAccepted() {
    return RecordedCase.PEERS.stream()
        .flatMap(
            peer ->
                RecordedCase.of(peer).stream()
                    .map(test -> dynamicTest(peer + "/" + test.name(), () -> replay(peer, test))));
  }

  @Test
  void anotherCommandFailsTheReplay() throws Exception {
    ReplayedCardFixture replay =
        new ReplayedCardFixture(Recording.read(Recording.file("oseid-t1", "jobs-hotp")));
    assertThatExceptionOfType(AssertionError.class)
        .isThrownBy(() -> replay.withoutLogin(Token::chipId))
        .withMessageContaining("Line 3 of the recording");
  }

  private static void replay(String peer, RecordedCase test) throws Exception {
    Recording recording = Recording.read(Recording.file(peer, test.name()));
    ReplayedCardFixture replay = new ReplayedCardFixture(recording);
    test.steps().on(replay);
    assertThat(replay.commands()).hasSameSizeAs(recording.exchanges());
  }
}
