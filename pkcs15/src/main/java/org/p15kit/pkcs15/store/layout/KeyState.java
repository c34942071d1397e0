package org.p15kit.pkcs15.store.layout;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.p15kit.ber.Tlv;
import org.p15kit.keys.crypto.Primitives;
import org.p15kit.keys.model.Secret;
import org.p15kit.keys.otp.Hash;
import org.p15kit.keys.otp.Hmac;
import org.p15kit.pkcs15.syntax.Path;
import org.p15kit.pkcs15.syntax.Pkcs15Object;

/**
 * The fixed-width field in front of a key's attributes.
 *
 * @param counter the event counter, or null if the key has none; from version 2 on, its first value
 * @param uses how often the key was used, as far as that is counted; likewise
 * @param revision one more than that of the attributes which these replace
 * @param skdfEntryDigest a digest of the SKDF entry that was written with these attributes
 * @param secretCheckValue a check value of the secret, or 0 if that is not known
 */
public record KeyState(
    int version,
    @Nullable Long counter,
    long uses,
    int revision,
    int skdfEntryDigest,
    int secretCheckValue) {
  public static final int LENGTH = 27;
  public static final int FIRST = 1;
  public static final int LATEST = 2;

  static final int VERSION_OFFSET = 2;
  static final int COUNTERS_LENGTH = 12;
  static final long NO_COUNTER = -1;
  static final long MAX_USES = 0xFFFF_FFFEL;

  private static final byte TAG = (byte) 0xC1;

  /** Tells whether bytes begin with a state of any version, or with what a tear left of one. */
  static boolean begins(byte[] bytes) {
    return bytes.length >= 2
        && bytes[0] == TAG
        && (bytes[1] == LENGTH - 2 || Tlv.isPadding(bytes[1]));
  }

  /** Returns null if the bytes do not begin with a state of a version that we know. */
  public static @Nullable KeyState decode(byte[] bytes) {
    if (bytes.length < LENGTH || bytes[0] != TAG || bytes[1] != LENGTH - 2) {
      return null;
    }
    // The version is blank while a counter of version 1 is being written.
    int version = Tlv.isPadding(bytes[VERSION_OFFSET]) ? FIRST : bytes[VERSION_OFFSET];
    ByteBuffer in = ByteBuffer.wrap(bytes).position(VERSION_OFFSET + 1);
    long counter = in.getLong();
    return version < FIRST || version > LATEST
        ? null
        : new KeyState(
            version,
            counter == NO_COUNTER ? null : counter,
            Integer.toUnsignedLong(in.getInt()),
            in.getInt(),
            in.getInt(),
            in.getInt());
  }

  /** Returns this state as it is written for an SKDF entry. */
  public KeyState forEntry(Pkcs15Object key) {
    int digest = skdfEntryDigest(key.path(), key.label());
    return new KeyState(version, counter, uses, revision, digest, secretCheckValue);
  }

  /** Tells whether the check value shows that the stored secret is not this one. */
  public boolean contradicts(Secret secret) throws IOException {
    return secretCheckValue != 0 && secretCheckValue != secretCheckValue(secret);
  }

  public byte[] encode() {
    return ByteBuffer.allocate(LENGTH)
        .put(new byte[] {TAG, LENGTH - 2, (byte) version})
        .put(counters(counter, uses))
        .putInt(revision)
        .putInt(skdfEntryDigest)
        .putInt(secretCheckValue)
        .array();
  }

  static byte[] counters(@Nullable Long counter, long uses) {
    return ByteBuffer.allocate(COUNTERS_LENGTH)
        .putLong(counter == null ? NO_COUNTER : counter)
        .putInt((int) Math.min(uses, MAX_USES))
        .array();
  }

  /** Only the path and label count, since OpenSC rewrites the rest of an entry. */
  public static int skdfEntryDigest(@Nullable Path path, @Nullable String label) {
    String text = (path == null ? "null" : storedSpelling(path)) + "\n" + label;
    return ByteBuffer.wrap(Primitives.sha256().digest(text.getBytes(UTF_8))).getInt();
  }

  /** Issued cards hold a digest of this text, so it must not follow how paths are displayed. */
  private static String storedSpelling(Path path) {
    String hex = HexFormat.of().formatHex(path.path().toArray());
    String file =
        path.file() == null
            ? "'" + hex + "'"
            : hex.toUpperCase(Locale.ROOT).replaceAll("(....)(?=.)", "$1/");
    return file
        + (path.index() == null ? "" : " index " + path.index())
        + (path.length() == null ? "" : " length " + path.length());
  }

  public static int secretCheckValue(Secret secret) throws IOException {
    byte[] mac = Hmac.of(secret).compute(Hash.SHA256, "p15kit check value".getBytes(US_ASCII));
    return ByteBuffer.wrap(mac).getInt();
  }
}
