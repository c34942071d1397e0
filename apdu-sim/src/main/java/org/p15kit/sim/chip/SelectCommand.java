package org.p15kit.sim.chip;

import static org.p15kit.sim.chip.ChipException.require;
import static org.p15kit.sim.chip.ChipSession.found;

import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.HexFormat;

/** SELECT, and the ways of naming a file that other commands share with it. */
final class SelectCommand {
  private static final int BY_NAME = 0x04;
  private static final byte[] APPLET = {(byte) 0xF0, 'p', '1', '5', 's', 'i', 'm'};
  private static final byte[] CARD_MANAGER = HexFormat.of().parseHex("A000000151000000");

  private SelectCommand() {}

  static ChipResponse select(ChipSession session, ChipCommand command) {
    int p2 = command.p2();
    require(p2 == 0x00 || p2 == 0x04 || p2 == 0x0C, Status.WRONG_P1_P2);
    Hardware hardware = session.memory.hardware();
    boolean plain = p2 == 0x00 && (command.p1() == 0x00 || command.p1() >= BY_NAME);
    require(plain || !hardware.has(Hardware.PLAIN_SELECT), Status.WRONG_P1_P2);
    boolean byName = command.p1() == BY_NAME;
    if (byName
        && hardware.has(Hardware.OTHER_APPLET)
        && Arrays.equals(command.data(), CARD_MANAGER)) {
      session.appletSelected = false;
      session.verified.clear();
      return ChipResponse.OK;
    }
    if (byName && Arrays.equals(command.data(), APPLET)) {
      enterApplet(session);
      session.select(session.memory.mf());
      return ChipResponse.OK;
    }
    require(byName || session.appletSelected, Status.WRONG_P1_P2);
    CardFile file = find(session, command.p1(), command.data());
    if (byName) {
      enterApplet(session);
    }
    session.select(file);
    if (p2 == 0x0C || command.expected() == 0) {
      return ChipResponse.OK;
    }
    var parameters = new ByteArrayOutputStream();
    file.header.encode(parameters);
    ChipTlv.write(parameters, 0x8A, file.active ? 0x05 : 0x03, 1);
    var template = new ByteArrayOutputStream();
    ChipTlv.write(template, p2 == 0x04 ? 0x62 : 0x6F, parameters.toByteArray());
    return ChipResponse.of(template.toByteArray());
  }

  private static void enterApplet(ChipSession session) {
    session.appletSelected = true;
    if (session.memory.hardware().has(Hardware.RESELECT_LOGS_OUT)) {
      session.verified.clear();
    }
  }

  /** The file that SELECT would make current. */
  static CardFile find(ChipSession session, int p1, byte[] data) {
    return switch (p1) {
      case 0x00 -> byId(session, data.length == 0 ? FileHeader.MF : id(data));
      case 0x01, 0x02 -> {
        CardFile child = found(session.directory().children.get(id(data)));
        require(child.is(FileKind.DF) == (p1 == 0x01), Status.NO_SUCH_FILE);
        yield child;
      }
      case 0x03 -> {
        require(data.length == 0, Status.DATA_CONTRADICTS_P1_P2);
        yield found(session.directory().parent);
      }
      case BY_NAME -> byName(session.memory, data);
      case 0x08 -> byPath(found(session.memory.mf()), data);
      case 0x09 -> byPath(session.directory(), data);
      default -> throw new ChipException(Status.WRONG_P1_P2);
    };
  }

  /** Looks among the current DF's children, then at its siblings and itself, then at its parent. */
  static CardFile byId(ChipSession session, int id) {
    if (id == FileHeader.MF) {
      return found(session.memory.mf());
    }
    CardFile df = session.directory();
    CardFile file = df.children.get(id);
    if (file != null) {
      return file;
    }
    CardFile parent = found(df.parent);
    return found(parent.children.getOrDefault(id, parent.header.id() == id ? parent : null));
  }

  private static int id(byte[] data) {
    require(data.length == 2, Status.DATA_CONTRADICTS_P1_P2);
    return ChipTlv.number(data, 0, 2);
  }

  private static CardFile byName(ChipMemory memory, byte[] start) {
    require(start.length >= 1 && start.length <= 16, Status.DATA_CONTRADICTS_P1_P2);
    CardFile partial = null;
    for (CardFile file : memory.files()) {
      int difference = Arrays.mismatch(file.header.name(), start);
      if (difference < 0) {
        return file;
      }
      if (difference == start.length && partial == null) {
        partial = file;
      }
    }
    return found(partial);
  }

  private static CardFile byPath(CardFile start, byte[] path) {
    require(path.length > 0 && path.length % 2 == 0, Status.DATA_CONTRADICTS_P1_P2);
    CardFile file = start;
    for (int at = 0; at < path.length; at += 2) {
      file = found(file.children.get(ChipTlv.number(path, at, 2)));
    }
    return file;
  }
}
