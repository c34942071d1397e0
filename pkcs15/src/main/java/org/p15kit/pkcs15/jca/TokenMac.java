package org.p15kit.pkcs15.jca;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.security.InvalidAlgorithmParameterException;
import java.security.InvalidKeyException;
import java.security.Key;
import java.security.NoSuchAlgorithmException;
import java.security.Provider;
import java.security.ProviderException;
import java.security.Security;
import java.security.spec.AlgorithmParameterSpec;
import javax.crypto.Mac;
import javax.crypto.MacSpi;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.otp.Hash;

/**
 * An HMAC under a key handle. A token takes a message whole, so it is collected first.
 *
 * <p>Ordinary keys arrive here too: a {@code Mac} that is asked for its length before it has a key,
 * as in the JDK's TLS, is bound to the first provider. They are passed on to another.
 */
final class TokenMac extends MacSpi implements Cloneable {
  /** The most data of one command. */
  private static final int MAX_ON_CARD = 65_535;

  private static final int MAX_ON_HOST = 16 << 20;

  private final Hash hash;
  private ByteArrayOutputStream message = new ByteArrayOutputStream();
  private long length;
  private @Nullable KeyHandle handle;
  private @Nullable Mac delegate;

  TokenMac(Hash hash) {
    this.hash = hash;
  }

  @Override
  protected int engineGetMacLength() {
    return hash.length();
  }

  @Override
  protected void engineInit(Key key, @Nullable AlgorithmParameterSpec parameters)
      throws InvalidKeyException, InvalidAlgorithmParameterException {
    if (parameters != null) {
      throw new InvalidAlgorithmParameterException("An HMAC has no parameters");
    }
    if (key instanceof KeyHandle inToken) {
      delegate = null;
      handle = inToken;
    } else {
      delegate = fromOtherProvider(key);
      handle = null;
    }
    engineReset();
  }

  @Override
  protected void engineUpdate(byte input) {
    engineUpdate(new byte[] {input}, 0, 1);
  }

  @Override
  protected void engineUpdate(byte[] input, int offset, int count) {
    if (delegate != null) {
      delegate.update(input, offset, count);
      return;
    }
    // Only the end refuses, so that a caller who carries on never gets the MAC of a part.
    length += count;
    if (length <= limit()) {
      message.write(input, offset, count);
    }
  }

  @Override
  protected byte[] engineDoFinal() {
    if (delegate != null) {
      return delegate.doFinal();
    }
    try {
      if (length > limit()) {
        throw new ProviderException(
            "The message has %d bytes, but the token takes at most %d. Use a digest of it instead."
                .formatted(length, limit()));
      }
      return requireNonNull(handle).mac(hash, message.toByteArray());
    } catch (IOException e) {
      throw new ProviderException(e.getMessage(), e);
    } finally {
      engineReset();
    }
  }

  @Override
  protected void engineReset() {
    message = new ByteArrayOutputStream();
    length = 0;
    if (delegate != null) {
      delegate.reset();
    }
  }

  @Override
  public TokenMac clone() throws CloneNotSupportedException {
    TokenMac copy = (TokenMac) super.clone();
    copy.message = new ByteArrayOutputStream();
    copy.message.writeBytes(message.toByteArray());
    copy.delegate = delegate == null ? null : (Mac) delegate.clone();
    return copy;
  }

  private int limit() {
    return requireNonNull(handle).onCard() ? MAX_ON_CARD : MAX_ON_HOST;
  }

  private Mac fromOtherProvider(Key key) throws InvalidKeyException {
    Exception refusal = null;
    for (Provider provider : Security.getProviders()) {
      if (!(provider instanceof TokenProvider)
          && provider.getService("Mac", hash.macName()) != null) {
        try {
          Mac mac = Mac.getInstance(hash.macName(), provider);
          mac.init(key);
          return mac;
        } catch (NoSuchAlgorithmException | InvalidKeyException e) {
          refusal = e;
        }
      }
    }
    throw new InvalidKeyException("No provider of " + hash.macName() + " takes this key", refusal);
  }
}
