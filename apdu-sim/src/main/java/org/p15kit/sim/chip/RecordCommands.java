package org.p15kit.sim.chip;

import static org.p15kit.sim.chip.ChipException.require;

import java.util.Arrays;

/** READ, UPDATE and APPEND RECORD. Records are named by number. */
record RecordCommands(ChipSession session, ChipCommand command) {
  private static final int BY_NUMBER = 4;

  ChipResponse read() {
    int expected = command.expected();
    require(command.data().length == 0 && expected > 0, Status.WRONG_LENGTH);
    CardFile file = file(BY_NUMBER, FileRules.READ);
    byte[] record = file.records.get(index(file));
    if (expected == ChipCommand.SHORT_MAX || expected == ChipCommand.EXTENDED_MAX) {
      return ChipResponse.of(record.clone());
    }
    return new ChipResponse(
        Arrays.copyOf(record, Math.min(expected, record.length)),
        record.length < expected ? Status.END_REACHED : Status.OK);
  }

  ChipResponse update() {
    CardFile file = file(BY_NUMBER, FileRules.UPDATE);
    int index = index(file);
    file.requireRoom(index, command.data());
    session.writeCounter.write(command.data().length);
    Arrays.fill(file.records.set(index, command.data()), (byte) 0);
    return ChipResponse.OK;
  }

  ChipResponse append() {
    require(command.p1() == 0, Status.WRONG_P1_P2);
    CardFile file = file(0, FileRules.APPEND);
    file.requireRoom(file.records.size(), command.data());
    session.writeCounter.write(command.data().length);
    file.records.add(command.data());
    return ChipResponse.OK;
  }

  private CardFile file(int addressing, int mode) {
    require((command.p2() & 7) == addressing, Status.WRONG_P1_P2);
    CardFile file = session.elementaryFile(command.p2() >> 3);
    require(file.header.kind().hasRecords(), Status.WRONG_FILE_TYPE);
    session.requireAccess(file, mode);
    return file;
  }

  private int index(CardFile file) {
    require(command.p1() >= 1 && command.p1() <= file.records.size(), Status.NO_SUCH_RECORD);
    return command.p1() - 1;
  }
}
