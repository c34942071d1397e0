package org.p15kit.sim.chip;

/** Ends a command with a status word. It never leaves this package. */
final class ChipException extends RuntimeException {
  final int status;

  ChipException(int status) {
    super(null, null, false, false);
    this.status = status;
  }

  static void require(boolean condition, int status) {
    if (!condition) {
      throw new ChipException(status);
    }
  }
}
