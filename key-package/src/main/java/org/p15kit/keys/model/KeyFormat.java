package org.p15kit.keys.model;

import org.jspecify.annotations.Nullable;

/** The formats of key files. */
public enum KeyFormat {
  /** The symmetric key package of RFC 6031, bare or inside CMS. */
  RFC6031("rfc6031", true),
  /** PSKC as RFC 6030 defines it. */
  PSKC("pskc", true),
  /** The SecretContainer of the August 2006 draft of PSKC, and its close relatives. */
  PSKC_2006("pskc-2006", true),
  /** The KeyContainer of the later drafts of PSKC. */
  PSKC_DRAFT("pskc-draft", false),
  /** A table of keys, with or without a header. */
  CSV("csv", true),
  /** SafeNet's token XML. */
  SAFENET("safenet", false),
  /** SafeWord's LDIF-like export. */
  SAFEWORD("safeword", false);

  private final String text;
  private final boolean writable;

  KeyFormat(String text, boolean writable) {
    this.text = text;
    this.writable = writable;
  }

  /** Returns the format of that name in any letter case, or null if there is none. */
  public static @Nullable KeyFormat fromText(String text) {
    return EnumNames.find(values(), KeyFormat::text, text);
  }

  /** Returns the short lower-case name, such as {@code pskc-2006}. */
  public String text() {
    return text;
  }

  /** Tells whether this library writes the format, besides reading it. */
  public boolean writable() {
    return writable;
  }
}
