package org.p15kit.tool.desktop;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Semaphore;
import java.util.stream.IntStream;
import javax.swing.JLabel;
import javax.swing.JTable;
import org.junit.jupiter.api.Test;
import org.p15kit.keys.model.Algorithm;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.model.PinRole;
import org.p15kit.pkcs15.model.StoredKey;
import org.p15kit.sim.CardOptions;
import org.p15kit.sim.SimulatedCard;

class PersonaliseWindowTest extends WindowTestBase {
  @Test
  void blankCardIsLockedOnlyAfterItsCodesAreAcknowledged() throws IOException {
    SimulatedCard card = insert(SimulatedCard.blank());
    operator.sees("A blank card").picture("blank-card");
    operator.drop(keyFile(hotp("4001"), totp("4001"))).press("Personalise a card…");
    operator.type("New PIN", PIN).type("New PIN again", PIN + "0").press("Continue");
    operator.sees("The two entries differ").picture("setup-mismatch");
    operator.type("New PIN", "12").type("New PIN again", "12").press("Continue").sees("at least 4");
    operator.type("New PIN", PIN).type("New PIN again", PIN).press("Continue");
    operator
        .sees("Personalise card 4001?", "Set up the blank card", "Remote access")
        .picture("plan");
    operator.press("List every write").picture("plan-writes").press("Continue");

    operator.cannotPress("Write to the card").picture("recovery-codes");
    String puk = operator.query(JLabel.class, "code PUK", JLabel::getText);
    String soPin = operator.query(JLabel.class, "code SO PIN", JLabel::getText);
    assertThat(card.counts().writes()).isZero();
    Semaphore held = holdAfterWrites(card, 12);
    operator.press("I have written both codes down").press("Write to the card");
    operator.sees("Writing to card 4001", "Leave the card in").picture("writing");
    held.release();
    operator.sees("Card 4001 is ready", "Verified").picture("verified").press("Close");
    operator.reads("title", "Card 4001");

    try (Token token = inspect(card)) {
      token.pin(PinRole.SO).verify(soPin.toCharArray());
      token.pin(PinRole.USER).unblock(puk.toCharArray(), "9999".toCharArray());
      assertThat(token.otp("4001-H").next()).isEqualTo("755224");
    }
  }

  @Test
  void cancellingAtTheCodesLeavesTheCardBlank() throws IOException {
    SimulatedCard card = insert(SimulatedCard.blank());
    operator.sees("A blank card").press("Set up without keys…");
    operator.type("New PIN", PIN).type("New PIN again", PIN).press("Set up");
    operator.sees("Write down the recovery codes").press("Cancel").waitsForSheetToClose();
    assertThat(card.counts().writes()).isZero();
  }

  @Test
  void cardPulledInMidWriteIsFinishedByRepeating() throws IOException {
    SimulatedCard card = insert(personalised(hotp("4001")));
    operator
        .sees("Card 4001")
        .drop(keyFile(hotp("4001"), totp("4001")))
        .press("Personalise a card…");
    operator.type("PIN", PIN).press("Unlock").sees("Already there", "To be added");
    pullAfterWrites(card, 2);
    operator.press("Write to the card").sees("The card was taken out", "Insert it again");
    operator.picture("pulled").press("Close").sees("Insert a card").picture("no-card");

    reader.insert(card);
    operator.sees("Remote access").press("Personalise…").type("PIN", PIN).press("Unlock");
    operator.press("Write to the card").sees("Card 4001 is ready");
    try (Token token = inspect(card)) {
      token.login(PIN.toCharArray());
      assertThat(token.contents().keys())
          .extracting(StoredKey::id)
          .containsExactly("4001-H", "4001-T");
      assertThat(token.check()).noneMatch(finding -> finding.isFault());
    }
  }

  @Test
  void cardSwappedDuringThePlanGetsNothing() throws IOException {
    insert(personalised(hotp("4001")));
    operator.sees("Card 4001").drop(keyFile(totp("4001"))).press("Personalise a card…");
    operator.type("PIN", PIN).press("Unlock").sees("Personalise card 4001?");
    reader.remove();
    SimulatedCard other = insert(SimulatedCard.blank());
    operator.sees("The card was taken out").press("Close").sees("A blank card");
    assertThat(other.counts().writes()).isZero();
  }

  @Test
  void anotherSerialAndAnotherSecretEachNeedConsent() throws IOException {
    SimulatedCard card =
        insert(personalised(key("4001", "K", Algorithm.HOTP, "an older secret, 20.").build()));
    operator
        .sees("Card 4001")
        .drop(keyFile(key("5001", "K", Algorithm.HOTP, RFC_SECRET).build(), distinct("5002")));
    operator.press("Personalise a card…").sees("Which device's keys?").picture("which-device");
    operator.type("Device", "5003").press("Continue").sees("has no device 5003");
    operator.type("Device", "5001").press("Continue").type("PIN", PIN).press("Unlock");
    operator.cannotPress("Write to the card").picture("plan-doubts");
    operator.press("Write them to this card all the same").cannotPress("Write to the card");
    operator.press("Destroy the card's old key").press("Write to the card").sees("Replaced");
    try (Token token = inspect(card)) {
      token.login(PIN.toCharArray());
      assertThat(token.otp("K").next()).isEqualTo("755224");
    }
  }

