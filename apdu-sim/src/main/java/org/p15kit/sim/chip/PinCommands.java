package org.p15kit.sim.chip;

import static org.p15kit.sim.chip.ChipException.require;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** VERIFY, CHANGE REFERENCE DATA and RESET RETRY COUNTER. */
final class PinCommands {
  private static final int LOG_OUT = 0xFF;

  private PinCommands() {}

  static ChipResponse verify(ChipSession session, ChipCommand command) {
    require(command.p1() == 0 || command.p1() == LOG_OUT, Status.WRONG_P1_P2);
    CardFile pin = pin(session, command);
    if (command.p1() == LOG_OUT) {
      require(command.data().length == 0, Status.WRONG_LENGTH);
      session.verified.remove(pin);
    } else if (command.data().length > 0) {
      compare(session, pin, command.data());
      session.verified.add(pin);
    } else if (!session.verified.contains(pin)) {
      return ChipResponse.of(pin.triesLeft == 0 ? Status.BLOCKED : triesLeft(pin));
    }
    return ChipResponse.OK;
  }

  static ChipResponse change(ChipSession session, ChipCommand command) {
    require(command.p1() == 0, Status.WRONG_P1_P2);
    CardFile pin = pin(session, command);
    setValue(session, pin, verifyPrefix(session, pin, command.data()));
    session.verified.add(pin);
    return ChipResponse.OK;
  }

  static ChipResponse unblock(ChipSession session, ChipCommand command) {
    require(command.p1() == 0, Status.WRONG_P1_P2);
    CardFile pin = pin(session, command);
    int reference = pin.header.pin().pukReference();
    require(reference != 0, Status.CONDITIONS_NOT_MET);
    setValue(session, pin, verifyPrefix(session, existing(pin.findPin(reference)), command.data()));
    session.verified.remove(pin);
    return ChipResponse.OK;
  }

  /** Compares the start of the data with a PIN, and returns the rest. */
  private static byte[] verifyPrefix(ChipSession session, CardFile pin, byte[] data) {
    require(data.length > 0, Status.WRONG_LENGTH);
    int split = Math.min(pin.content.length, data.length);
    compare(session, pin, Arrays.copyOf(data, split));
    return Arrays.copyOfRange(data, split, data.length);
  }

  private static void setValue(ChipSession session, CardFile pin, byte[] value) {
    require(value.length > 0 && value.length <= PinParameters.MAX_LENGTH, Status.WRONG_LENGTH);
    session.writeCounter.write(0);
    pin.replaceContent(value);
    pin.triesLeft = pin.header.pin().maxTries();
  }

  private static void compare(ChipSession session, CardFile pin, byte[] attempt) {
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

  private static CardFile pin(ChipSession session, ChipCommand command) {
    return existing(session.memory.mf() == null ? null : session.directory().findPin(command.p2()));
  }

  private static CardFile existing(@Nullable CardFile pin) {
    if (pin == null) {
      throw new ChipException(Status.NO_SUCH_REFERENCE);
    }
    return pin;
  }
}
