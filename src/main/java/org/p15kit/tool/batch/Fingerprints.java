package org.p15kit.tool.batch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.security.GeneralSecurityException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.Algorithm;
import org.p15kit.keys.model.Secret;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.otp.Hash;
import org.p15kit.pkcs15.selection.KeySelection;
import org.p15kit.tool.batch.ledger.Ledger;
import org.p15kit.tool.common.Digests;

/**
 * The names under which a ledger knows keys. They are stored, so they must never change.
 *
 * <p>A fingerprint is a salted HMAC of the secret, cut to half the secret's length: someone who
 * tried every value of a short key would still be left with billions that fit. A secret that is too
 * short even for that, or looks typed, is known by its device and id alone. Secrets that compute
 * the same share a fingerprint. Not thread-safe.
 */
final class Fingerprints {
  private static final String HMAC = "HmacSHA256";
  private static final int MIN_SECRET = 8;
  private static final int MIN_TEXT_SECRET = 16;
  private static final int MAX_BYTES = 16;
  private static final int SMALL_BLOCK = 64;
  private static final int LARGE_BLOCK = 128;
  private static final byte OF_SECRET = 1;
  private static final byte OF_NAMES = 2;

  private final Mac mac;
  private final Set<String> ofVersion1;
  private final Set<String> tagsOfVersion1;

  /** The lengths of the fingerprints of version 1, in bytes. */
  private final BitSet oldLengths = new BitSet();

  /**
   * One key's fingerprints.
   *
   * @param canonical that of its shortest form
   * @param asSpelt what version 1 would have recorded
   * @param others those of its other forms
   */
  private record KeyPrints(String canonical, String asSpelt, List<String> others) {}

  /**
   * Takes a ledger's salt, and the fingerprints and tags that it got under version 1. Those were
   * taken of each secret just as its file spelt it.
   */
  Fingerprints(String salt, Set<String> ofVersion1, Set<String> tagsOfVersion1) {
    this.ofVersion1 = ofVersion1;
    this.tagsOfVersion1 = tagsOfVersion1;
    ofVersion1.forEach(print -> oldLengths.set(print.length() / 2));
    try {
      mac = Mac.getInstance(HMAC);
      mac.init(new SecretKeySpec(salt.getBytes(UTF_8), HMAC));
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("Every Java has " + HMAC, e);
    }
  }

  static Fingerprints of(Ledger ledger) throws IOException {
    return ledger.exclusively(
        () ->
            new Fingerprints(
                ledger.salt(), ledger.fingerprintsOfVersion1(), ledger.tagsOfVersion1()));
  }

  /** Identifies one device's keys, all of which have an id. */
  DeviceKeys device(KeySelection selection) {
    String serial = selection.serial();
    List<SymmetricKey> keys = selection.withPinKeys();
    // Cards may well share a PIN.
    boolean onlyPins = keys.stream().allMatch(key -> key.algorithm() == Algorithm.PIN);
    Map<String, String> prints = new HashMap<>();
    Set<String> ids = new TreeSet<>();
    Set<String> canonical = new TreeSet<>();
    Set<String> asSpelt = new TreeSet<>();
    for (SymmetricKey key : keys) {
      String id = requireNonNull(key.id());
      ids.add(id);
      if (onlyPins || key.algorithm() != Algorithm.PIN) {
        KeyPrints own = onlyPins ? null : ofSecret(key);
        if (own == null) {
          String byName = ofNames(List.of(Objects.toString(serial, ""), id));
          own = new KeyPrints(byName, byName, List.of());
        }
        canonical.add(own.canonical());
        asSpelt.add(own.asSpelt());
        prints.putIfAbsent(own.canonical(), id);
        own.others().forEach(print -> prints.putIfAbsent(print, id));
      }
    }
    String tag = tag(serial, ids, asSpelt);
    if (!canonical.equals(asSpelt) && !tagsOfVersion1.contains(tag)) {
      tag = tag(serial, ids, canonical);
    }
    return new DeviceKeys(selection, tag, Map.copyOf(prints));
  }

