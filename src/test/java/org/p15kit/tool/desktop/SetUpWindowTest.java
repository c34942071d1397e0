package org.p15kit.tool.desktop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import javax.swing.JLabel;
import org.junit.jupiter.api.Test;
import org.p15kit.pkcs15.Pin;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.model.PinException;
import org.p15kit.pkcs15.model.PinRole;
import org.p15kit.sim.SimulatedCard;

class SetUpWindowTest extends WindowTestBase {
  @Test
  void aSetUpRepeatedAfterAPulledCardSaysThatTheFirstCodesAreVoid() throws IOException {
    SimulatedCard card = insert(SimulatedCard.blank());
    pullAfterWrites(card, 6);
    operator.sees("A blank card").press("Set up without keys…");
    String first = setUp();
    operator.sees("The card was taken out").press("Close");

    reader.insert(card);
    operator.sees("A blank card").press("Set up without keys…");
    // No codes are shown for a set-up that the card would refuse.
    operator.type("New PIN", "12").type("New PIN again", "12").press("Set up").sees("at least 4");
    String second = setUp();
    operator.sees("The card is set up");

    assertThat(second).isNotEqualTo(first);
    try (Token token = inspect(card)) {
      Pin pin = token.pin(PinRole.USER);
      assertThatThrownBy(() -> pin.unblock(first.toCharArray(), PIN.toCharArray()))
          .isInstanceOf(PinException.class);
      pin.unblock(second.toCharArray(), PIN.toCharArray());
    }
  }

  /** Returns the PUK that is shown. */
  private String setUp() {
    operator.type("New PIN", PIN).type("New PIN again", PIN).press("Set up");
    operator.sees("any codes shown for it before are void").picture("recovery-codes-void");
    String puk = operator.query(JLabel.class, "code PUK", JLabel::getText);
    operator.press("I have written both codes down").press("Write to the card");
    return puk;
  }
}
