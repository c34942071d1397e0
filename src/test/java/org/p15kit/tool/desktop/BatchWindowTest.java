package org.p15kit.tool.desktop;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;
import org.p15kit.keys.KeyPackages;
import org.p15kit.keys.model.Credentials;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.model.PinRole;
import org.p15kit.pkcs15.model.Setup;
import org.p15kit.pkcs15.model.StoredKey;
import org.p15kit.sim.SimulatedCard;
import org.p15kit.sim.SimulatedReader;

class BatchWindowTest extends WindowTestBase {
  private static final String FIRST = "state Desk reader 1";
  private static final String SECOND = "state Desk reader 2";

  private final SimulatedReader second = new SimulatedReader("Desk reader 2");

  @Test
  void boxOfBlankCardsIsIssuedThoughOneIsPulled() throws IOException {
    readers.attach(reader);
    readers.attach(second);
    operator
        .press("go Batch")
        .sees("Issue a box of cards", "Desk reader 2")
        .picture("batch-no-file");
    operator.drop(keyFile(distinct("5001"), distinct("5002"), distinct("5003")));
    operator
        .type("Folder", records().toString())
        .picture("batch-choices")
        .press("Start")
        .picture("batch-confirm")
        .press("Start writing");
    operator.reads(FIRST, "Insert a card").reads("left", "3");
    operator.seesInOrder(FIRST, SECOND).picture("batch-waiting");

    SimulatedCard one = insert(SimulatedCard.blank());
    operator.reads(FIRST, "Done").sees("Card 5001 is done");
    SimulatedCard two = SimulatedCard.blank();
    pullAfterWrites(two, 5);
    insert(two, second);
    operator
        .reads(SECOND, "Failed")
        .sees("Insert it again")
        .reads("unfinished", "1")
        .picture("batch-failed");

    Semaphore held = holdAfterWrites(two, 0);
    second.insert(two);
    operator.reads(SECOND, "Writing…");
    reader.remove();
    operator.reads(FIRST, "Insert a card");
    reader.insert(one);
    operator.reads(FIRST, "Done before").picture("batch-writing");
    held.release();
    operator.reads(SECOND, "Done").reads("done", "2").reads("left", "1");

    operator.press("Finish…").type("Password for that file", "pw").type("Password again", "pw");
    operator
        .picture("batch-finish")
        .press("Finish")
        .sees("2 cards done, 1 left")
        .picture("batch-summary");
    List<SymmetricKey> issued =
        KeyPackages.read(only("issued-keys-*"), Credentials.none().withPassword("pw".toCharArray()))
            .keys();
    assertThat(issued)
        .extracting(SymmetricKey::secret)
        .containsExactly(distinct("5001").secret(), distinct("5002").secret());
    assertThat(Files.readString(only("report-*"))).contains("K5002,issued", "K5003,free");
    assertOpensByItsLetter(one, "5001");
    assertOpensByItsLetter(two, "5002");
    operator.press("Close");
    assertThat(operator.content("Folder")).isEqualTo(records().toString());
    operator.press("go Desk reader 2").reads("title", "Card 5002");
  }

  @Test
  void lostCardsKeysAreFreedOnlyWithConsent() throws IOException {
    readers.attach(reader);
    start(distinct("5001"));
    SimulatedCard lost = SimulatedCard.blank();
    pullAfterWrites(lost, 5);
    insert(lost);
    operator.reads(FIRST, "Failed").press("Unfinished cards…").press("Card 5001, device 5001");
    operator
        .picture("batch-unfinished")
        .press("Continue")
        .cannotPress("Free the keys")
        .picture("batch-void");
    operator.press("That card is destroyed or erased").press("Free the keys").reads("left", "1");
    insert(SimulatedCard.blank());
    operator.reads("done", "1").sees("No device is left").picture("batch-complete");
    operator.menu("Quit").sees("Quit during the batch?").picture("batch-quit");
  }

