package org.p15kit.hardware;

import java.util.List;
import org.p15kit.keys.model.Algorithm;

/** A test that is run on a peer while it is recorded, and from then on against the recording. */
record RecordedCase(String name, Steps steps) {
  static final List<String> PEERS =
      List.of("oseid-t1", "oseid-t0", "myeid", "myeid-3.3", "isoapplet-0.6", "isoapplet-1.0");

  interface Steps {
    void on(CardFixture fixture) throws Exception;
  }

  static List<RecordedCase> of(String peer) {
    RecordedCase scenarios =
        new RecordedCase(
            "scenarios", fixture -> DriverCases.scenariosTwice(fixture, fixture.terminal()));
    RecordedCase hotpJobs =
        new RecordedCase("jobs-hotp", fixture -> DriverCases.jobs(fixture, Algorithm.HOTP, 0));
    RecordedCase aesJobs =
        new RecordedCase("jobs-aes", fixture -> DriverCases.jobs(fixture, Algorithm.AES, 0));
    RecordedCase puk = new RecordedCase("interrupted-puk", DriverCases::interruptedPuk);
    RecordedCase login = new RecordedCase("lost-login", DriverCases::lostLogin);
    RecordedCase erase = new RecordedCase("erase", DriverCases::erase);
    RecordedCase theirs = new RecordedCase("opensc-card", OpenScCases::myEidFromOpenSc);
    RecordedCase ours = new RecordedCase("our-card", OpenScCases::ourMyEid);
    return switch (peer) {
      case "oseid-t1" ->
          List.of(
              scenarios,
              hotpJobs,
              aesJobs,
              new RecordedCase("daily-use", DriverCases::dailyUse),
              keyFiles("aes16", "aes24", "aes32", "des8", "des16", "des24"),
              erase,
              new RecordedCase("last-puk-try", DriverCases::lastPukTry),
              theirs,
              ours);
      case "myeid" ->
          List.of(
              scenarios,
              hotpJobs,
              // Asking for its version costs one command.
              new RecordedCase("jobs-aes", fixture -> DriverCases.jobs(fixture, Algorithm.AES, 1)),
              keyFiles("aes16", "aes32", "des8", "des16", "des24"),
              erase,
              new RecordedCase("kept-iv", OpenScCases::afterOpenScUsedCbc),
              theirs,
              ours);
      case "myeid-3.3" -> List.of(scenarios, keyFiles(), erase, login);
      case "oseid-t0" -> List.of(scenarios, hotpJobs, aesJobs);
      case "isoapplet-0.6" ->
          List.of(
              scenarios,
              puk,
              login,
              new RecordedCase("opensc-card", OpenScCases::isoAppletFromOpenSc),
              new RecordedCase("our-card", OpenScCases::ourIsoApplet));
      case "isoapplet-1.0" -> List.of(scenarios, puk, login);
      default -> throw new IllegalArgumentException("No such peer: " + peer);
    };
  }

  private static RecordedCase keyFiles(String... onCard) {
    return new RecordedCase("key-files", fixture -> DriverCases.keyFiles(fixture, List.of(onCard)));
  }
}
