package org.p15kit.tool.desktop.card;

import java.time.Clock;
import javax.swing.JPasswordField;
import javax.swing.JTextField;
import org.p15kit.keys.otp.OtpInput;
import org.p15kit.tool.desktop.ui.Form;
import org.p15kit.tool.desktop.ui.InputFields;
import org.p15kit.tool.desktop.ui.SvgIcon;

/** Asks for the challenge of an OCRA key, and for the PIN if its suite has one. */
final class ChallengeForm extends Form<OtpInput> {
  private final JTextField challenge = textField("Challenge", "");
  private final JPasswordField pin = passwordField("PIN that the server knows");
  private final boolean usesPin;
  private final Clock clock;

  ChallengeForm(boolean usesPin, Clock clock) {
    super(SvgIcon.KEY, "Answer a challenge", "Answer");
    this.usesPin = usesPin;
    this.clock = clock;
    addText("Enter the challenge that the server shows.")
        .addContent(InputFields.labelled(challenge));
    if (usesPin) {
      addContent(InputFields.labelled(pin));
    }
  }

  @Override
  protected OtpInput value() {
    return OtpInput.at(clock.instant())
        .withChallenge(challenge.getText())
        .withPin(usesPin ? read(pin) : null);
  }
}
