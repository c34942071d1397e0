package org.p15kit.sim.chip;

import static org.p15kit.sim.chip.ChipException.require;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** VERIFY, CHANGE REFERENCE DATA and RESET RETRY COUNTER. */
record PinCommands(ChipSession session, ChipCommand command) {
  private static final int LOG_OUT = 0xFF;

  ChipResponse verify() {
    require(command.p1() == 0 || command.p1() == LOG_OUT, Status.WRONG_P1_P2);
    CardFile pin = pin();
    if (command.p1() == LOG_OUT) {
      require(command.data().length == 0, Status.WRONG_LENGTH);
      session.verified.remove(pin);
    } else if (command.data().length > 0) {
      compare(pin, command.data());
      session.verified.add(pin);
    } else if (!session.verified.contains(pin)) {
      return ChipResponse.of(pin.triesLeft == 0 ? Status.BLOCKED : triesLeft(pin));
    }
    return ChipResponse.OK;
  }

  ChipResponse change() {
    require(command.p1() == 0, Status.WRONG_P1_P2);
    CardFile pin = pin();
    setValue(pin, verifyPrefix(pin, command.data()));
    session.verified.add(pin);
    return ChipResponse.OK;
  }

  ChipResponse unblock() {
    require(command.p1() == 0, Status.WRONG_P1_P2);
    CardFile pin = pin();
    int reference = pin.header.pin().pukReference();
    require(reference != 0, Status.CONDITIONS_NOT_MET);
    setValue(pin, verifyPrefix(existing(pin.findPin(reference)), command.data()));
    session.verified.remove(pin);
    return ChipResponse.OK;
  }

  /** Compares the start of the data with a PIN, and returns the rest. */
  private byte[] verifyPrefix(CardFile pin, byte[] data) {
    require(data.length > 0, Status.WRONG_LENGTH);
    int split = Math.min(pin.content.length, data.length);
    compare(pin, Arrays.copyOf(data, split));
    return Arrays.copyOfRange(data, split, data.length);
  }

  private void setValue(CardFile pin, byte[] value) {
    require(value.length > 0 && value.length <= PinParameters.MAX_LENGTH, Status.WRONG_LENGTH);
    session.writeCounter.write();
    pin.replaceContent(value);
    pin.triesLeft = pin.header.pin().maxTries();
  }

  private void compare(CardFile pin, byte[] attempt) {
    require(pin.triesLeft > 0, Status.BLOCKED);
    boolean right = Arrays.equals(pin.content, attempt);
    int tries = right ? pin.header.pin().maxTries() : pin.triesLeft - 1;
    if (tries != pin.triesLeft) {
      pin.triesLeft = tries;
      session.writeCounter.retryCounterChanged();
    }
    if (!right) {
      session.verified.remove(pin);
      throw new ChipException(triesLeft(pin));
    }
  }

  private static int triesLeft(CardFile pin) {
    return Status.TRIES_LEFT | Math.min(pin.triesLeft, 0x0F);
  }

  private CardFile pin() {
    return existing(session.memory.mf() == null ? null : session.directory().findPin(command.p2()));
  }

  private static CardFile existing(@Nullable CardFile pin) {
    if (pin == null) {
      throw new ChipException(Status.NO_SUCH_REFERENCE);
    }
    return pin;
  }
}
