package org.p15kit.tool.batch.ledger;

/**
 * The reference to the PIN, PUK and SO PIN that were generated for a card.
 *
 * @param id a random name for its rows in a station's PIN-letter file
 * @param holdsPin whether the user PIN is among them, rather than given
 */
public record PinLetter(String id, boolean holdsPin) {}
