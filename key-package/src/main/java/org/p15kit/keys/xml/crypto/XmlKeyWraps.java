package org.p15kit.keys.xml.crypto;

import java.security.GeneralSecurityException;
import java.util.List;
import javax.crypto.BadPaddingException;
import javax.crypto.IllegalBlockSizeException;
import org.bouncycastle.crypto.BlockCipher;
import org.bouncycastle.crypto.InvalidCipherTextException;
import org.bouncycastle.crypto.Wrapper;
import org.bouncycastle.crypto.engines.AESEngine;
import org.bouncycastle.crypto.engines.CamelliaEngine;
import org.bouncycastle.crypto.engines.DESedeWrapEngine;
import org.bouncycastle.crypto.engines.RFC3394WrapEngine;
import org.bouncycastle.crypto.engines.RFC5649WrapEngine;
import org.bouncycastle.crypto.params.KeyParameter;
import org.p15kit.keys.crypto.Primitives;
import org.p15kit.keys.xml.crypto.Decryptors.Decryptor;

/** The key wraps. In a class of their own, so that other ciphers do not load Bouncy Castle. */
final class XmlKeyWraps {
  private XmlKeyWraps() {}

  static Decryptor decryptor(XmlCipher cipher, byte[] key) {
    boolean des = cipher.engine().equals(Primitives.TRIPLE_DES);
    // Files use the padded wrap of RFC 5649 under the unpadded one's URI. Both check integrity.
    List<Wrapper> wrappers =
        des
            ? List.of(new DESedeWrapEngine())
            : List.of(new RFC3394WrapEngine(engine(cipher)), new RFC5649WrapEngine(engine(cipher)));
    wrappers.forEach(wrapper -> wrapper.init(false, new KeyParameter(key)));
    return value -> {
      if (value.length < (des ? 24 : 16) || value.length % 8 != 0) {
        throw new IllegalBlockSizeException();
      }
      GeneralSecurityException failure = new BadPaddingException();
      for (Wrapper wrapper : wrappers) {
        try {
          return wrapper.unwrap(value, 0, value.length);
        } catch (InvalidCipherTextException e) {
          failure.addSuppressed(e);
        }
      }
      throw failure;
    };
  }

  private static BlockCipher engine(XmlCipher cipher) {
    return cipher.engine().equals("AES") ? AESEngine.newInstance() : new CamelliaEngine();
  }
}
