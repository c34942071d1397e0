package org.p15kit.sim.chip;

import static org.p15kit.sim.chip.ChipException.require;

import java.util.Arrays;

/** READ and UPDATE BINARY. */
record BinaryCommands(ChipSession session, ChipCommand command) {
  ChipResponse read() {
    require(command.data().length == 0 && command.expected() > 0, Status.WRONG_LENGTH);
    CardFile file = file();
    require(file.is(FileKind.TRANSPARENT), Status.WRONG_FILE_TYPE);
    session.requireAccess(file, FileRules.READ);
    int offset = offset(file);
    // Le=00 asks for as much as there is; any other length must fit the buffer.
    int wanted = Math.min(command.expected(), session.memory.hardware().buffer());
    require(
        wanted == command.expected() || command.expected() == ChipCommand.SHORT_MAX,
        Status.WRONG_LENGTH);
    int length = Math.min(wanted, file.content.length - offset);
    return new ChipResponse(
        Arrays.copyOfRange(file.content, offset, offset + length),
        length < wanted ? Status.END_REACHED : Status.OK);
  }

  ChipResponse update() {
    byte[] data = command.data();
    require(data.length > 0, Status.WRONG_LENGTH);
    CardFile file = file();
    require(file.is(FileKind.TRANSPARENT) || file.is(FileKind.HMAC_KEY), Status.WRONG_FILE_TYPE);
    session.requireAccess(file, FileRules.UPDATE);
    int offset = offset(file);
    if (file.is(FileKind.HMAC_KEY)) {
      // Replacing a part of a key would let it be guessed byte by byte.
      require(offset == 0, Status.WRONG_OFFSET);
      require(data.length == file.header.size(), Status.WRONG_LENGTH);
      file.replaceContent(
          session.writeCounter.write(data, Arrays.copyOf(file.content, data.length)));
    } else {
      require(data.length <= file.content.length - offset, Status.NO_MEMORY);
      byte[] old = Arrays.copyOfRange(file.content, offset, offset + data.length);
      System.arraycopy(session.writeCounter.write(data, old), 0, file.content, offset, data.length);
    }
    return ChipResponse.OK;
  }

  private CardFile file() {
    return session.elementaryFile(Math.max(0, command.p1() - 0x80));
  }

  private int offset(CardFile file) {
    int offset = command.p1() >= 0x80 ? command.p2() : command.p1p2();
    require(offset < file.header.size(), Status.WRONG_OFFSET);
    return offset;
  }
}
