package org.p15kit.keys.io;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The files that no output replaces, whatever the options. Damaged ones are recognised too. */
public enum Irreplaceable {
  LEDGER("a ledger or another SQLite database", "SQLite format 3\\x00"),
  JOURNAL(
      "a ledger's journal", "\\xD9\\xD5\\x05\\xF9\\x20\\xA1\\x63\\xD7|\\x37\\x7F\\x06[\\x82\\x83]"),
  /** A spreadsheet may have saved them again, with quotes or another separator. */
  PIN_LETTERS("a file of PIN letters", "(?i)(sep=.\\s+)?\"?card serial\"?[,;\\t]\"?letter\\b"),
  CARD_IMAGE("a simulated card's image", "p15sim\\x00"),
  /** CMS with the content type of a PKCS15Token, or a bare one: version 0, then its two lists. */
  SOFT_TOKEN(
      "a soft token",
      "\\x30.*\\x06\\x0A\\x2A\\x86\\x48\\x86\\xF7\\x0D\\x01\\x0F\\x03\\x01"
          + "|\\x30L\\x02\\x01\\x00(\\xA0L\\x30|\\x30L[\\xA0-\\xA8])"
              .replace("L", "([\\x00-\\x80]|\\x81.|\\x82..|\\x83...)"));

  /** The names of a file's journals and lock files, with * for the file's own name. */
  private static final List<String> COMPANIONS =
      List.of("*-journal", "*-wal", "*-shm", "*.lock", ".*.lock", "*.p15sim-draft");

  private final String description;
  private final String start;

  Irreplaceable(String description, String start) {
    this.description = description;
    this.start = start;
  }

  /** Returns words such as "a soft token". */
  public String description() {
    return description;
  }

  /** Returns what a file is, or null if it is none of these, is missing or cannot be read. */
  public static @Nullable Irreplaceable of(Path file) throws IOException {
    if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
      return null;
    }
    try (FileHead head = new FileHead(file)) {
      return Arrays.stream(values()).filter(k -> head.startsWith(k.start)).findFirst().orElse(null);
    }
  }

  /** Returns the journals and lock files that a file may have, whether or not they exist. */
  public static List<Path> companionsOf(Path file) {
    String name = String.valueOf(file.getFileName());
    return COMPANIONS.stream().map(form -> file.resolveSibling(form.replace("*", name))).toList();
  }

  /** Returns the irreplaceable file whose journal or lock file has this name, if there is one. */
  public static @Nullable Path ownerOf(Path companion) throws IOException {
    String name = String.valueOf(companion.getFileName());
    for (String form : COMPANIONS) {
      int prefix = form.indexOf('*');
      int end = name.length() - (form.length() - prefix - 1);
      if (end > prefix && name.equals(form.replace("*", name.substring(prefix, end)))) {
        Path owner = companion.resolveSibling(name.substring(prefix, end));
        if (of(owner) != null) {
          return owner;
        }
      }
    }
    return null;
  }
}
