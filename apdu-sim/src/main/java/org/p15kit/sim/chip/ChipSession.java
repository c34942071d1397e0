package org.p15kit.sim.chip;

import static org.p15kit.sim.chip.ChipException.require;

import java.util.HashSet;
import java.util.Set;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/** The state that a reset clears: the selected applet, the current file and verified PINs. */
final class ChipSession {
  final ChipMemory memory;
  final WriteCounter writeCounter;
  final Set<CardFile> verified = new HashSet<>();
  boolean appletSelected;
  private @Nullable CardFile current;

  ChipSession(ChipMemory memory, WriteCounter writeCounter) {
    this.memory = memory;
    this.writeCounter = writeCounter;
    current = memory.mf();
    appletSelected = !memory.hardware().has(Hardware.OTHER_APPLET);
  }

  /** Makes a file current. A local PIN is logged out when its DF is left. */
  void select(@Nullable CardFile file) {
    current = file;
    verified.removeIf(pin -> file == null || !file.isWithin(pin.parent));
  }

  CardFile current() {
    return found(current);
  }

  CardFile directory() {
    return current().directory();
  }

  /** The EF with this short id, which becomes current, or for 0 the current EF. */
  CardFile elementaryFile(int shortId) {
    require(shortId <= 30, Status.WRONG_P1_P2);
    if (shortId != 0) {
      select(found(directory().childByShortId(shortId)));
    }
    require(current != null && !current.is(FileKind.DF), Status.NO_CURRENT_EF);
    return current();
  }

  void requireAccess(CardFile file, int mode) {
    if (!file.active) {
      return;
    }
    IntPredicate isVerified = reference -> verified.contains(file.findPin(reference));
    require(file.header.rules().allows(mode, isVerified), Status.ACCESS_DENIED);
  }

  static CardFile found(@Nullable CardFile file) {
    if (file == null) {
      throw new ChipException(Status.NO_SUCH_FILE);
    }
    return file;
  }
}
