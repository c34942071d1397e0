package org.p15kit.tool.desktop.card;

import java.io.IOException;
import java.util.List;
import javax.swing.JCheckBox;
import javax.swing.JPasswordField;
import org.p15kit.cardio.apdu.TransportException;
import org.p15kit.pkcs15.Pin;
import org.p15kit.pkcs15.model.PinException;
import org.p15kit.pkcs15.model.PinInfo;
import org.p15kit.pkcs15.model.PinRole;
import org.p15kit.pkcs15.model.PinStatus;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.tool.desktop.ui.Buttons;
import org.p15kit.tool.desktop.ui.Form;
import org.p15kit.tool.desktop.ui.InputFields;
import org.p15kit.tool.desktop.ui.MigPanel;
import org.p15kit.tool.desktop.ui.PlainLabel;
import org.p15kit.tool.desktop.ui.SvgIcon;

/** Asks for a PIN, to verify, change or unblock it. The last try needs the user's consent. */
final class PinForm extends Form<PinForm.TypedPins> {
  enum Purpose {
    VERIFY("Enter the ", "Unlock", "Enter the PIN."),
    CHANGE("Change the ", "Change", "Enter the current PIN, and then the new one twice."),
    UNBLOCK("Unblock the ", "Unblock", "Enter the PUK, and then the new PIN twice.");

    private final String title;
    private final String button;
    private final String pinpadSteps;

    Purpose(String title, String button, String pinpadSteps) {
      this.title = title;
      this.button = button;
      this.pinpadSteps = pinpadSteps + " To stop, press its Cancel key.";
    }
  }

  /** The current PIN or the PUK, and the new PIN. Both are empty for a pinpad. */
  @SuppressWarnings("ArrayRecordComponent") // An array can be wiped.
  record TypedPins(char[] current, char[] newPin, boolean onPinpad, boolean lastTry) {}

  private record PinState(PinInfo info, PinStatus status, boolean pinpad) {}

  private final JPasswordField current;
  private final JPasswordField newPin;
  private final JPasswordField again;
  private final MigPanel currentField;
  private final MigPanel newFields;
  private final boolean setsNewPin;
  private final PlainLabel pinpadNote =
      PlainLabel.body("This reader has a keypad. Go on, and then type on the reader.").wrap();
  private final PlainLabel tries = PlainLabel.caption("");
  private final JCheckBox lastTry = Buttons.check("Use the last try. A wrong entry now blocks it.");

  private PinForm(Purpose purpose, PinState pin) {
    super(SvgIcon.LOCK, purpose.title + PinDescriptions.name(pin.info()), purpose.button);
    String noun = pin.info().role() == PinRole.PUK ? "PUK" : "PIN";
    current =
        passwordField(
            switch (purpose) {
              case VERIFY -> noun;
              case CHANGE -> "Current " + noun;
              case UNBLOCK -> "PUK";
            });
    newPin = passwordField("New " + noun);
    again = passwordField("New " + noun + " again");
    setsNewPin = purpose != Purpose.VERIFY;
    currentField = InputFields.labelled(current);
    newFields =
        InputFields.pair(
            InputFields.labelled(newPin, PinDescriptions.rule(pin.info())),
            InputFields.labelled(again));
    addContent(MigPanel.column(4, pinpadNote, currentField, tries), newFields);
    requireConsent(lastTry);
    usePinpad(pin.pinpad());
    Integer triesLeft = purpose == Purpose.UNBLOCK ? null : pin.status().triesLeft();
    tries.setVisible(triesLeft != null);
    tries.setText(triesLeft == null ? "" : PinDescriptions.tries(triesLeft));
    lastTry.setVisible(triesLeft != null && triesLeft == 1);
  }

  /** Asks for the PIN and sends it to the card, once for each press of the button. */
  static void ask(CardTask task, Pin pin, Purpose purpose) throws IOException {
    PinState state =
        task.token().transaction(() -> new PinState(pin.info(), pin.status(), pin.hasPinpad()));
    PinInfo info = state.info();
    if (state.status().blocked() && purpose != Purpose.UNBLOCK) {
      String next = info.role() == PinRole.USER ? " Unblock it with the PUK first." : "";
      String message = "The " + PinDescriptions.name(info) + " is blocked." + next;
      throw new PinException(PinException.Reason.BLOCKED, info.id(), 0, message);
    }
    task.submit(
        () -> new PinForm(purpose, state),
        input -> send(task, input.lastTry() ? pin.allowLastTry() : pin, purpose, input));
  }

  private static void send(CardTask task, Pin pin, Purpose purpose, TypedPins input)
      throws IOException {
    if (input.onPinpad()) {
      task.showProgress(SvgIcon.READER, "Type on the reader", purpose.pinpadSteps);
      switch (purpose) {
        case VERIFY -> pin.verifyOnPinpad();
        case CHANGE -> pin.changeOnPinpad();
        case UNBLOCK -> pin.unblockOnPinpad();
      }
    } else {
      switch (purpose) {
        case VERIFY -> pin.verify(input.current());
        case CHANGE -> pin.change(input.current(), input.newPin());
        case UNBLOCK -> pin.unblock(input.current(), input.newPin());
      }
    }
  }

  @Override
  protected TypedPins value() throws Invalid {
    return new TypedPins(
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
    newFields.setVisible(!pinpad && setsNewPin);
  }
}
