package org.p15kit.tool.common;

/** How a command ended. Scripts rely on these numbers. */
public enum ExitCode {
  DONE(0, "Done"),
  FAULTS(1, "check found faults"),
  USAGE(2, "Wrong use of the command"),
  INPUT(3, "The input is unreadable, fails its MAC or signature, or is refused by policy"),
  PIN(4, "Wrong or blocked PIN"),
  CARD(5, "No library, service, reader or card; card removed or unreadable"),
  NO_ROOM(6, "No room on the card"),
  INTERNAL(70, "A fault in p15kit itself, or too little memory"),
  CLOSED_PIPE(141, "The program that read the output has ended");

  public final int number;
  public final String meaning;

  ExitCode(int number, String meaning) {
    this.number = number;
    this.meaning = meaning;
  }
}
