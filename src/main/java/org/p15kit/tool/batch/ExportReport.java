package org.p15kit.tool.batch;

import java.util.List;

/**
 * What went into the validation server's file.
 *
 * @param keyCount its keys; with none, no file was written
 * @param repeatedKeys those of them that other runs issued, so that the server may have them
 * @param warnings what the file or the server does not get
 */
public record ExportReport(long keyCount, long repeatedKeys, List<String> warnings) {
  /** The risk of uploading keys that the server already has. */
  public static final String DANGER_OF_REPEATING =
      "Uploading a live token's key again resets its counter on the server, so that used codes"
          + " work again, and brings back a token that was disabled or deleted.";

  public ExportReport {
    warnings = List.copyOf(warnings);
  }

  public String repeatWarning() {
    return "The export repeats %d %s of earlier runs. %s"
        .formatted(repeatedKeys, repeatedKeys == 1 ? "key" : "keys", DANGER_OF_REPEATING);
  }
}
