package org.p15kit.tool.desktop;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.model.PinRole;
import org.p15kit.sim.SimulatedCard;

class PinWindowTest extends WindowTestBase {
  private static final String LAST_TRY = "Use the last try. A wrong entry now blocks it.";

  private SimulatedCard card;

  @BeforeEach
  void insertCard() throws IOException {
    card = insert(personalised(hotp("4001"), totp("4001")));
    operator.reads("tries USER", "3 tries left");
  }

  @Test
  void eachPressSpendsOneTryAndTheLastNeedsConsent() throws IOException {
    operator.picture("card-locked").press("Unlock…").sees("3 tries left").picture("pin");
    operator.type("PIN", "12ab").press("Unlock").sees("Nothing was sent");
    assertThat(triesLeft()).isEqualTo(3);
    operator.type("PIN", "000000").press("Unlock").sees("2 tries").picture("wrong-pin");
    assertThat(triesLeft()).isEqualTo(2);
    operator.type("PIN", "000001").press("Unlock").sees(LAST_TRY);
    operator.type("PIN", "000002").cannotPress("Unlock").picture("last-try");
    assertThat(triesLeft()).isEqualTo(1);

    operator.press("Cancel").reads("tries USER", "1 try left").press("Unlock…");
    operator.type("PIN", "000002").cannotPress("Unlock").press(LAST_TRY).press("Unlock");
    operator.sees("The card is still locked", "blocked").picture("blocked-now").press("Close");
    operator.reads("tries USER", "Blocked").picture("card-blocked");

    operator
        .press("Unblock…")
        .type("PUK", PUK)
        .type("New PIN", "8642")
        .type("New PIN again", "8642");
    operator.picture("unblock").press("Unblock").sees("was unblocked").picture("unblocked");
    try (Token token = inspect(card)) {
      token.login("8642".toCharArray());
    }
  }

  @Test
  void pinIsChanged() throws IOException {
    operator.menu("PIN USER", "Change…").type("Current PIN", PIN);
    operator.type("New PIN", "8642").type("New PIN again", "8642").picture("change-pin");
    operator.press("Change").sees("was changed");
    try (Token token = inspect(card)) {
      token.login("8642".toCharArray());
    }
  }

  @Test
  @Timeout(180)
  void otherProgramsCanUseTheCardWhileAPinIsAskedFor() throws IOException {
    operator.press("Delete 4001-H").press("Delete").sees("3 tries left");
    try (Token other = Token.open(reader)) {
      assertThat(other.contents().keys()).hasSize(2);
    }
  }

  @Test
  void lockingAndQuittingLeaveNoPinVerified() throws Exception {
    operator.press("Unlock…").type("PIN", PIN).press("Unlock").sees("counter 0");
    assertThat(isVerified()).isTrue();
    operator.press("Lock").sees("Unlock…");
    assertThat(isVerified()).isFalse();
    assertThat(operator.allVisibleText()).doesNotContain("counter");

    operator.press("Unlock…").type("PIN", PIN).press("Unlock").sees("counter 0").menu("Quit");
    operator.window.closed.join();
    assertThat(isVerified()).isFalse();
  }

  @Test
  void erasingNamesTheCardAndNeedsConsentAndTheSoPin() throws IOException {
    operator.menu("More actions", "Erase…").sees("Erase card 4001?", "2 keys").cannotPress("Erase");
    operator.picture("erase").press("Erase everything on card 4001").press("Erase");
    operator.sees("SO PIN").type("PIN", SO_PIN).press("Unlock");
    operator
        .type("New PIN", "8642")
        .type("New PIN again", "8642")
        .picture("setup")
        .press("Erase and set up");
    operator.press("I have written both codes down").press("Write to the card");
    operator.sees("The card was erased").press("Close").sees("None yet").picture("card-empty");
    try (Token token = inspect(card)) {
      token.login("8642".toCharArray());
      assertThat(token.contents().keys()).isEmpty();
    }
  }

  private int triesLeft() throws IOException {
    try (Token token = inspect(card)) {
      return token.pin(PinRole.USER).status().triesLeft();
    }
  }

  private boolean isVerified() throws IOException {
    try (Token other = Token.open(reader)) {
      return other.pin(PinRole.USER).status().verified();
    }
  }
}