  @Test
  void cardsThatAreSetUpGetTheirOwnDevice() throws IOException {
    SimulatedCard card = insert(personalised(hotp("5002")));
    operator
        .sees("Card 5002")
        .drop(keyFile(distinct("5001"), distinct("5002")))
        .press("Issue a batch");
    operator.press("Already set up: matched by serial").type("Folder", records().toString());
    operator.sees("PIN again").press("Start").sees("Type the same PIN").picture("batch-pin");
    operator
        .type("PIN", PIN)
        .type("PIN again", PIN)
        .press("Start")
        .press("Start writing")
        .reads(FIRST, "Done");
    try (Token token = inspect(card)) {
      assertThat(token.contents().keys())
          .extracting(StoredKey::id)
          .containsExactly("5002-H", "K5002");
    }
  }

  @Test
  void deviceThatWasWrittenSinglyIsLeftOut() throws IOException {
    insert(personalised(hotp("5001")));
    operator
        .sees("Card 5001")
        .drop(keyFile(distinct("5001"), distinct("5002")))
        .press("Personalise a card…");
    operator.type("PIN", PIN).press("Unlock").press("Write to the card").press("Close");
    reader.remove();
    insert(SimulatedCard.blank());
    operator
        .press("go Batch")
        .type("Folder", records().toString())
        .press("Start")
        .press("Start writing");
    operator.sees("Card 5002 is done", "Left out: 1 device").reads("left", "0");
  }

  @Test
  void personalisingOneCardHonoursTheLedgerOfAnEarlierBatch() throws IOException {
    issueOneCardAndFinish();
    SimulatedCard blank = insert(SimulatedCard.blank());

    operator.press("go Key file").drop(keyFile(distinct("5001"))).press("Personalise a card…");
    operator.type("New PIN", PIN).type("New PIN again", PIN).press("Continue");
    operator.sees("lists key K5001 as issued to card 5001").press("Close");
    assertThat(blank.counts().writes()).isZero();

    operator.drop(keyFile(distinct("5002"))).press("Personalise a card…");
    operator.type("New PIN", PIN).type("New PIN again", PIN).press("Continue");
    operator.sees("Personalise card 5002?").press("Continue");
    operator.press("I have written both codes down").press("Write to the card");
    operator.sees("Card 5002 is ready").press("Close");
    operator.drop(keyFile(distinct("5001"), distinct("5002"))).press("Issue a batch");
    operator.press("Start").press("Start writing").reads("done", "2").reads(FIRST, "Done before");
  }

  @Test
  void lostLedgerStopsTheBatchUntilItsCardsAreTakenOver() throws IOException {
    SimulatedCard card = issueOneCardAndFinish();
    Files.delete(records().resolve("ledger.db"));

    String adopt = "Take over the cards of a lost or other ledger";
    operator.press("Start").press("Start writing").sees("is missing", adopt).press("Close");
    operator.press(adopt).press("Start").press("Start writing").reads("unfinished", "1");
    reader.insert(card);
    operator.reads("done", "1").sees("was taken over");
  }

  @Test
  void erasedCardGetsTheNextDeviceOnceThatIsRecorded() throws IOException {
    SimulatedCard card = issueOneCardAndFinish();
    try (Token token = Token.open(card.terminal())) {
      token.pin(PinRole.SO).verify(letterCode("5001", "SO PIN"));
      token.initialise(Setup.of(PIN.toCharArray()).withErase(true).withKeeper((role, code) -> {}));
    }
    card.terminal().remove();

    operator.press("Already set up: next device").type("PIN", PIN).type("PIN again", PIN);
    operator.press("Start").press("Start writing").reads(FIRST, "Insert a card");
    reader.insert(card);
    operator.sees("chip id of card 5001").picture("batch-erased").press("It was erased…");
    operator.press("Record it").sees("is recorded as erased").press("Close");
    reader.remove();
    operator.reads(FIRST, "Insert a card");
    reader.insert(card);
    operator.sees("is done, with key K5002").reads("done", "1").reads("skipped", "1");
  }

