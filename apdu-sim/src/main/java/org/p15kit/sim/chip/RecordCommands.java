package org.p15kit.sim.chip;

import static org.p15kit.sim.chip.ChipException.require;

import java.util.Arrays;

/** READ, UPDATE and APPEND RECORD. Records are named by number. */
final class RecordCommands {
  private static final int BY_NUMBER = 4;

  private RecordCommands() {}

  static ChipResponse read(ChipSession session, ChipCommand command) {
    int expected = command.expected();
    require(command.data().length == 0 && expected > 0, Status.WRONG_LENGTH);
    CardFile file = file(session, command, BY_NUMBER, FileRules.READ);
    byte[] record = file.records.get(index(command, file));
    if (expected == ChipCommand.SHORT_MAX || expected == ChipCommand.EXTENDED_MAX) {
      return ChipResponse.of(record.clone());
    }
    return new ChipResponse(
        Arrays.copyOf(record, Math.min(expected, record.length)),
        record.length < expected ? Status.END_REACHED : Status.OK);
  }

  static ChipResponse update(ChipSession session, ChipCommand command) {
    CardFile file = file(session, command, BY_NUMBER, FileRules.UPDATE);
    int index = index(command, file);
    file.requireRoom(index, command.data());
    session.writeCounter.write(command.data().length);
    Arrays.fill(file.records.set(index, command.data()), (byte) 0);
    return ChipResponse.OK;
  }

  static ChipResponse append(ChipSession session, ChipCommand command) {
    require(command.p1() == 0, Status.WRONG_P1_P2);
    CardFile file = file(session, command, 0, FileRules.APPEND);
    file.requireRoom(file.records.size(), command.data());
    session.writeCounter.write(command.data().length);
    file.records.add(command.data());
    return ChipResponse.OK;
  }

  private static CardFile file(ChipSession session, ChipCommand command, int addressing, int mode) {
    require((command.p2() & 7) == addressing, Status.WRONG_P1_P2);
    CardFile file = session.elementaryFile(command.p2() >> 3);
    require(file.header.kind().hasRecords(), Status.WRONG_FILE_TYPE);
    session.requireAccess(file, mode);
    return file;
  }

  private static int index(ChipCommand command, CardFile file) {
    require(command.p1() >= 1 && command.p1() <= file.records.size(), Status.NO_SUCH_RECORD);
    return command.p1() - 1;
  }
}
