package org.p15kit.keys.server;

import java.io.IOException;
import java.io.OutputStream;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.format.FormatWriter;
import org.p15kit.keys.format.Losses;
import org.p15kit.keys.model.KeyFormat;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.Protection;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.xml.XmlKeyFiles;

/** What one server imports. An instance serves one file, and remembers the names in it. */
interface ServerFormat {
  /** Returns why the server cannot open a file so encrypted, worded to follow its name, or null. */
  default @Nullable String objection(Protection protection) {
    return null;
  }

  /** Tells whether the server keeps keys by user, and so takes none without one. */
  default boolean needsUser() {
    return false;
  }

  /** Returns the optional attributes that need no note, because the file holds them. */
  Set<Attribute> keptAttributes();

  /**
   * Returns the key as it is to be written, unless the server would lose it or reject its codes.
   */
  SymmetricKey adapt(ServerKey key) throws KeyPackageException;

  /** Starts the file for the adapted keys. */
  default FormatWriter open(OutputStream out, Protection protection, Losses losses)
      throws IOException {
    return XmlKeyFiles.writer(KeyFormat.PSKC, out, protection, losses);
  }
}