  @Test
  void rehearsalTouchesNoRealCardAndUsesUpNoKey() throws IOException {
    SimulatedCard real = insert(SimulatedCard.blank());
    operator
        .sees("A blank card")
        .drop(keyFile(distinct("5001"), distinct("5002"), distinct("5003")));
    operator
        .press("Issue a batch")
        .press("Rehearse with simulated cards")
        .picture("batch-rehearse")
        .press("Start");
    operator
        .reads("done", "1")
        .press("New blank card")
        .reads("done", "2")
        .picture("batch-rehearsal");
    operator.press("go Desk reader 1").sees("A batch has the readers").picture("card-in-batch");
    operator
        .press("Show the batch")
        .press("Finish…")
        .press("Save the issued keys for the validation server");
    operator.press("Finish").sees("2 cards done").press("Close");
    assertThat(real.counts().writes()).isZero();

    operator
        .type("Folder", records().toString())
        .press("Start")
        .press("Start writing")
        .sees("Card 5001 is done")
        .reads("left", "2");
  }

  @Test
  void folderThatCannotBeMadeIsExplainedAndTheReadersReturn() throws IOException {
    insert(SimulatedCard.blank());
    Path file = keyFile(distinct("5001"));
    operator.sees("A blank card").drop(file).press("Issue a batch").type("Folder", file.toString());
    operator
        .press("Start")
        .press("Start writing")
        .sees("The batch did not start", "seeds.pskc")
        .press("Close");
    operator.press("go Desk reader 1").sees("A blank card");
  }

  @Test
  void sharedLedgerIsRememberedWithoutItsPassword() throws IOException {
    readers.attach(reader);
    operator.sees("Desk reader 1").drop(keyFile(distinct("5001"))).press("Issue a batch");
    operator.type("Shared ledger", "ledger.db").press("Start").sees("starts with jdbc:postgresql:");
    operator.type("Shared ledger", "jdbc:postgresql:cards?password=hunter2&user=one");
    operator.press("Start").press("Cancel").menu("Use sample keys").sees("from Sample keys");
    assertThat(operator.content("Shared ledger")).isEqualTo("jdbc:postgresql:cards?user=one");
  }

  private SimulatedCard issueOneCardAndFinish() throws IOException {
    readers.attach(reader);
    start(distinct("5001"), distinct("5002"));
    SimulatedCard card = insert(SimulatedCard.blank());
    operator.reads(FIRST, "Done");
    reader.remove();
    operator.press("Finish…").type("Password for that file", "pw").type("Password again", "pw");
    operator.press("Finish").sees("1 card done").press("Close");
    return card;
  }

  private char[] letterCode(String serial, String kind) throws IOException {
    return Files.readAllLines(records().resolve("pin-letters.csv")).stream()
        .map(line -> line.split(",", -1))
        .filter(cells -> cells[0].equals(serial) && cells[2].equals(kind))
        .findFirst()
        .orElseThrow()[3]
        .toCharArray();
  }

  private void start(SymmetricKey... keys) throws IOException {
    operator.sees("Desk reader 1").drop(keyFile(keys)).press("Issue a batch");
    operator
        .type("Folder", records().toString())
        .press("Start")
        .press("Start writing")
        .reads(FIRST, "Insert a card");
  }

  private void assertOpensByItsLetter(SimulatedCard card, String serial) throws IOException {
    try (Token token = inspect(card)) {
      token.login(letterCode(serial, "PIN"));
      assertThat(token.contents().keys()).extracting(StoredKey::id).containsExactly("K" + serial);
    }
  }

  private Path records() {
    return folder.resolve("records");
  }

  private Path only(String glob) throws IOException {
    try (DirectoryStream<Path> files = Files.newDirectoryStream(records(), glob)) {
      return files.iterator().next();
    }
  }
}
