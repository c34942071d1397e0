package org.p15kit.sim;

import org.p15kit.sim.chip.Hardware;

/**
 * A way in which some real cards or platforms are less forgiving than the simulator is by default.
 * A later release may add more.
 */
public enum Strictness {
  /** SELECT takes only P2=00, and no P1 of 01 to 03. Other forms get 6A86, as on a MyEID. */
  PLAIN_SELECT(Hardware.PLAIN_SELECT),

  /**
   * After a reset the card manager is selected, and refuses every command until the simulator's
   * applet or one of its DFs is selected by name. Selecting the card manager ends every login.
   */
  OTHER_APPLET(Hardware.OTHER_APPLET),

  /** Every SELECT by name that succeeds ends every login, as on a Java Card. */
  RESELECT_LOGS_OUT(Hardware.RESELECT_LOGS_OUT),

  /** A command or response carries at most 128 data bytes, which Java Card guarantees. */
  SMALL_BUFFERS(Hardware.SMALL_BUFFERS),

  /**
   * The card is reset when a transaction sends nothing for 5 seconds, as on Windows. {@link
   * Faults#idle} lets that time pass at once. A card behind vpcd cannot see transactions.
   */
  IDLE_RESET(Hardware.IDLE_RESET);

  final int bit;

  Strictness(int bit) {
    this.bit = bit;
  }
}
