package org.p15kit.keys.cms;

import java.security.GeneralSecurityException;
import java.security.spec.AlgorithmParameterSpec;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.crypto.Cipher;
import javax.crypto.spec.GCMParameterSpec;
import javax.crypto.spec.IvParameterSpec;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;
import org.p15kit.ber.DerWriter;
import org.p15kit.ber.Tags;
import org.p15kit.ber.Tlv;
import org.p15kit.ber.TlvException;
import org.p15kit.keys.crypto.Randoms;

/**
 * A symmetric cipher with its parameters, for content or for wrapping keys.
 *
 * @param keyLength the bytes of a key that is derived for it
 * @param iv the IV or nonce; empty if the mode has none
 * @param strength the bytes of the tag in GCM and CCM, RC2's effective key bits, or RC5's rounds
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared or changed.
public record CmsCipher(Family family, Mode mode, int keyLength, byte[] iv, int strength) {
  static final byte[] EMPTY = {};

  private static final String AES = "2.16.840.1.101.3.4.1.";
  private static final String SMIME = "1.2.840.113549.1.9.16.3.";
  private static final String PWRI_KEK = SMIME + "9";
  private static final int NONCE_LENGTH = 12;
  private static final int MIN_TAG_LENGTH = 12;
  private static final int MAX_TAG_LENGTH = 16;
  private static final Map<String, CmsCipher> BY_OID = byOid();

  public enum Family {
    AES,
    CAMELLIA,
    TRIPLE_DES,
    DES,
    RC2,
    RC5
  }

  public enum Mode {
    CBC("CBC/PKCS5Padding"),
    GCM("GCM/NoPadding"),
    CCM(null),
    /** The family's key wrap: RFC 3394 for AES, RFC 3217 for Triple-DES and RC2. */
    WRAP("KW/NoPadding"),
    /** AES key wrap with padding (RFC 5649). */
    WRAP_PAD("KWP/NoPadding"),
    /** The key wrap for keys from passwords (RFC 3211), which runs any cipher in CBC mode twice. */
    PASSWORD_WRAP(null);

    private final @Nullable String jdkName;

    Mode(@Nullable String jdkName) {
      this.jdkName = jdkName;
    }

    boolean hasTag() {
      return this == GCM || this == CCM;
    }
  }

  private static Map<String, CmsCipher> byOid() {
    Map<String, CmsCipher> all = new HashMap<>();
    for (int length = 16; length <= 32; length += 8) {
      for (Mode mode : List.of(Mode.CBC, Mode.GCM, Mode.CCM, Mode.WRAP, Mode.WRAP_PAD)) {
        all.put(aesOid(mode, length), of(Family.AES, mode, length));
      }
      all.put("1.2.392.200011.61.1.1.1." + length / 8, of(Family.CAMELLIA, Mode.CBC, length));
    }
    all.put("1.3.14.3.2.7", of(Family.DES, Mode.CBC, 8));
    all.put("1.2.840.113549.3.7", of(Family.TRIPLE_DES, Mode.CBC, 24));
    all.put("1.2.840.113549.3.2", of(Family.RC2, Mode.CBC, 16));
    all.put("1.2.840.113549.3.9", of(Family.RC5, Mode.CBC, 16));
    all.put(SMIME + "6", of(Family.TRIPLE_DES, Mode.WRAP, 24));
    all.put(SMIME + "7", of(Family.RC2, Mode.WRAP, 16));
    return Map.copyOf(all);
  }

  private static CmsCipher of(Family family, Mode mode, int keyLength) {
    return new CmsCipher(family, mode, keyLength, EMPTY, 0);
  }

  /** The last arc names the mode under AES-128, and each further 64 bits of key add 20. */
  private static String aesOid(Mode mode, int keyLength) {
    int arc =
        switch (mode) {
          case CBC, PASSWORD_WRAP -> 2;
          case WRAP -> 5;
          case GCM -> 6;
          case CCM -> 7;
          case WRAP_PAD -> 8;
        };
    return AES + (arc + 20 * (keyLength - 16) / 8);
  }

  /** Returns AES with a fresh IV. */
  static CmsCipher aes(Mode mode, int keyLength) {
    int ivLength =
        switch (mode) {
          case CBC, PASSWORD_WRAP -> 16;
          case GCM, CCM -> NONCE_LENGTH;
          case WRAP, WRAP_PAD -> 0;
        };
    return new CmsCipher(Family.AES, mode, keyLength, Randoms.bytes(ivLength), MAX_TAG_LENGTH);
  }

  /** Reads an AlgorithmIdentifier, which is unsupported unless the caller accepts its kind. */
  public static CmsCipher read(Tlv identifier, Set<Family> families, Set<Mode> modes)
      throws TlvException, CmsException {
    AlgorithmId id = AlgorithmId.read(identifier);
    if (id.oid().equals(PWRI_KEK) && modes.contains(Mode.PASSWORD_WRAP)) {
      CmsCipher cbc = read(id.requiredParameters(), families, Set.of(Mode.CBC));
      return new CmsCipher(cbc.family, Mode.PASSWORD_WRAP, cbc.keyLength, cbc.iv, cbc.strength);
    }
    CmsCipher cipher = BY_OID.get(id.oid());
    if (cipher == null || !families.contains(cipher.family) || !modes.contains(cipher.mode)) {
      throw id.unsupported("cipher");
    } else if (cipher.mode == Mode.CBC) {
      return cipher.withCbcParameters(id.requiredParameters());
    } else if (cipher.mode.hasTag()) {
      return cipher.withAeadParameters(id.requiredParameters().fields(1));
    }
    return cipher.family == Family.RC2
        ? cipher.with(EMPTY, rc2Bits(id.requiredParameters()))
        : cipher;
  }

  private CmsCipher with(byte[] iv, int strength) {
    return new CmsCipher(family, mode, keyLength, iv, strength);
  }

  private CmsCipher withCbcParameters(Tlv parameters) throws TlvException {
    return switch (family) {
      case AES, CAMELLIA -> with(iv(parameters, 16), 0);
      case DES, TRIPLE_DES -> with(iv(parameters, 8), 0);
      case RC2 -> {
        Tlv version = CmsFields.optional(parameters, Tags.INTEGER);
        byte[] iv = iv(CmsFields.required(parameters, Tags.OCTET_STRING), 8);
        yield with(iv, version == null ? 32 : rc2Bits(version));
      }
      case RC5 -> {
        List<Tlv> fields = parameters.fields(3);
        long blockBits = CmsFields.unsigned(fields.get(2));
        if (blockBits != 64 && blockBits != 128) {
          throw new TlvException("the block size of RC5 is neither 64 nor 128");
        }
        int block = (int) blockBits / Byte.SIZE;
        byte[] iv = fields.size() > 3 ? iv(fields.get(3), block) : new byte[block];
        yield with(iv, (int) fields.get(1).integer(8, 127));
      }
    };
  }

  private static byte[] iv(Tlv value, int blockLength) throws TlvException {
    if (value.expect(Tags.OCTET_STRING).length() != blockLength) {
      throw new TlvException("the IV is not one block long");
    }
    return value.value();
  }

  /** Reads the version number that stands for RC2's effective key bits (PKCS #5 annex B.2.3). */
  private static int rc2Bits(Tlv version) throws TlvException {
    return switch ((int) Math.min(CmsFields.unsigned(version), Integer.MAX_VALUE)) {
      case 160 -> 40;
      case 120 -> 64;
      case 58 -> 128;
      default -> (int) version.integer(256, 1024);
    };
  }

  private CmsCipher withAeadParameters(List<Tlv> fields) throws TlvException {
    byte[] nonce = fields.get(0).octets();
    long tagLength =
        fields.size() > 1 ? fields.get(1).integer(MIN_TAG_LENGTH, MAX_TAG_LENGTH) : MIN_TAG_LENGTH;
    boolean fitsCcm = nonce.length >= 7 && nonce.length <= 13 && tagLength % 2 == 0;
    if (mode == Mode.CCM ? !fitsCcm : nonce.length == 0) {
      throw new TlvException("the parameters of AES " + mode + " are not valid");
    }
    return with(nonce, (int) tagLength);
  }

  /** Returns the AlgorithmIdentifier of a cipher from {@link #aes}. */
  byte[] encode() {
    DerWriter der = new DerWriter().oid(aesOid(mode, keyLength));
    int parameters = der.size();
    if (iv.length > 0) {
      der.value(Tags.OCTET_STRING, iv);
    }
    if (mode.hasTag()) {
      der.integer(Tags.INTEGER, strength).wrap(Tags.SEQUENCE, parameters);
    }
    return mode == Mode.PASSWORD_WRAP
        ? new DerWriter().oid(PWRI_KEK).raw(der.sequence()).sequence()
        : der.sequence();
  }

  /** Returns the ciphertext, followed by any tag, which also covers the associated data. */
  byte[] encrypt(byte[] key, byte[] plain, byte[] associated) {
    try {
      return run(true, key, plain, associated);
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this Java cannot encrypt with " + family + " " + mode, e);
    }
  }

  /** Returns the plaintext, or null if the key is wrong or the data was changed. */
  public byte @Nullable [] decrypt(byte[] key, byte[] ciphertext) {
    return decrypt(key, ciphertext, EMPTY);
  }

  byte @Nullable [] decrypt(byte[] key, byte[] ciphertext, byte[] associated) {
    // The engines fail in several unchecked ways on input that is too short to be valid.
    if (key.length == 0 || ciphertext.length < (mode == Mode.CBC ? 8 : 16)) {
      return null;
    }
    try {
      return run(false, key, ciphertext, associated);
    } catch (GeneralSecurityException e) {
      return null;
    }
  }

  /** Prefers the JDK, which uses the processor's AES instructions and is quick to load. */
  private byte[] run(boolean encrypt, byte[] key, byte[] input, byte[] associated)
      throws GeneralSecurityException {
    String name =
        switch (family) {
          case AES -> "AES";
          case TRIPLE_DES -> mode == Mode.CBC && key.length == keyLength ? "DESede" : null;
          default -> null;
        };
    if (name == null || mode.jdkName == null) {
      return CipherEngines.run(this, encrypt, key, input, associated);
    }
    AlgorithmParameterSpec parameters =
        mode == Mode.GCM
            ? new GCMParameterSpec(strength * Byte.SIZE, iv)
            : mode == Mode.CBC ? new IvParameterSpec(iv) : null;
    Cipher cipher = Cipher.getInstance(name + "/" + mode.jdkName);
    int direction = encrypt ? Cipher.ENCRYPT_MODE : Cipher.DECRYPT_MODE;
    cipher.init(direction, new SecretKeySpec(key, name), parameters);
    if (associated.length > 0) {
      cipher.updateAAD(associated);
    }
    return cipher.doFinal(input);
  }
}