  private String tag(@Nullable String serial, Set<String> ids, Set<String> prints) {
    List<String> parts = new ArrayList<>(List.of(Objects.toString(serial, "")));
    parts.addAll(ids);
    parts.addAll(prints);
    return ofNames(parts);
  }

  private @Nullable KeyPrints ofSecret(SymmetricKey key) {
    Secret secret = key.secret();
    byte[] value = secret == null ? new byte[0] : secret.bytes();
    try {
      if (isGuessable(value, value.length)) {
        return null;
      }
      int shortest = shortest(value);
      String canonical = print(value, shortest);
      List<String> others = new ArrayList<>();
      for (byte[] form : otherForms(key.algorithm(), value)) {
        others.add(print(form, shortest(form)));
        addOldPrints(form, others);
        Arrays.fill(form, (byte) 0);
      }
      addOldPrints(value, others);
      String asSpelt = shortest == value.length ? canonical : print(value, value.length);
      return new KeyPrints(canonical, asSpelt, others);
    } finally {
      Arrays.fill(value, (byte) 0);
    }
  }

  /** Adds what version 1 recorded of this secret, with however many zeros its file had. */
  private void addOldPrints(byte[] value, List<String> prints) {
    for (int length = shortest(value); length <= Math.max(value.length, LARGE_BLOCK); length++) {
      if (oldLengths.get(printBytes(length))) {
        String print = print(value, length);
        if (ofVersion1.contains(print)) {
          prints.add(print);
        }
      }
    }
  }

  /** Returns the secrets that compute the same as this one, apart from zeros at the end. */
  private static List<byte[]> otherForms(Algorithm algorithm, byte[] value) {
    List<byte[]> forms = new ArrayList<>();
    for (Hash hash : Hash.values()) {
      // HMAC hashes a key that is longer than a block (RFC 2104, section 2).
      if (value.length > (hash == Hash.SHA512 ? LARGE_BLOCK : SMALL_BLOCK)) {
        forms.add(Digests.of(hash).digest(value));
      }
    }
    if (algorithm == Algorithm.TRIPLE_DES && (value.length == 16 || value.length == 24)) {
      // DES ignores each byte's parity bit, and two keys stand for K1, K2, K1.
      byte[] threeKeys = new byte[24];
      for (int at = 0; at < threeKeys.length; at++) {
        threeKeys[at] = (byte) (value[at % value.length] | 1);
      }
      forms.add(threeKeys);
    }
    return forms;
  }

  /** HMAC pads its key with zeros, so those at the end count only to keep it from being guessed. */
  private static int shortest(byte[] value) {
    int length = value.length;
    while (value[length - 1] == 0 && !isGuessable(value, length - 1)) {
      length--;
    }
    return length;
  }

  /** Returns the fingerprint of a secret, cut or padded with zeros to a length. */
  private String print(byte[] value, int length) {
    mac.update(OF_SECRET);
    mac.update(value, 0, Math.min(length, value.length));
    mac.update(new byte[Math.max(0, length - value.length)]);
    return HexFormat.of().formatHex(mac.doFinal(), 0, printBytes(length));
  }

  private static int printBytes(int secretBytes) {
    return Math.min(secretBytes / 2, MAX_BYTES);
  }

  private String ofNames(List<String> names) {
    mac.update(OF_NAMES);
    names.forEach(name -> mac.update((name.length() + ":" + name).getBytes(UTF_8)));
    return HexFormat.of().formatHex(mac.doFinal(), 0, MAX_BYTES);
  }

  private static boolean isGuessable(byte[] value, int length) {
    return length < MIN_SECRET
        || (length < MIN_TEXT_SECRET
            && IntStream.range(0, length).allMatch(at -> value[at] >= ' '));
  }
}
