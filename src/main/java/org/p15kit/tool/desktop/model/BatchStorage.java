package org.p15kit.tool.desktop.model;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.p15kit.tool.batch.BatchSettings;

/**
 * Where the window keeps its ledger, PIN letters and reports.
 *
 * @param sharedLedger a PostgreSQL URL, or empty for a ledger in the folder
 */
public record BatchStorage(Path folder, String sharedLedger) {
  private static final String FOLDER = "folder";
  private static final String LEDGER = "ledger";

  /** Returns the last choice. All key files share the ledger, so a repeated key is noticed. */
  public static BatchStorage recall(Map<String, String> remembered) {
    String usual = Path.of(System.getProperty("user.home"), "p15kit").toString();
    return new BatchStorage(
        Path.of(remembered.getOrDefault(FOLDER, usual)), remembered.getOrDefault(LEDGER, ""));
  }

  /** Saves the choice without the password. With another ledger, keys could be issued twice. */
  public void remember(Map<String, String> remembered) {
    remembered.put(FOLDER, folder.toString());
    remembered.put(LEDGER, sharedLedger.replaceAll("(?i)(?<=[?&])\\w*password=[^&]*&?", ""));
  }

  /** Tells whether a batch has used this ledger or folder. It reads the disk. */
  public boolean isInUse() {
    return !sharedLedger.isEmpty() || Files.exists(localLedger()) || Files.exists(letters(folder));
  }

  public BatchSettings settings() {
    return BatchSettings.withLedger(
            sharedLedger.isEmpty() ? localLedger().toString() : sharedLedger)
        .pinLetters(letters(folder));
  }

  public static Path letters(Path folder) {
    return folder.resolve("pin-letters.csv");
  }

  /** Leaves out the URL, which may hold a password. */
  @Override
  public String toString() {
    return folder.toString();
  }

  private Path localLedger() {
    return folder.resolve("ledger.db");
  }
}
