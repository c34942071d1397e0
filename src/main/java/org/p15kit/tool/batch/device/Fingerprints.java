package org.p15kit.tool.batch.device;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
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
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.crypto.Primitives;
import org.p15kit.keys.crypto.Wiper;
import org.p15kit.keys.model.Algorithm;
import org.p15kit.keys.model.Secret;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.otp.Hash;
import org.p15kit.pkcs15.selection.KeySelection;
import org.p15kit.tool.batch.ledger.Ledger;

/**
 * The fingerprints by which a ledger knows keys and devices. They are stored, so they must never
 * change.
 *
 * <p>A key's fingerprint is a salted HMAC of the secret, cut to half the secret's length: someone
 * who tried every value of a short key would still be left with billions that fit. A secret that is
 * too short even for that, or looks like a typed password, is known by its device and id alone.
 * Secrets that give the same results share a fingerprint. Thread-safe.
 */
final class Fingerprints {
  private static final int MIN_SECRET = 8;
  private static final int MIN_TEXT_SECRET = 16;
  private static final int MAX_BYTES = 16;
  private static final int SMALL_BLOCK = 64;
  private static final int LARGE_BLOCK = 128;
  private static final byte OF_SECRET = 1;
  private static final byte OF_NAMES = 2;

  private final Mac mac;
  private final Set<String> ofVersion1;
  private final Set<String> deviceFingerprintsOfVersion1;

  /** The lengths of the fingerprints of version 1, in bytes. */
  private final BitSet version1Lengths = new BitSet();

  /**
   * One key's fingerprints.
   *
   * @param canonical that of its shortest form
   * @param asGiven what version 1 would have recorded
   * @param others those of its other forms
   */
  private record KeyFingerprints(String canonical, String asGiven, List<String> others) {}

  /**
   * One device's fingerprints.
   *
   * @param deviceFingerprint identifies the device with exactly these keys, in any file
   * @param fingerprints the keys' ids by their fingerprints; never empty
   */
  record OfDevice(String deviceFingerprint, Map<String, String> fingerprints) {}

  /**
   * Takes a ledger's salt, and the key and device fingerprints that it recorded under version 1.
   * Those were computed over each secret exactly as its file gave it.
   */
  Fingerprints(String salt, Set<String> ofVersion1, Set<String> deviceFingerprintsOfVersion1) {
    this.ofVersion1 = ofVersion1;
    this.deviceFingerprintsOfVersion1 = deviceFingerprintsOfVersion1;
    ofVersion1.forEach(fingerprint -> version1Lengths.set(fingerprint.length() / 2));
    mac = Primitives.hmac("HmacSHA256", salt.getBytes(UTF_8));
  }

  static Fingerprints of(Ledger ledger) throws IOException {
    return ledger.exclusively(
        () ->
            new Fingerprints(
                ledger.salt(),
                ledger.fingerprintsOfVersion1(),
                ledger.deviceFingerprintsOfVersion1()));
  }

  /** Identifies one device's keys, all of which have an id. */
  synchronized OfDevice device(KeySelection selection) {
    String serial = selection.serial();
    List<SymmetricKey> keys = selection.withPinKeys();
    // PIN keys get no fingerprint of their value, because cards may share a PIN.
    boolean onlyPins = keys.stream().allMatch(key -> key.algorithm() == Algorithm.PIN);
    Map<String, String> fingerprints = new HashMap<>();
    Set<String> ids = new TreeSet<>();
    Set<String> canonical = new TreeSet<>();
    Set<String> asGiven = new TreeSet<>();
    for (SymmetricKey key : keys) {
      String id = requireNonNull(key.id());
      ids.add(id);
      if (onlyPins || key.algorithm() != Algorithm.PIN) {
        KeyFingerprints own = onlyPins ? null : ofSecret(key);
        if (own == null) {
          String byName = ofNames(List.of(Objects.toString(serial, ""), id));
          own = new KeyFingerprints(byName, byName, List.of());
        }
        canonical.add(own.canonical());
        asGiven.add(own.asGiven());
        fingerprints.putIfAbsent(own.canonical(), id);
        own.others().forEach(fingerprint -> fingerprints.putIfAbsent(fingerprint, id));
      }
    }
    String deviceFingerprint = ofDevice(serial, ids, asGiven);
    if (!canonical.equals(asGiven) && !deviceFingerprintsOfVersion1.contains(deviceFingerprint)) {
      deviceFingerprint = ofDevice(serial, ids, canonical);
    }
    return new OfDevice(deviceFingerprint, Map.copyOf(fingerprints));
  }

  private String ofDevice(@Nullable String serial, Set<String> ids, Set<String> fingerprints) {
    List<String> parts = new ArrayList<>(List.of(Objects.toString(serial, "")));
    parts.addAll(ids);
    parts.addAll(fingerprints);
    return ofNames(parts);
  }

  private @Nullable KeyFingerprints ofSecret(SymmetricKey key) {
    Secret secret = key.secret();
    try (Wiper wiper = new Wiper()) {
      byte[] value = wiper.add(secret == null ? new byte[0] : secret.bytes());
      if (isGuessable(value, value.length)) {
        return null;
      }
      int shortest = shortest(value);
      String canonical = fingerprint(value, shortest);
      List<String> others = new ArrayList<>();
      for (byte[] form : otherForms(key.algorithm(), value)) {
        others.add(fingerprint(form, shortest(form)));
        addVersion1(form, others);
        Arrays.fill(form, (byte) 0);
      }
      addVersion1(value, others);
      String asGiven = shortest == value.length ? canonical : fingerprint(value, value.length);
      return new KeyFingerprints(canonical, asGiven, others);
    }
  }

  /** Adds what version 1 recorded of this secret, with however many zeros its file had. */
  private void addVersion1(byte[] value, List<String> fingerprints) {
    for (int length = shortest(value); length <= Math.max(value.length, LARGE_BLOCK); length++) {
      if (version1Lengths.get(fingerprintBytes(length))) {
        String fingerprint = fingerprint(value, length);
        if (ofVersion1.contains(fingerprint)) {
          fingerprints.add(fingerprint);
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
        forms.add(Primitives.digest(hash.digestName()).digest(value));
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

  /** Returns the length without trailing zeros, which HMAC ignores, unless that is guessable. */
  private static int shortest(byte[] value) {
    int length = value.length;
    while (value[length - 1] == 0 && !isGuessable(value, length - 1)) {
      length--;
    }
    return length;
  }

  /** Returns the fingerprint of a secret, cut or padded with zeros to a length. */
  private String fingerprint(byte[] value, int length) {
    mac.update(OF_SECRET);
    mac.update(value, 0, Math.min(length, value.length));
    mac.update(new byte[Math.max(0, length - value.length)]);
    return HexFormat.of().formatHex(mac.doFinal(), 0, fingerprintBytes(length));
  }

  private static int fingerprintBytes(int secretBytes) {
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
