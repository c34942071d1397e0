package org.p15kit.sim.chip;

import static org.p15kit.sim.chip.ChipException.require;

import java.util.HashSet;
import java.util.Set;

/** CREATE, ACTIVATE and DELETE FILE of ISO 7816-9. */
record FileCommands(ChipSession session, ChipCommand command) {
  ChipResponse create() {
    require(command.p1p2() == 0, Status.WRONG_P1_P2);
    TlvTemplate fcp = new TlvTemplate(command.data()).nested(0x62);
    FileHeader header = FileHeader.parse(fcp);
    CardFile parent = null;
    if (header.id() != FileHeader.MF && session.memory.mf() != null) {
      parent = session.directory();
      session.requireAccess(
          parent, header.kind() == FileKind.DF ? FileRules.CREATE_DF : FileRules.CREATE_EF);
      if (!fcp.has(0x88)) {
        header = withImplicitShortId(header, parent);
      }
    }
    CardFile file = new CardFile(header, parent);
    if (file.is(FileKind.PIN)) {
      file.content = fcp.nested(0xA5).bytes(0x83, 1, PinParameters.MAX_LENGTH);
    }
    session.memory.requireCanAdd(file);
    session.writeCounter.write();
    session.writeCounter.spoilIfTorn(file.content);
    session.memory.add(file);
    session.select(file);
    return ChipResponse.OK;
  }

  /** Without tag 88, ISO 7816-4 takes the short id from the low five bits of the file id. */
  private static FileHeader withImplicitShortId(FileHeader header, CardFile parent) {
    int shortId = header.id() & 0x1F;
    boolean working = header.kind() == FileKind.TRANSPARENT || header.kind().hasRecords();
    boolean free = shortId <= 30 && parent.childByShortId(shortId) == null;
    return working && free ? header.withShortId(shortId) : header;
  }

  ChipResponse activate() {
    CardFile file = target();
    session.requireAccess(file, FileRules.ACTIVATE);
    session.writeCounter.write();
    file.subtree().forEach(each -> each.active = true);
    return ChipResponse.OK;
  }

  ChipResponse delete() {
    CardFile file = target();
    if (file.active && file.parent != null && !file.header.rules().covers(FileRules.DELETE_SELF)) {
      require(file.parent.active, Status.ACCESS_DENIED);
      session.requireAccess(file.parent, FileRules.DELETE_CHILD);
    } else {
      session.requireAccess(file, FileRules.DELETE_SELF);
    }
    require(!file.is(FileKind.PIN) || !isReferenced(file), Status.CONDITIONS_NOT_MET);
    session.writeCounter.write();
    session.memory.delete(file);
    session.verified.remove(file);
    session.select(file.parent);
    return ChipResponse.OK;
  }

  /** A PIN in use cannot be deleted, or anyone could recreate it with a known value. */
  private static boolean isReferenced(CardFile pin) {
    for (CardFile file : pin.directory().subtree()) {
      Set<Integer> references = new HashSet<>(file.header.rules().pins());
      references.add(file.header.pin().pukReference());
      for (int reference : references) {
        if (!file.equals(pin) && pin.equals(file.findPin(reference))) {
          return true;
        }
      }
    }
    return false;
  }

  private CardFile target() {
    require(command.p2() == 0, Status.WRONG_P1_P2);
    return command.p1() == 0 && command.data().length == 0
        ? session.current()
        : SelectCommand.find(session, command.p1(), command.data());
  }
}
