package org.p15kit.cardio;

import org.junit.jupiter.api.Test;
import org.p15kit.cardio.connection.AnswersFuzzer;
import org.p15kit.cardio.connection.AtrFuzzer;
import org.p15kit.cardio.iso.FileInfoFuzzer;

class FuzzersTest {
  @Test
  void fileInfo() {
    Mutations.run(FileInfoFuzzer.SEEDS, FileInfoFuzzer::fuzzerTestOneInput);
  }

  @Test
  void atr() {
    Mutations.run(AtrFuzzer.SEEDS, AtrFuzzer::fuzzerTestOneInput);
  }

  @Test
  void answers() {
    Mutations.run(AnswersFuzzer.SEEDS, AnswersFuzzer::fuzzerTestOneInput);
  }
}
