package org.p15kit.pkcs15.model;

/**
 * Something that a check of a token found.
 *
 * @param kind what sort of thing it is
 * @param message what and where, in one line
 * @param repairable whether a repair fixes it
 */
public record Finding(Kind kind, String message, boolean repairable) {
  /** The sorts of findings. A later release may add more. */
  public enum Kind {
    /** A directory or an entry that cannot be read, or that hides later entries from OpenSC. */
    BAD_ENTRY,
    /** An entry that points at a file, an area or a PIN that is not there. */
    DANGLING,
    /** Two objects, or an object and free space, claim the same bytes. */
    OVERLAP,
    /** A file, an entry or a PIN that belongs to no key. */
    ORPHAN,
    /** Bytes that are neither used nor listed as free. */
    LEAK,
    /** An access condition weaker than annex B recommends, or a private key in public data. */
    ACCESS,
    /** A breach of annex C on a card that claims to follow it. */
    EID_PROFILE,
    /** Worth knowing, but no fault. */
    NOTE,
    /** Two keys, or a key and the certificate of another, have the same iD. */
    DUPLICATE_ID
  }

  /** Returns whether this is a fault rather than a note. */
  public boolean isFault() {
    return kind != Kind.NOTE;
  }
}
