package org.p15kit.tool.common;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import org.p15kit.keys.crypto.Primitives;
import org.p15kit.keys.io.FileHead;
import org.p15kit.keys.model.Credentials;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.Protection;
import org.p15kit.keys.model.Secret;
import org.p15kit.keys.model.SymmetricKey;

/** Tells whether a key file holds nothing but keys that another source has too. */
final class KeyComparison {
  private KeyComparison() {}

  /** The file is opened with the protection of the output that is to replace it. */
  static boolean isCopy(Path file, Protection protection, KeySource source) throws IOException {
    ServerFile server;
    try (FileHead head = new FileHead(file)) {
      server = ServerFile.of(head);
    }
    Set<Long> onlyInFile = new HashSet<>();
    if (server != null) {
      if (!server.forEachSecret(file, secret -> onlyInFile.add(digestAndWipe(secret)))) {
        return false;
      }
    } else {
      Credentials credentials =
          Credentials.none()
              .withPassword(protection.password())
              .withTransportKey(protection.transportKey());
      try {
        KeySource.of(file, credentials).forEach(key -> onlyInFile.add(digest(key)));
      } catch (KeyPackageException cannotLookInside) {
        return false;
      }
    }
    source.forEach(key -> onlyInFile.remove(digest(key)));
    return onlyInFile.isEmpty();
  }

  private static long digest(SymmetricKey key) {
    Secret secret = key.secret();
    return digestAndWipe(secret == null ? new byte[0] : secret.bytes());
  }

  private static long digestAndWipe(byte[] secret) {
    byte[] digest = Primitives.sha256().digest(secret);
    Arrays.fill(secret, (byte) 0);
    return ByteBuffer.wrap(digest).getLong();
  }
}
