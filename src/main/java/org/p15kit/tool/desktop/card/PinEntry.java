package org.p15kit.tool.desktop.card;

import java.io.IOException;
import org.p15kit.pkcs15.Pin;
import org.p15kit.pkcs15.model.PinException;
import org.p15kit.pkcs15.model.PinInfo;
import org.p15kit.pkcs15.model.PinRole;
import org.p15kit.pkcs15.model.PinStatus;
import org.p15kit.tool.desktop.card.PinForm.Purpose;
import org.p15kit.tool.desktop.ui.SvgIcon;

/** Asks for a PIN and sends it to the card, once for each press of the button. */
record PinEntry(CardTask task, Pin pin) {
  private record PinState(PinInfo info, PinStatus status, boolean pinpad) {}

  /** Returns the PIN's name. */
  String run(Purpose purpose) throws IOException {
    PinState state =
        task.token().transaction(() -> new PinState(pin.info(), pin.status(), pin.hasPinpad()));
    String name = PinDescriptions.name(state.info());
    boolean byPuk = purpose == Purpose.UNBLOCK;
    if (state.status().blocked() && !byPuk) {
      String next = state.info().role() == PinRole.USER ? " Unblock it with the PUK first." : "";
      throw new PinException(
          PinException.Reason.BLOCKED, state.info().id(), 0, "The " + name + " is blocked." + next);
    }
    Integer triesLeft = byPuk ? null : state.status().triesLeft();
    return task.dialog.ask(
        () -> new PinForm(purpose, state.info(), triesLeft, state.pinpad()),
        input -> {
          Pin allowed = input.lastTry() ? pin.allowLastTry() : pin;
          if (input.onPinpad()) {
            onPinpad(purpose, allowed);
          } else {
            send(purpose, allowed, input);
          }
          return name;
        });
  }

  private static void send(Purpose purpose, Pin pin, PinForm.Input input) throws IOException {
    switch (purpose) {
      case VERIFY -> pin.verify(input.current());
      case CHANGE -> pin.change(input.current(), input.newPin());
      case UNBLOCK -> pin.unblock(input.current(), input.newPin());
    }
  }

  private void onPinpad(Purpose purpose, Pin allowed) throws IOException {
    String steps =
        switch (purpose) {
          case VERIFY -> "Enter the PIN.";
          case CHANGE -> "Enter the current PIN, and then the new one twice.";
          case UNBLOCK -> "Enter the PUK, and then the new PIN twice.";
        };
    task.dialog.showProgress(
        SvgIcon.READER, "Type on the reader", steps + " To stop, press its Cancel key.");
    switch (purpose) {
      case VERIFY -> allowed.verifyOnPinpad();
      case CHANGE -> allowed.changeOnPinpad();
      case UNBLOCK -> allowed.unblockOnPinpad();
    }
  }
}
