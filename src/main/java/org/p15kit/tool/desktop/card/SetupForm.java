package org.p15kit.tool.desktop.card;

import java.io.IOException;
import javax.swing.JCheckBox;
import javax.swing.JPasswordField;
import javax.swing.JTextField;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.crypto.Randoms;
import org.p15kit.pkcs15.model.PinException;
import org.p15kit.pkcs15.model.Setup;
import org.p15kit.tool.desktop.ui.Buttons;
import org.p15kit.tool.desktop.ui.Form;
import org.p15kit.tool.desktop.ui.InputFields;
import org.p15kit.tool.desktop.ui.MigPanel;
import org.p15kit.tool.desktop.ui.SvgIcon;

/** Asks how a card is to be set up. The PUK and the SO PIN are random unless the user has some. */
final class SetupForm extends Form<SetupForm.SetupChoice> {
  /** A setup with a PIN, a PUK and an SO PIN, and whether the last two were generated. */
  record SetupChoice(Setup setup, boolean generated) {
    /** Shows the generated codes, and returns once the user has written them down. */
    void showGeneratedCodes(CardTask task) throws IOException {
      if (generated) {
        task.confirm(() -> new RecoverySheet(setup));
      }
    }
  }

  private static final int CODE_DIGITS = 8;

  private final JPasswordField pin = passwordField("New PIN");
  private final JPasswordField pinAgain = passwordField("New PIN again");
  private final JPasswordField puk = passwordField("PUK");
  private final JPasswordField pukAgain = passwordField("PUK again");
  private final JPasswordField soPin = passwordField("SO PIN");
  private final JPasswordField soPinAgain = passwordField("SO PIN again");
  private final JTextField label = InputFields.text("Label", "Optional");
  private final JTextField serial = InputFields.text("Serial", "Random if empty");
  private final JCheckBox ownCodes = Buttons.check("Choose the PUK and the SO PIN myself");

  /** With a null serial there is no field for it, because the key file names one. */
  SetupForm(@Nullable String proposedSerial, String button) {
    super(SvgIcon.CARD, "Set up the card", button);
    addText("Choose the PIN that the card's holder will type to get a code.");
    addContent(
        InputFields.pair(
            InputFields.labelled(pin, "4 to 8 digits suit every card"),
            InputFields.labelled(pinAgain)));
    serial.setText(proposedSerial);
    addContent(
        proposedSerial == null ? InputFields.labelled(label) : InputFields.pair(label, serial));
    addOptional(
        ownCodes,
        MigPanel.column(12, InputFields.pair(puk, pukAgain), InputFields.pair(soPin, soPinAgain)));
  }

  @Override
  protected SetupChoice value() throws Invalid {
    Setup setup = Setup.of(read(pin, pinAgain));
    setup =
        ownCodes.isSelected()
            ? setup.withPuk(read(puk, pukAgain)).withSoPin(read(soPin, soPinAgain))
            : setup.withPuk(randomCode()).withSoPin(randomCode());
    if (!label.getText().isBlank()) {
      setup = setup.withLabel(label.getText().strip());
    }
    if (!serial.getText().isBlank()) {
      setup = setup.withSerial(serial.getText().strip());
    }
    return new SetupChoice(setup, !ownCodes.isSelected());
  }

  @Override
  protected boolean canRetry(IOException failure) {
    return (failure instanceof PinException e && e.reason() == PinException.Reason.MALFORMED)
        || super.canRetry(failure);
  }

  /**
   * The library would generate codes inside a transaction, which would block other programs while
   * the user writes them down.
   */
  private char[] randomCode() {
    return secrets.add(Randoms.pin(CODE_DIGITS));
  }
}
