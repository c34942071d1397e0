package org.p15kit.tool.desktop.card;

import java.io.IOException;
import java.util.List;
import javax.swing.JCheckBox;
import javax.swing.JPasswordField;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.apdu.TransportException;
import org.p15kit.pkcs15.model.PinException;
import org.p15kit.pkcs15.model.PinInfo;
import org.p15kit.pkcs15.model.PinRole;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.tool.desktop.ui.Form;
import org.p15kit.tool.desktop.ui.InputFields;
import org.p15kit.tool.desktop.ui.MigPanel;
import org.p15kit.tool.desktop.ui.PlainLabel;
import org.p15kit.tool.desktop.ui.SvgIcon;

/** Asks for a PIN, to verify, change or unblock it. The last try needs the user's consent. */
final class PinForm extends Form<PinForm.Input> {
  enum Purpose {
    VERIFY("Enter the ", "Unlock"),
    CHANGE("Change the ", "Change"),
    UNBLOCK("Unblock the ", "Unblock");

    private final String title;
    private final String button;

    Purpose(String title, String button) {
      this.title = title;
      this.button = button;
    }
  }

  /** The current PIN or the PUK, and the new PIN. Both are empty for a pinpad. */
  @SuppressWarnings("ArrayRecordComponent") // An array can be wiped.
  record Input(char[] current, char[] newPin, boolean onPinpad, boolean lastTry) {}

  private final JPasswordField current;
  private final JPasswordField newPin;
  private final JPasswordField again;
  private final MigPanel currentField;
  private final MigPanel newFields;
  private final boolean renews;
  private final PlainLabel pinpadNote =
      PlainLabel.body("This reader has a keypad. Go on, and then type on the reader.").wrap();
  private final PlainLabel tries = PlainLabel.caption("");
  private final JCheckBox lastTry =
      requireConsent("Use the last try. A wrong entry now blocks it.");

  PinForm(Purpose purpose, PinInfo pin, @Nullable Integer triesLeft, boolean pinpad) {
    super(SvgIcon.LOCK, purpose.title + PinDescriptions.name(pin), purpose.button);
    String noun = pin.role() == PinRole.PUK ? "PUK" : "PIN";
    current =
        passwordField(
            switch (purpose) {
              case VERIFY -> noun;
              case CHANGE -> "Current " + noun;
              case UNBLOCK -> "PUK";
            });
    newPin = passwordField("New " + noun);
    again = passwordField("New " + noun + " again");
    renews = purpose != Purpose.VERIFY;
    currentField = InputFields.labelled(current);
    newFields =
        InputFields.pair(
            InputFields.labelled(newPin, PinDescriptions.rule(pin)), InputFields.labelled(again));
    addContent(MigPanel.column(4, pinpadNote, currentField, tries), newFields);
    usePinpad(pinpad);
    tries.setVisible(triesLeft != null);
    tries.setText(triesLeft == null ? "" : PinDescriptions.tries(triesLeft));
    lastTry.setVisible(triesLeft != null && triesLeft == 1);
  }

  @Override
  protected Input value() throws Invalid {
    return new Input(
        read(current), read(newPin, again), pinpadNote.isVisible(), lastTry.isSelected());
  }

  @Override
  protected boolean canRetry(IOException failure) {
    lastTry.setSelected(false);
    if (failure instanceof PinException e) {
      int left = e.triesLeft().orElse(-1);
      if (e.reason() == PinException.Reason.WRONG) {
        current.setText("");
        // The error message tells how many are left.
        tries.setVisible(false);
      } else if (e.reason() == PinException.Reason.MALFORMED) {
        List.of(current, newPin, again).forEach(field -> field.setText(""));
      }
      if (left == 1 || e.reason() == PinException.Reason.LAST_TRY) {
        lastTry.setVisible(true);
      }
      return e.reason() != PinException.Reason.BLOCKED && left != 0;
    }
    return pinpadNote.isVisible() && canRetryPinpad(failure);
  }

  private boolean canRetryPinpad(IOException failure) {
    TransportException.Reason reason = failure instanceof TransportException e ? e.reason() : null;
    if (reason == TransportException.Reason.UNSUPPORTED
        || (failure instanceof RefusedException e
            && e.reason() == RefusedException.Reason.UNSUPPORTED)) {
      usePinpad(false);
      return true;
    }
    return reason == TransportException.Reason.PIN_ENTRY
        || reason == TransportException.Reason.TIMEOUT
        || reason == TransportException.Reason.CANCELLED;
  }

  private void usePinpad(boolean pinpad) {
    pinpadNote.setVisible(pinpad);
    currentField.setVisible(!pinpad);
    newFields.setVisible(!pinpad && renews);
  }
}
