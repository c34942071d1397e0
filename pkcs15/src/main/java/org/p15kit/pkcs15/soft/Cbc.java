package org.p15kit.pkcs15.soft;

import java.util.Arrays;
import org.bouncycastle.crypto.BlockCipher;
import org.bouncycastle.crypto.CipherParameters;
import org.bouncycastle.crypto.InvalidCipherTextException;
import org.bouncycastle.crypto.RuntimeCryptoException;
import org.bouncycastle.crypto.engines.AESEngine;
import org.bouncycastle.crypto.engines.DESEngine;
import org.bouncycastle.crypto.engines.DESedeEngine;
import org.bouncycastle.crypto.engines.RC2Engine;
import org.bouncycastle.crypto.engines.RC532Engine;
import org.bouncycastle.crypto.engines.RC564Engine;
import org.bouncycastle.crypto.modes.CBCBlockCipher;
import org.bouncycastle.crypto.paddings.PaddedBufferedBlockCipher;
import org.bouncycastle.crypto.params.KeyParameter;
import org.bouncycastle.crypto.params.ParametersWithIV;
import org.bouncycastle.crypto.params.RC2Parameters;
import org.bouncycastle.crypto.params.RC5Parameters;
import org.p15kit.ber.Der;
import org.p15kit.pkcs15.syntax.AlgorithmIdentifier;
import org.p15kit.pkcs15.syntax.Asn1Element;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.SequenceReader;
import org.p15kit.pkcs15.syntax.SyntaxException;
import org.p15kit.pkcs15.syntax.Tags;

/**
 * A block cipher in CBC mode, with its parameters: those of section 7.4, and AES.
 *
 * @param strength the effective key bits of RC2, or the rounds of RC5
 */
record Cbc(Kind kind, Bytes iv, int strength) {
  private static final String AES_256_OID = "2.16.840.1.101.3.4.1.42";
  private static final int AES_BLOCK = 16;

  /** The ciphers, with the bytes of a key that is derived for them. */
  enum Kind {
    DES(8),
    TRIPLE_DES(24),
    RC2(16),
    RC5_32(16),
    RC5_64(16),
    AES_128(16),
    AES_192(24),
    AES_256(32);

    private final int keyLength;

    Kind(int keyLength) {
      this.keyLength = keyLength;
    }
  }

  static Cbc freshAes256() {
    return new Cbc(Kind.AES_256, Bytes.of(OwnFormat.random(AES_BLOCK)), 0);
  }

  static Cbc read(Asn1Element element) throws SyntaxException {
    SequenceReader fields = element.fields();
    String oid = fields.next("algorithm").oid();
    Kind kind =
        switch (oid) {
          case "1.3.14.3.2.7" -> Kind.DES;
          case "1.2.840.113549.3.7" -> Kind.TRIPLE_DES;
          case "1.2.840.113549.3.2" -> Kind.RC2;
          case "1.2.840.113549.3.9" -> Kind.RC5_32;
          case "2.16.840.1.101.3.4.1.2" -> Kind.AES_128;
          case "2.16.840.1.101.3.4.1.22" -> Kind.AES_192;
          case AES_256_OID -> Kind.AES_256;
          default -> throw element.fault("is the unsupported algorithm " + oid);
        };
    Asn1Element parameters = fields.next("the cipher's parameters");
    return switch (kind) {
      case RC2 -> rc2(parameters.fields());
      case RC5_32 -> rc5(parameters);
      default -> new Cbc(kind, parameters.bytes(), 0);
    };
  }

  private static Cbc rc2(SequenceReader fields) throws SyntaxException {
    Integer bits = fields.exact("rc2ParameterVersion", Tags.INTEGER, Cbc::rc2Bits);
    return new Cbc(
        Kind.RC2, fields.required("iv", Tags.OCTET_STRING).bytes(), bits == null ? 32 : bits);
  }

  /** Reads the version number that stands for RC2's effective key bits (PKCS #5 annex B.2.3). */
  static int rc2Bits(Asn1Element element) throws SyntaxException {
    int version = element.unsigned();
    return switch (version) {
      case 160 -> 40;
      case 120 -> 64;
      case 58 -> 128;
      default -> {
        if (version < 256 || version > 1024) {
          throw element.fault("has the unsupported value " + version);
        }
        yield version;
      }
    };
  }

  private static Cbc rc5(Asn1Element parameters) throws SyntaxException {
    SequenceReader fields = parameters.fields();
    fields.required("version", Tags.INTEGER);
    int rounds = fields.required("rounds", Tags.INTEGER).unsigned();
    int bits = fields.required("blockSizeInBits", Tags.INTEGER).unsigned();
    if (rounds < 8 || rounds > 127 || (bits != 64 && bits != 128)) {
      throw parameters.fault("are out of range for RC5");
    }
    Bytes iv = fields.exact("iv", Tags.OCTET_STRING, Asn1Element::bytes);
    return new Cbc(
        bits == 64 ? Kind.RC5_32 : Kind.RC5_64,
        iv == null ? Bytes.of(new byte[bits / Byte.SIZE]) : iv,
        rounds);
  }

  /** Returns the identifier of a cipher from {@link #freshAes256}. */
  AlgorithmIdentifier identifier() {
    return new AlgorithmIdentifier(
        AES_256_OID, Bytes.of(Der.encode(Tags.OCTET_STRING, iv.toArray())));
  }

  int keyLength() {
    return kind.keyLength;
  }

  BlockCipher engine() {
    return switch (kind) {
      case DES -> new DESEngine();
      case TRIPLE_DES -> new DESedeEngine();
      case RC2 -> new RC2Engine();
      case RC5_32 -> new RC532Engine();
      case RC5_64 -> new RC564Engine();
      case AES_128, AES_192, AES_256 -> AESEngine.newInstance();
    };
  }

  ParametersWithIV parameters(byte[] key) {
    CipherParameters keyed =
        switch (kind) {
          case RC2 -> new RC2Parameters(key, strength);
          case RC5_32, RC5_64 -> new RC5Parameters(key, strength);
          default -> new KeyParameter(key);
        };
    return new ParametersWithIV(keyed, iv.toArray());
  }

  Bytes encrypt(byte[] key, byte[] plain) {
    try {
      return Bytes.of(run(true, key, plain));
    } catch (InvalidCipherTextException e) {
      throw new IllegalStateException("Encryption checks no padding", e);
    }
  }

  /** Returns the plain text, which the caller wipes. */
  byte[] decrypt(byte[] key, Bytes encrypted) throws SoftTokenException {
    try {
      if (key.length > 0) {
        return run(false, key, encrypted.toArray());
      }
    } catch (InvalidCipherTextException | RuntimeCryptoException | IllegalArgumentException e) {
      // The key, the IV, the length or the padding does not fit the cipher.
    }
    throw SoftTokenException.altered("a value does not decrypt");
  }

  private byte[] run(boolean encrypt, byte[] key, byte[] input) throws InvalidCipherTextException {
    PaddedBufferedBlockCipher cipher =
        new PaddedBufferedBlockCipher(CBCBlockCipher.newInstance(engine()));
    cipher.init(encrypt, parameters(key));
    byte[] output = new byte[cipher.getOutputSize(input.length)];
    try {
      int length = cipher.processBytes(input, 0, input.length, output, 0);
      return Arrays.copyOf(output, length + cipher.doFinal(output, length));
    } finally {
      Arrays.fill(output, (byte) 0);
    }
  }
}
