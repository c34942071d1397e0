package org.p15kit.pkcs15.decode;

/** The kinds of file that can be decoded. */
public enum DumpKind {
  /** EF(DIR), the card's applications. */
  DIR,
  /** The object directory file. */
  ODF,
  /** EF(TokenInfo). */
  TOKENINFO,
  /** Authentication objects. */
  AODF,
  /** Private keys. */
  PRKDF,
  /** Public keys. */
  PUKDF,
  /** Secret keys. */
  SKDF,
  /** Certificates. */
  CDF,
  /** Data objects. */
  DODF,
  /** EF(UnusedSpace). */
  UNUSEDSPACE,
  /** A whole software token. */
  SOFTTOKEN
}
