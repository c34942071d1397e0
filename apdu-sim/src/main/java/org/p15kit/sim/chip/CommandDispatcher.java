package org.p15kit.sim.chip;

import static org.p15kit.sim.chip.ChipException.require;

import java.nio.ByteBuffer;
import java.util.Set;

/** Passes each complete command to the handler of its instruction. One lasts until a reset. */
final class CommandDispatcher {
  private final ChipSession session;
  private final MacCommands mac = new MacCommands();

  CommandDispatcher(ChipSession session) {
    this.session = session;
  }

  ChipResponse run(ChipCommand command) {
    require(
        session.appletSelected || command.ins() == ChipCommand.SELECT, Status.UNKNOWN_INSTRUCTION);
    return switch (command.ins()) {
      case 0x20 -> new PinCommands(session, command).verify();
      case 0x22 -> mac.setEnvironment(session, command);
      case 0x24 -> new PinCommands(session, command).change();
      case 0x2A -> mac.compute(session, command);
      case 0x2C -> new PinCommands(session, command).unblock();
      case 0x44 -> new FileCommands(session, command).activate();
      case ChipCommand.SELECT -> SelectCommand.select(session, command);
      case 0xB0 -> new BinaryCommands(session, command).read();
      case 0xB2 -> new RecordCommands(session, command).read();
      case 0xCA -> getData(command);
      case 0xD6 -> new BinaryCommands(session, command).update();
      case 0xDC -> new RecordCommands(session, command).update();
      case 0xE0 -> new FileCommands(session, command).create();
      case 0xE2 -> new RecordCommands(session, command).append();
      case 0xE4 -> new FileCommands(session, command).delete();
      default -> throw new ChipException(Status.UNKNOWN_INSTRUCTION);
    };
  }

  private ChipResponse getData(ChipCommand command) {
    require(command.data().length == 0, Status.WRONG_LENGTH);
    return switch (command.p1p2()) {
      case 0x0101 -> cardInfo();
      case 0x0102 -> childIds();
      default -> throw new ChipException(Status.NO_SUCH_REFERENCE);
    };
  }

  private ChipResponse cardInfo() {
    Hardware hardware = session.memory.hardware();
    ByteBuffer info = ByteBuffer.allocate(13).putLong(hardware.chipId());
    return ChipResponse.of(
        info.putInt(session.memory.free()).put((byte) (hardware.hmac() ? 1 : 0)).array());
  }

  private ChipResponse childIds() {
    Set<Integer> ids = session.directory().children.keySet();
    ByteBuffer list = ByteBuffer.allocate(2 * ids.size());
    ids.forEach(id -> list.putShort(id.shortValue()));
    return ChipResponse.of(list.array());
  }
}
