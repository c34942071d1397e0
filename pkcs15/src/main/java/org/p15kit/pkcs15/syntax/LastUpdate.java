package org.p15kit.pkcs15.syntax;

import org.p15kit.ber.Encodable;

/** When a token was last changed: the time itself, or where it is kept. */
public sealed interface LastUpdate extends Encodable permits GeneralizedTime, ReferencedValue {}
