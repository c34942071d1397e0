package org.p15kit.keys.crypto;

import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Arrays;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** The algorithms that every Java has, by their JCA names and without checked exceptions. */
public final class Primitives {
  public static final String TRIPLE_DES = "DESede";

  private Primitives() {}

  public static MessageDigest digest(String name) {
    try {
      return MessageDigest.getInstance(name);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this Java lacks " + name, e);
    }
  }

  public static MessageDigest sha256() {
    return digest("SHA-256");
  }

  /** Returns an HMAC under a key, which must not be empty. */
  public static Mac hmac(String name, byte[] key) {
    try {
      Mac mac = Mac.getInstance(name);
      mac.init(new SecretKeySpec(key, name));
      return mac;
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this Java lacks " + name, e);
    }
  }

  /** Returns a key for the JDK, which takes two-key Triple DES only with its first key repeated. */
  public static SecretKeySpec key(String algorithm, byte[] value) {
    boolean twoKeys = algorithm.equals(TRIPLE_DES) && value.length == 16;
    byte[] whole = Arrays.copyOf(value, twoKeys ? 24 : value.length);
    System.arraycopy(value, 0, whole, value.length, whole.length - value.length);
    SecretKeySpec key = new SecretKeySpec(whole, algorithm);
    Arrays.fill(whole, (byte) 0);
    return key;
  }
}
