package org.p15kit.tool.desktop;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HexFormat;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.p15kit.keys.model.Algorithm;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.model.Finding;
import org.p15kit.pkcs15.model.NewObject;
import org.p15kit.pkcs15.model.StoredKey;
import org.p15kit.sim.SimulatedCard;
import org.p15kit.sim.SimulatedReader;

class CardWindowTest extends WindowTestBase {
  @Test
  void readersAndCardsComeAndGo() throws IOException {
    operator.sees("Connect a card reader");
    readers.attach(reader);
    operator.sees("Insert a card", "Desk reader 1 is empty");
    SimulatedReader second = new SimulatedReader("Desk reader 2 [CCID] (0123) 01 00");
    insert(personalised(hotp("4001")), second);
    operator
        .reads("title", "Card 4001")
        .sees("Desk reader 2 01 00")
        .press("Unlock…")
        .sees("Enter the");
    readers.detach(second);
    operator.sees("The card was taken out").press("Close").sees("Desk reader 1 is empty");
    assertThat(operator.allVisibleText()).doesNotContain("Desk reader 2");
    readers.detach(reader);
    operator.sees("Connect a card reader");
  }

  @Test
  void cardThatIsDisturbedIsExplainedAndCanBeReadAgain() throws IOException {
    SimulatedCard card = personalised(hotp("4001"));
    AtomicBoolean disturbed = new AtomicBoolean(true);
    card.addListener(
        (command, response) -> {
          if (disturbed.get()) {
            card.faults().reset();
          }
        });
    insert(card);
    operator.sees("This card cannot be read", "reset by another program").picture("unreadable");
    disturbed.set(false);
    operator.press("Try again").reads("title", "Card 4001");
  }

  @Test
  void hotpCodesAreThoseOfRfc4226() throws IOException {
    SimulatedCard card = insert(personalised(hotp("4001")));
    operator.press("Show code").type("PIN", PIN).press("Unlock").reads("code", "755 224");
    operator.picture("code-hotp").press("Next code").reads("code", "287 082");
    reader.remove();
    operator.until("the pull", () -> !operator.window.files.model().selected().hasCard());
    operator.press("Next code").sees("Insert the same card again").reads("code", "287 082");
    operator.press("Close");
    reader.insert(card);
    operator.press("Show code").type("PIN", PIN).press("Unlock").reads("code", "359 152");
  }

  @Test
  void totpCodeCountsDownAndIsRenewedAsInRfc6238() throws IOException {
    now = now.minusSeconds(20);
    insert(personalised(totp("4001")));
    operator.press("Show code").type("PIN", PIN).press("Unlock").reads("code", "081 804");
    operator.reads("validity", "21 s left").picture("code-totp");
    now = now.plusSeconds(20);
    operator.reads("validity", "1 s left");
    now = now.plusSeconds(2);
    operator.reads("code", "050 471").reads("validity", "29 s left");
    reader.remove();
    operator.until("the pull", () -> !operator.window.files.model().selected().hasCard());
    now = now.plusSeconds(30);
    operator.reads("validity", "Expired").picture("code-expired");
  }

  @Test
  void ocraResponseIsThatOfRfc6287() throws IOException {
    insert(
        personalised(
            key("4001", "O", Algorithm.OCRA, RFC_SECRET).suite("OCRA-1:HOTP-SHA1-6:QN08").build()));
    operator.press("Show code").type("PIN", PIN).press("Unlock");
    operator.type("Challenge", "x").press("Answer").sees("must be decimal").picture("challenge");
    operator.type("Challenge", "11111111").press("Answer").reads("code", "243 178");
  }

  @Test
  void keysAreRenamedAndDeleted() throws IOException {
    SimulatedCard card = insert(personalised(hotp("4001"), totp("4001")));
    operator.press("Rename 4001-T").type("Label", "Payroll").picture("rename").press("Rename");
    operator.type("PIN", PIN).press("Unlock").waitsForSheetToClose().sees("Payroll");
    operator.press("Delete 4001-H").sees("Delete Remote access?").picture("delete").press("Cancel");
    operator.press("Delete 4001-H").press("Delete").waitsForSheetToClose();
    assertThat(operator.allVisibleText()).doesNotContain("Remote access");
    try (Token token = inspect(card)) {
      assertThat(token.contents().keys()).extracting(StoredKey::label).containsExactly("Payroll");
    }
  }

  @Test
  void checkFindsAndRepairsWhatAPulledCardLeft() throws IOException {
    SimulatedCard card = insert(personalised(hotp("4001"), totp("4001")));
    operator
        .menu("Check and repair…")
        .sees("The card is in order")
        .picture("check-good")
        .press("Close");
    pullAfterWrites(card, 2);
    operator.press("Delete 4001-H").press("Delete").type("PIN", PIN).press("Unlock");
    operator.sees("The card was taken out").press("Close").sees("Insert a card");
    reader.insert(card);
    operator.sees("Card 4001").menu("Check and repair…").sees("Repair").picture("check-faults");
    operator.press("Repair").type("PIN", PIN).press("Unlock").sees("The card was repaired");
    try (Token token = inspect(card)) {
      token.login(PIN.toCharArray());
      assertThat(token.check()).noneMatch(Finding::isFault);
    }
  }

  @Test
  void otherObjectsAndSpaceAreShown() throws IOException {
    SimulatedCard card = personalised(hotp("4001"));
    String space;
    try (Token token = Token.open(card.terminal())) {
      token.login(PIN.toCharArray());
      token.putObject(
          NewObject.data("Badge number", new byte[700]).withApplication("Door control"));
      var account = token.contents().space();
      space = "%,d bytes used, %,d free".formatted(account.usedBytes(), account.freeBytes());
    }
    card.terminal().remove();
    insert(card);
    operator.sees("Badge number", "Door control").reads("space", space).picture("card-objects");
  }

  @Test
  void traceMasksThePinAndTheSecret() throws IOException {
    operator.press("go Trace").sees("Nothing has been sent").picture("trace-empty");
    insert(personalised(distinct("4001")));
    operator.sees("Card 4001").drop(keyFile(hotp("4001"))).press("Personalise a card…");
    operator.type("PIN", PIN).press("Unlock").press("Write to the card").press("Close");
    operator.press("go Trace").sees("PINs and keys are masked").picture("trace");
    Path saved = folder.resolve("trace.txt");
    operator.choose("Save…", saved).until("the file", () -> Files.exists(saved));
    operator.waitsForSheetToClose();
    String trace = Files.readString(saved).replace(" ", "");
    assertThat(trace)
        .contains(">0020", "[secret]")
        .doesNotContainIgnoringCase(hex(PIN), hex(RFC_SECRET));
  }

  private static String hex(String text) {
    return HexFormat.of().formatHex(text.getBytes(US_ASCII));
  }
}
