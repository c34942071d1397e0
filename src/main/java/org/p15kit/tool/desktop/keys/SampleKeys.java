package org.p15kit.tool.desktop.keys;

import java.util.ArrayList;
import java.util.List;
import org.p15kit.keys.attributes.KeyConventions;
import org.p15kit.keys.crypto.Randoms;
import org.p15kit.keys.model.Algorithm;
import org.p15kit.keys.model.Device;
import org.p15kit.keys.model.Progress;
import org.p15kit.keys.model.ResponseFormat;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.spool.KeySpool;
import org.p15kit.tool.desktop.model.OpenKeyFile;

/** Fresh keys for someone who has no key file yet. */
final class SampleKeys {
  private static final int DEVICES = 12;
  private static final int SECRET_BYTES = 20;

  private SampleKeys() {}

  static OpenKeyFile generate() {
    // Serials differ from one set to the next, so that two sets are never taken for each other.
    int first = 100 * Integer.parseInt(new String(Randoms.pin(6))) + 1;
    List<SymmetricKey> keys = new ArrayList<>();
    for (int serial = first; serial < first + DEVICES; serial++) {
      keys.add(key(serial, "T", Algorithm.TOTP, "Office sign-in").timeInterval(30L).build());
      keys.add(key(serial, "H", Algorithm.HOTP, "Remote access").counter(0L).build());
    }
    KeySpool spool = KeySpool.of(keys);
    keys.forEach(SymmetricKey::wipe);
    return new OpenKeyFile(null, spool, null, Progress.NONE);
  }

  private static SymmetricKey.Builder key(int serial, String suffix, Algorithm kind, String name) {
    return SymmetricKey.builder()
        .id(serial + "-" + suffix)
        .device(Device.builder().manufacturer("p15kit").serial(Integer.toString(serial)).build())
        .algorithmName(kind.uri())
        .friendlyName(name)
        .responseFormat(ResponseFormat.decimal(6))
        .secret(KeyConventions.take(Randoms.bytes(SECRET_BYTES)));
  }
}
