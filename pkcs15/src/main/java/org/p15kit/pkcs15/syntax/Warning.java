package org.p15kit.pkcs15.syntax;

import java.util.Collection;
import java.util.List;

/** Something to report about the files of a token. */
public record Warning(Kind kind, String text) {
  /** Whether anything was lost. */
  public enum Kind {
    /** The content departs from the standard, or cannot be verified, but was understood. */
    NOTE,
    /** Bytes were passed over that belong to no entry any more, or not yet. */
    REMAINS,
    /** An entry could not be decoded, so its object is missing. */
    UNREADABLE_ENTRY
  }

  /** What a torn write leaves of an entry. */
  public static final Warning REMAINS =
      new Warning(Kind.REMAINS, "partly erased or partly written");

  public static Warning note(String text) {
    return new Warning(Kind.NOTE, text);
  }

  public static List<String> texts(Collection<Warning> warnings) {
    return warnings.stream().map(Warning::text).toList();
  }

  /** Returns this warning with the name of its file or record in front. */
  public Warning in(String place) {
    return new Warning(kind, place + ": " + text);
  }
}
