package org.p15kit.tool.batch.ledger;

import org.jspecify.annotations.Nullable;

/**
 * What identifies a card.
 *
 * @param serial the serial that it has, or is about to get
 * @param chip its chip's id, where it has one
 * @param mark the random number that was written to this card alone, before any key
 */
public record CardId(String serial, @Nullable String chip, @Nullable String mark) {}
