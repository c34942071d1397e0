package org.p15kit.keys.server;

import java.io.IOException;
import java.io.OutputStream;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.format.FormatWriter;
import org.p15kit.keys.format.Losses;
import org.p15kit.keys.model.KeyFormat;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.Protection;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.xml.pskc.write.ContainerWriters;

/** What one server imports. An instance serves one file, and remembers the names in it. */
interface ServerFormat {
  /** Returns why the server cannot open such a file, or null. The text follows its name. */
  default @Nullable String protectionProblem(Protection protection) {
    return null;
  }

  /**
   * Returns the key as it is to be written. Refuses one that the server would lose, or whose codes
   * it would reject.
   */
  SymmetricKey adapt(ServerKey key) throws KeyPackageException;

  /** Starts the file for the adapted keys. */
  default FormatWriter open(OutputStream out, Protection protection, Losses losses)
      throws IOException {
    return ContainerWriters.open(KeyFormat.PSKC, out, protection, losses);
  }
}
