package org.p15kit.tool.desktop;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.security.NoSuchAlgorithmException;
import javax.swing.JPasswordField;
import org.junit.jupiter.api.Test;
import org.p15kit.cardio.reader.Readers;

class PinpadWindowTest extends WindowTestBase {
  private final PinpadReader pinpad = new PinpadReader(reader);

  @Override
  Readers system() throws NoSuchAlgorithmException {
    return Readers.of(pinpad.inPlaceOfPlain(readers.terminalFactory()));
  }

  @Test
  void pinIsTypedOnTheReader() throws IOException {
    insert(personalised(hotp("4001")));
    operator.press("Show code").sees("This reader has a keypad").picture("pinpad");
    assertThat(Operator.onEventThread(() -> operator.reachable().toList()))
        .noneMatch(JPasswordField.class::isInstance);
    operator.press("Unlock").sees("Type on the reader").picture("pinpad-typing");
    pinpad.keypad.add("");
    operator.sees("cancelled").press("Unlock");
    pinpad.keypad.add("000000");
    operator.sees("2 tries").press("Unlock");
    pinpad.keypad.add(PIN);
    operator.reads("code", "755 224");
  }

  @Test
  void whatTheKeypadCannotDoIsTypedInTheWindow() throws IOException {
    insert(personalised(hotp("4001")));
    operator.menu("PIN USER", "Change…").press("Change").type("Current PIN", PIN);
    operator.type("New PIN", "8642").type("New PIN again", "8642").picture("pinpad-unable");
    operator.press("Change").sees("was changed");
  }
}
