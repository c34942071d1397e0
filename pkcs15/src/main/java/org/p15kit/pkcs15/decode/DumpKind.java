package org.p15kit.pkcs15.decode;

/** The kinds of file that can be decoded: those of PKCS #15, by its names, and a soft token. */
public enum DumpKind {
  DIR,
  ODF,
  TOKENINFO,
  AODF,
  PRKDF,
  PUKDF,
  SKDF,
  CDF,
  DODF,
  UNUSEDSPACE,
  SOFTTOKEN
}
