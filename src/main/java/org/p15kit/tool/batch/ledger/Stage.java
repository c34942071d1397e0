package org.p15kit.tool.batch.ledger;

/** The progress of a reservation. The names are stored. */
public enum Stage {
  /** The keys are set aside for a card, which may have been initialised but holds none of them. */
  RESERVED,
  /** The card may hold any of the keys. If a batch began it, it has its mark. */
  WRITING,
  /** The keys were read back from the card. */
  ISSUED,
  /** The keys were issued, and then erased or replaced. It is stored as a flag beside ISSUED. */
  ERASED,
  /** The operator cancelled the reservation, so that another card may get the keys. */
  VOID
}