  @Test
  void aSelectedKeyWithNeitherIdNorDeviceIsWrittenAlone() throws IOException {
    SimulatedCard card = insert(personalised(hotp("4001")));
    String rows = "secret,algorithm,counter,digits\n%s,hotp,0,6\n%s,hotp,0,6\n";
    Path file = folder.resolve("seeds.csv");
    Files.writeString(file, rows.formatted("9a".repeat(20), "8b".repeat(20)));
    operator.sees("Card 4001").drop(file);
    operator.use(JTable.class, "keys", table -> table.setRowSelectionInterval(1, 1));
    operator.press("Personalise a card…").type("PIN", PIN).press("Unlock");
    operator.press("Write to the card").sees("Card 4001 is ready").press("Close");

    try (Token token = inspect(card)) {
      assertThat(token.contents().keys()).map(StoredKey::id).containsExactly("4001-H", "2");
    }
  }

  @Test
  void aDeviceThatWasFoundAmongManyGetsItsCard() throws IOException {
    SimulatedCard card = insert(SimulatedCard.blank());
    SymmetricKey[] keys =
        IntStream.range(5000, 5300).mapToObj(n -> distinct("" + n)).toArray(SymmetricKey[]::new);
    operator.sees("A blank card").drop(keyFile(keys)).sees("300 keys");
    operator.type("Search", "k517").reads("matches", "10 of 300 keys");
    operator.use(JTable.class, "keys", table -> table.setRowSelectionInterval(2, 2));
    operator.press("Personalise a card…");
    setUpWithOwnCodes().press("Write to the card").sees("Card 5172 is ready").press("Close");

    try (Token token = inspect(card)) {
      assertThat(token.contents().keys()).map(StoredKey::id).containsExactly("K5172");
    }
  }

  @Test
  void sameKeysForASecondCardNeedConsent() throws IOException {
    insert(SimulatedCard.blank());
    operator.sees("A blank card").drop(keyFile(distinct("5001"), distinct("5002")));
    operator.use(JTable.class, "keys", table -> table.setRowSelectionInterval(1, 1));
    operator.press("Personalise a card…");
    setUpWithOwnCodes().press("Write to the card").sees("Card 5002 is ready").press("Close");

    reader.remove();
    insert(SimulatedCard.blank());
    operator.sees("A blank card").press("go Key file").press("Personalise a card…");
    setUpWithOwnCodes().sees("must not be on two cards").cannotPress("Write to the card");
  }

  @Test
  void cardThatIsTooSmallIsRefusedUnchanged() throws IOException {
    SimulatedCard card = insert(SimulatedCard.blank(CardOptions.defaults().withMemory(600)));
    operator.sees("A blank card").drop(keyFile(hotp("4001"))).press("Personalise a card…");
    setUpWithOwnCodes().sees("The card was not personalised", "No room").picture("no-room");
    assertThat(card.counts().writes()).isZero();
  }

  @Test
  void everythingCanBeTriedWithoutAReaderOrAFile() {
    operator.sees("Connect a card reader", "No card reader was found").picture("no-reader");
    operator.press("Use a simulated card").press("Use sample keys");
    operator.sees("24 keys for 12 devices").picture("sample-keys").press("go Simulator 1");
    operator.press("Pull it out in mid-write").press("Personalise…").press("Continue");
    setUpWithOwnCodes().press("Write to the card").sees("The card was taken out").press("Close");
    operator.press("Put back").sees("A blank card").picture("blank-with-file");
    operator.press("Take out").sees("Insert a card");
    operator.press("New blank card").sees("A blank card").press("Personalise…").press("Continue");
    setUpWithOwnCodes().press("Write to the card").sees("is ready").press("Close");
    operator.sees("Office sign-in", "every 30 s").picture("desktop");
  }

  @Test
  void keysWithoutAReaderLeadToASimulatedCard() {
    operator.menu("Use sample keys").press("Personalise a card…").sees("No reader is connected");
    operator.press("Use a simulated card").press("Continue");
    setUpWithOwnCodes().press("Write to the card").press("Close").sees("Remote access");
  }

  private Operator setUpWithOwnCodes() {
    operator.type("New PIN", PIN).type("New PIN again", PIN);
    operator.press("Choose the PUK and the SO PIN myself");
    operator
        .type("PUK", PUK)
        .type("PUK again", PUK)
        .type("SO PIN", SO_PIN)
        .type("SO PIN again", SO_PIN);
    return operator.picture("setup-own").press("Continue");
  }
}
