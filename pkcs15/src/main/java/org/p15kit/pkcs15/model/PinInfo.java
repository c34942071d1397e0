package org.p15kit.pkcs15.model;

import org.jspecify.annotations.Nullable;

/**
 * A PIN as the token describes it.
 *
 * @param id its authId, in hex
 * @param label its label
 * @param role what it is for
 * @param numeric whether it consists of digits alone
 * @param minLength the fewest characters of a new value
 * @param maxLength the most characters, if the token states a limit
 */
public record PinInfo(
    String id,
    @Nullable String label,
    PinRole role,
    boolean numeric,
    int minLength,
    @Nullable Integer maxLength) {}
