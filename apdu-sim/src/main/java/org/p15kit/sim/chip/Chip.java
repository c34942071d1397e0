package org.p15kit.sim.chip;

import static org.p15kit.sim.chip.ChipException.require;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A powered card, from one reset to the next: it joins chained commands, and splits responses as
 * T=0 or T=1 requires.
 */
public final class Chip {
  private static final int CHAINED = 0x10;

  private final boolean extended;
  private final int buffer;
  private final CommandDispatcher dispatcher;
  private @Nullable ChipCommand chain;
  private @Nullable ChipResponse pending;

  public Chip(ChipMemory memory, WriteCounter writeCounter) {
    extended = memory.hardware().extended();
    buffer = memory.hardware().buffer();
    dispatcher = new CommandDispatcher(new ChipSession(memory, writeCounter));
  }

  /** Returns a response APDU for any input, however malformed. */
  public byte[] process(byte[] apdu, boolean t0) {
    ChipCommand earlier = chain;
    ChipResponse waiting = pending;
    chain = null;
    pending = null;
    try {
      ChipCommand command = ChipCommand.parse(apdu, extended && !t0);
      require((command.cla() & ~CHAINED) == 0, Status.UNKNOWN_CLASS);
      require(command.data().length <= buffer, Status.WRONG_LENGTH);
      if (t0 && (command.data().length > 0 || command.expected() == 0)) {
        // T=0 has one length byte: it cannot carry Le beside data, and says "no Le" as 00.
        command = command.with(command.data(), ChipCommand.SHORT_MAX);
      }
      if (earlier != null) {
        command = join(earlier, command);
      }
      if (command.cla() == CHAINED) {
        chain = command;
        return ChipResponse.OK.encode();
      }
      return answer(command, waiting, t0).encode();
    } catch (ChipException refusal) {
      return ChipResponse.of(refusal.status).encode();
    }
  }

  private static ChipCommand join(ChipCommand earlier, ChipCommand next) {
    require(earlier.ins() == next.ins() && earlier.p1p2() == next.p1p2(), Status.CHAIN_BROKEN);
    int length = earlier.data().length + next.data().length;
    require(length < ChipCommand.EXTENDED_MAX, Status.WRONG_LENGTH);
    byte[] data = ByteBuffer.allocate(length).put(earlier.data()).put(next.data()).array();
    return next.with(data, next.expected());
  }

  private ChipResponse answer(ChipCommand command, @Nullable ChipResponse waiting, boolean t0) {
    if (command.ins() == ChipCommand.GET_RESPONSE) {
      return getResponse(command, waiting, t0);
    }
    ChipResponse reply = dispatcher.run(command);
    int length = reply.data().length;
    if (t0 && length > 0) {
      // 6Cxx has the command sent again, which would make a SELECT of the parent climb twice.
      if (command.data().length > 0 || command.ins() == ChipCommand.SELECT) {
        return deliver(reply, 0);
      }
      if (length <= ChipCommand.SHORT_MAX && length != command.expected()) {
        return ChipResponse.of(Status.WRONG_LE | (length & 0xFF));
      }
    }
    return deliver(reply, command.expected());
  }

  private ChipResponse getResponse(
      ChipCommand command, @Nullable ChipResponse waiting, boolean t0) {
    require(command.p1p2() == 0, Status.WRONG_P1_P2);
    if (waiting == null) {
      throw new ChipException(Status.CONDITIONS_NOT_MET);
    }
    if (t0 && command.expected() > waiting.data().length) {
      pending = waiting;
      return ChipResponse.of(Status.WRONG_LE | waiting.data().length);
    }
    return deliver(waiting, command.expected());
  }

  /** Sends up to {@code wanted} bytes, and keeps the rest for GET RESPONSE. */
  private ChipResponse deliver(ChipResponse reply, int wanted) {
    int limit = Math.min(wanted, buffer);
    byte[] data = reply.data();
    int rest = data.length - limit;
    if (rest <= 0) {
      return reply;
    }
    pending = new ChipResponse(Arrays.copyOfRange(data, limit, data.length), reply.status());
    return new ChipResponse(
        Arrays.copyOf(data, limit), Status.MORE_DATA | (rest > 0xFF ? 0 : rest));
  }
}
