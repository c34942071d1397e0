package org.p15kit.pkcs15.backend;

import org.p15kit.keys.model.SymmetricKey;

/**
 * What is kept beside a key.
 *
 * @param attributes those of its package, with the present counter and without the secret
 * @param uses how often it has been used, as far as that was counted
 */
public record KeyRecord(SymmetricKey attributes, long uses) {}
