package org.p15kit.keys.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Locale;
import org.bouncycastle.crypto.macs.SipHash;
import org.bouncycastle.crypto.params.KeyParameter;

/**
 * A set of the names that a file has used. It keeps 64-bit hashes, so that a million keys still
 * stream in little memory. Letter case is ignored, as it is by LDAP and MySQL.
 */
final class SeenNames {
  private final SipHash sipHash = new SipHash();
  private long[] slots = new long[64];
  private int size;

  SeenNames() {
    sipHash.init(new KeyParameter(new byte[16]));
  }

  /** Adds a name, and tells whether it is new. */
  boolean add(String name) {
    byte[] bytes = name.toLowerCase(Locale.ROOT).getBytes(UTF_8);
    sipHash.update(bytes, 0, bytes.length);
    if (!insert(slots, sipHash.doFinal() | 1)) {
      return false;
    } else if (++size > slots.length / 4 * 3) {
      long[] larger = new long[2 * slots.length];
      for (long hash : slots) {
        if (hash != 0) {
          insert(larger, hash);
        }
      }
      slots = larger;
    }
    return true;
  }

  private static boolean insert(long[] table, long hash) {
    int index = (int) (hash >>> 32) & (table.length - 1);
    while (table[index] != 0 && table[index] != hash) {
      index = (index + 1) & (table.length - 1);
    }
    boolean isNew = table[index] == 0;
    table[index] = hash;
    return isNew;
  }
}
