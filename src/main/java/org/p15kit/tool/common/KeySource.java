package org.p15kit.tool.common;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;
import org.p15kit.keys.KeyPackages;
import org.p15kit.keys.model.Credentials;
import org.p15kit.keys.model.Progress;
import org.p15kit.keys.model.SymmetricKey;

/** The keys from which an output is made. For a list, use {@code keys::forEach}. */
public interface KeySource {
  /** Passes each key to a visitor, which must neither keep nor wipe it. */
  void forEach(Consumer<SymmetricKey> visitor) throws IOException;

  /** Returns the keys of a file. A pipe gives none, since its keys can be read only once. */
  static KeySource of(Path file, Credentials credentials) {
    return visitor -> {
      if (Files.isRegularFile(file)) {
        KeyPackages.stream(
            file,
            credentials,
            key -> {
              visitor.accept(key);
              key.wipe();
            },
            Progress.NONE);
      }
    };
  }
}
