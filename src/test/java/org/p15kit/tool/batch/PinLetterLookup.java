package org.p15kit.tool.batch;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.util.List;

/** Reads a PIN-letter file as an operator would. */
public final class PinLetterLookup {
  private PinLetterLookup() {}

  /** Returns the one PIN, PUK or SO PIN of this kind that the file has for a card. */
  public static char[] value(BatchSettings settings, String serial, String kind)
      throws IOException {
    List<String> values =
        Files.readAllLines(Batch.pinLetters(settings)).stream()
            .map(line -> line.split(",", -1))
            .filter(row -> row.length == 5 && row[0].equals(serial) && row[2].equals(kind))
            .map(row -> row[3])
            .toList();
    assertThat(values).as("%s of %s", kind, serial).hasSize(1);
    return values.get(0).toCharArray();
  }
}
