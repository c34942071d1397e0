package org.p15kit.pkcs15.syntax;

/** A value that can be written. */
public interface Encodable extends org.p15kit.ber.Encodable {}
