package org.p15kit.keys.cms;

import java.security.GeneralSecurityException;
import java.util.Arrays;
import org.bouncycastle.crypto.BlockCipher;
import org.bouncycastle.crypto.CipherParameters;
import org.bouncycastle.crypto.InvalidCipherTextException;
import org.bouncycastle.crypto.Wrapper;
import org.bouncycastle.crypto.engines.AESEngine;
import org.bouncycastle.crypto.engines.CamelliaEngine;
import org.bouncycastle.crypto.engines.DESEngine;
import org.bouncycastle.crypto.engines.DESedeEngine;
import org.bouncycastle.crypto.engines.DESedeWrapEngine;
import org.bouncycastle.crypto.engines.RC2Engine;
import org.bouncycastle.crypto.engines.RC2WrapEngine;
import org.bouncycastle.crypto.engines.RC532Engine;
import org.bouncycastle.crypto.engines.RC564Engine;
import org.bouncycastle.crypto.engines.RFC3211WrapEngine;
import org.bouncycastle.crypto.modes.CBCBlockCipher;
import org.bouncycastle.crypto.modes.CCMBlockCipher;
import org.bouncycastle.crypto.modes.CCMModeCipher;
import org.bouncycastle.crypto.paddings.PaddedBufferedBlockCipher;
import org.bouncycastle.crypto.params.AEADParameters;
import org.bouncycastle.crypto.params.KeyParameter;
import org.bouncycastle.crypto.params.ParametersWithIV;
import org.bouncycastle.crypto.params.RC2Parameters;
import org.bouncycastle.crypto.params.RC5Parameters;
import org.p15kit.keys.cms.CmsCipher.Family;
import org.p15kit.keys.cms.CmsCipher.Mode;
import org.p15kit.keys.crypto.Wiper;

/** Runs the rarer ciphers. It stands apart so that the common ones do not load Bouncy Castle. */
final class CipherEngines {
  private CipherEngines() {}

  static byte[] run(CmsCipher cipher, boolean encrypt, byte[] key, byte[] input, byte[] associated)
      throws GeneralSecurityException {
    try {
      CipherParameters keyed =
          switch (cipher.family()) {
            case RC2 -> new RC2Parameters(key, cipher.strength());
            case RC5 -> new RC5Parameters(key, cipher.strength());
            default -> new KeyParameter(key);
          };
      CipherParameters parameters =
          cipher.mode() == Mode.WRAP ? keyed : new ParametersWithIV(keyed, cipher.iv());
      if (cipher.mode() == Mode.CBC) {
        return cbc(blockCipher(cipher), encrypt, parameters, input);
      } else if (cipher.mode() == Mode.CCM) {
        CCMModeCipher ccm = CCMBlockCipher.newInstance(blockCipher(cipher));
        int tagBits = cipher.strength() * Byte.SIZE;
        ccm.init(
            encrypt, new AEADParameters((KeyParameter) keyed, tagBits, cipher.iv(), associated));
        ccm.processBytes(input, 0, input.length, null, 0);
        byte[] output = new byte[ccm.getOutputSize(0)];
        ccm.doFinal(output, 0);
        return output;
      }
      Wrapper wrapper = wrapper(cipher);
      wrapper.init(encrypt, parameters);
      return encrypt
          ? wrapper.wrap(input, 0, input.length)
          : wrapper.unwrap(input, 0, input.length);
    } catch (InvalidCipherTextException | RuntimeException e) {
      // The engines report a length that does not fit by several unchecked exceptions.
      throw new GeneralSecurityException(e);
    }
  }

  private static byte[] cbc(
      BlockCipher engine, boolean encrypt, CipherParameters parameters, byte[] input)
      throws InvalidCipherTextException {
    PaddedBufferedBlockCipher cbc =
        new PaddedBufferedBlockCipher(CBCBlockCipher.newInstance(engine));
    cbc.init(encrypt, parameters);
    try (Wiper wiper = new Wiper()) {
      byte[] output = wiper.add(new byte[cbc.getOutputSize(input.length)]);
      int length = cbc.processBytes(input, 0, input.length, output, 0);
      return Arrays.copyOf(output, length + cbc.doFinal(output, length));
    }
  }

  private static Wrapper wrapper(CmsCipher cipher) {
    if (cipher.mode() == Mode.PASSWORD_WRAP) {
      return new RFC3211WrapEngine(blockCipher(cipher));
    }
    return cipher.family() == Family.RC2 ? new RC2WrapEngine() : new DESedeWrapEngine();
  }

  private static BlockCipher blockCipher(CmsCipher cipher) {
    return switch (cipher.family()) {
      case AES -> AESEngine.newInstance();
      case CAMELLIA -> new CamelliaEngine();
      case TRIPLE_DES -> new DESedeEngine();
      case DES -> new DESEngine();
      case RC2 -> new RC2Engine();
      case RC5 -> cipher.iv().length == 8 ? new RC532Engine() : new RC564Engine();
    };
  }
}
