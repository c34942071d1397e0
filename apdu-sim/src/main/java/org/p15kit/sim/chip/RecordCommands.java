package org.p15kit.sim.chip;

import static org.p15kit.sim.chip.ChipException.require;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;

/** READ, UPDATE and APPEND RECORD. Records are named by number. */
record RecordCommands(ChipSession session, ChipCommand command) {
  private static final int BY_NUMBER = 4;
  private static final int UP_TO_LAST = 5;

  ChipResponse read() {
    int expected = command.expected();
    require(command.data().length == 0 && expected > 0, Status.WRONG_LENGTH);
    boolean toLast = (command.p2() & 7) == UP_TO_LAST;
    CardFile file = file(toLast ? UP_TO_LAST : BY_NUMBER, FileRules.READ);
    int index = index(file);
    ByteArrayOutputStream read = new ByteArrayOutputStream();
    file.records.subList(index, toLast ? file.records.size() : index + 1).forEach(read::writeBytes);
    byte[] record = read.toByteArray();
    if (expected == ChipCommand.SHORT_MAX || expected == ChipCommand.EXTENDED_MAX) {
      return ChipResponse.of(record);
    }
    return new ChipResponse(
        Arrays.copyOf(record, Math.min(expected, record.length)),
        record.length < expected ? Status.END_REACHED : Status.OK);
  }

  ChipResponse update() {
    CardFile file = file(BY_NUMBER, FileRules.UPDATE);
    int index = index(file);
    file.requireRoom(index, command.data());
    byte[] stored = session.writeCounter.write(command.data(), file.records.get(index));
    Arrays.fill(file.records.set(index, stored), (byte) 0);
    return ChipResponse.OK;
  }

  ChipResponse append() {
    require(command.p1() == 0, Status.WRONG_P1_P2);
    CardFile file = file(0, FileRules.APPEND);
    file.requireRoom(file.records.size(), command.data());
    byte[] old = new byte[file.is(FileKind.FIXED_RECORDS) ? command.data().length : 0];
    byte[] stored = session.writeCounter.write(command.data(), old);
    if (stored.length > 0) {
      file.records.add(stored);
    }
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
