package org.p15kit.pkcs15.soft;

import java.util.function.Function;
import org.bouncycastle.crypto.CipherParameters;
import org.bouncycastle.crypto.InvalidCipherTextException;
import org.bouncycastle.crypto.Wrapper;
import org.bouncycastle.crypto.engines.AESWrapEngine;
import org.bouncycastle.crypto.engines.DESedeWrapEngine;
import org.bouncycastle.crypto.engines.RC2WrapEngine;
import org.bouncycastle.crypto.engines.RFC3211WrapEngine;
import org.bouncycastle.crypto.params.KeyParameter;
import org.bouncycastle.crypto.params.RC2Parameters;
import org.jspecify.annotations.Nullable;
import org.p15kit.pkcs15.syntax.AlgorithmIdentifier;
import org.p15kit.pkcs15.syntax.Asn1Element;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.SequenceReader;
import org.p15kit.pkcs15.syntax.SyntaxException;

/**
 * A way to encrypt one key under another: those of section 7.4, AES key wrap, and RFC 3211.
 *
 * @param keyLength the bytes of a key-encryption key that is derived for it
 */
record KeyWrap(int keyLength, Wrapper engine, Function<byte[], CipherParameters> parameters) {
  static final AlgorithmIdentifier AES_256 =
      new AlgorithmIdentifier("2.16.840.1.101.3.4.1.45", Bytes.EMPTY);

  private static final String SMIME = "1.2.840.113549.1.9.16.3.";

  /** Every scheme adds at least one block of 8 bytes to a key of at least one. */
  private static final int MIN_WRAPPED = 16;

  static KeyWrap read(Asn1Element element) throws SyntaxException {
    SequenceReader fields = element.fields();
    String oid = fields.next("algorithm").oid();
    return switch (oid) {
      case "2.16.840.1.101.3.4.1.5" -> aes(16);
      case "2.16.840.1.101.3.4.1.25" -> aes(24);
      case "2.16.840.1.101.3.4.1.45" -> aes(32);
      case SMIME + "6" -> new KeyWrap(24, new DESedeWrapEngine(), KeyParameter::new);
      case SMIME + "7" -> {
        int bits = Cbc.rc2Bits(fields.next("rc2ParameterVersion"));
        yield new KeyWrap(16, new RC2WrapEngine(), key -> new RC2Parameters(key, bits));
      }
      case SMIME + "9" -> {
        Cbc cipher = Cbc.read(fields.next("the key wrap's cipher"));
        yield new KeyWrap(
            cipher.keyLength(), new RFC3211WrapEngine(cipher.engine()), cipher::parameters);
      }
      default -> throw element.fault("is the unsupported algorithm " + oid);
    };
  }

  static KeyWrap aes(int keyLength) {
    return new KeyWrap(keyLength, new AESWrapEngine(), KeyParameter::new);
  }

  Bytes wrap(byte[] kek, byte[] key) {
    engine.init(true, parameters.apply(kek));
    return Bytes.of(engine.wrap(key, 0, key.length));
  }

  /** Returns the key, which the caller wipes, or null if it was not wrapped under this one. */
  byte @Nullable [] unwrap(byte[] kek, Bytes wrapped) {
    if (wrapped.length() < MIN_WRAPPED || kek.length == 0) {
      return null;
    }
    try {
      engine.init(false, parameters.apply(kek));
      return engine.unwrap(wrapped.toArray(), 0, wrapped.length());
    } catch (InvalidCipherTextException | RuntimeException e) {
      // The engines report lengths that do not fit by several unchecked exceptions.
      return null;
    }
  }
}
