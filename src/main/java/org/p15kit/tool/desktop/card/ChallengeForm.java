package org.p15kit.tool.desktop.card;

import java.io.IOException;
import java.time.Clock;
import javax.swing.JPasswordField;
import javax.swing.JTextField;
import org.p15kit.keys.otp.OtpInput;
import org.p15kit.tool.desktop.ui.Fields;
import org.p15kit.tool.desktop.ui.Form;
import org.p15kit.tool.desktop.ui.Glyph;
import org.p15kit.tool.desktop.ui.Tone;

/** Asks for what an OCRA key answers to. */
final class ChallengeForm extends Form<OtpInput> {
  private final JTextField challenge = text("Challenge", "");
  private final JPasswordField pin = secret("PIN that the server knows");
  private final boolean usesPin;
  private final Clock clock;

  ChallengeForm(boolean usesPin, Clock clock) {
    super(Glyph.KEY, Tone.ACCENT, "Answer a challenge", "Answer");
    this.usesPin = usesPin;
    this.clock = clock;
    say("Enter the challenge that the server shows.").put(Fields.labelled(challenge));
    if (usesPin) {
      put(Fields.labelled(pin));
    }
  }

  @Override
  protected OtpInput value() {
    return OtpInput.at(clock.instant())
        .withChallenge(challenge.getText())
        .withPin(usesPin ? read(pin) : null);
  }

  @Override
  protected boolean canMend(IOException failure) {
    return Refusals.isInvalid(failure);
  }
}
