package org.p15kit.tool.common;

/** What is written to a file, which decides what the file may hold beforehand. */
public enum OutputKind {
  TRACE,
  REPORT,
  /** The value of a card's object, which may be any bytes. */
  OBJECT,
  /** A key file made from another one, by a conversion or an export. */
  KEY_COPY,
  /** A file of fresh keys, of which it is the only copy. */
  NEW_KEYS,
  LEDGER,
  PIN_LETTERS,
  /** A simulated card's image or a soft token. */
  CARD;

  /** False for a file that is opened and changed by code that first checks its format. */
  boolean replacesFile() {
    return this != LEDGER && this != PIN_LETTERS && this != CARD;
  }

  /** A trace or a report never needs to replace a key file, and is recognised by its first line. */
  boolean isForceable() {
    return this != TRACE && this != REPORT;
  }
}
