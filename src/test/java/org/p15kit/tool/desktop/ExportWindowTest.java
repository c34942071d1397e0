package org.p15kit.tool.desktop;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.p15kit.keys.KeyPackages;
import org.p15kit.keys.model.Credentials;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.sim.SimulatedCard;

/** The batch's file for a validation server. */
class ExportWindowTest extends WindowTestBase {
  @Test
  void keysThatTheServerCannotTakeStopTheBatchBeforeAnyCard() throws IOException {
    SimulatedCard card = insert(SimulatedCard.blank());
    choose("Entra ID", distinct("5001"));

    operator.press("Start").press("Start writing").sees("The batch did not start", "Entra ID");

    assertThat(card.counts().writes()).isZero();
  }

  @Test
  void lossesAreNamedFirstAndAPlainFileNeedsNoPassword() throws IOException {
    SimulatedCard card = insert(SimulatedCard.blank());
    choose("pam_oath", distinct("5001").toBuilder().userId("user1").issuer("Example").build());
    operator.press("Start").press("Start writing").sees("No card has been written yet", "issuer");
    assertThat(card.counts().writes()).isZero();

    operator.press("Start anyway").reads("done", "1").press("Finish…").sees("no encrypted file");
    operator.press("Finish").sees("For pam_oath, not encrypted", "usersfile");

    assertThat(exports()).singleElement().asString().endsWith(".oath");
    assertThat(exports().get(0)).content().contains("user1");
  }

  @Test
  void earlierRunsAreNamedAndCanBeLeftOut() throws IOException {
    insert(SimulatedCard.blank());
    choose("LinOTP", distinct("5001"), distinct("5002"));
    operator.press("Start").press("Start writing").reads("done", "1").press("Finish…");
    operator.press("Save the issued keys for the validation server").press("Finish").press("Close");
    reader.remove();
    insert(SimulatedCard.blank());

    operator.press("Start").press("Start writing").reads("done", "2").press("Finish…");
    operator
        .sees("Earlier runs issued 1 card", "resets its counter")
        .picture("batch-finish-again")
        .press("Leave out the cards of earlier runs");
    finish("pw").sees("LinOTP takes only a password of 6");
    finish("server").sees("For LinOTP, encrypted");

    Credentials password = Credentials.none().withPassword("server".toCharArray());
    assertThat(KeyPackages.read(exports().get(0), password).keys())
        .extracting(SymmetricKey::secret)
        .containsExactly(distinct("5002").secret());
  }

  private void choose(String server, SymmetricKey... keys) throws IOException {
    operator.sees("A blank card").drop(keyFile(keys)).press("Issue a batch");
    operator.type("Folder", folder.resolve("records").toString());
    operator.select("Validation server", server);
  }

  private Operator finish(String password) {
    return operator
        .type("Password for that file", password)
        .type("Password again", password)
        .press("Finish");
  }

  private List<Path> exports() throws IOException {
    try (Stream<Path> files = Files.list(folder.resolve("records"))) {
      return files.filter(file -> file.getFileName().toString().startsWith("issued-")).toList();
    }
  }
}
