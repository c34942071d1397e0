package org.p15kit.pkcs15.jca;

import java.io.IOException;
import java.io.NotSerializableException;
import java.util.Objects;
import javax.crypto.SecretKey;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.otp.Hash;
import org.p15kit.pkcs15.Token;

/** Names a key that stays in its token. */
record KeyHandle(Token token, String id, String algorithm, boolean onCard) implements SecretKey {
  byte[] mac(Hash hash, byte[] message) throws IOException {
    return token.mac(id, hash, message);
  }

  @Override
  public String getAlgorithm() {
    return algorithm;
  }

  @Override
  public @Nullable String getFormat() {
    return null;
  }

  @Override
  public byte @Nullable [] getEncoded() {
    return null;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof KeyHandle that && token.equals(that.token) && id.equals(that.id);
  }

  @Override
  public int hashCode() {
    return Objects.hash(token, id);
  }

  @Override
  public String toString() {
    return algorithm + " key in a PKCS #15 token";
  }

  private Object writeReplace() throws NotSerializableException {
    throw new NotSerializableException("A key that stays in its token cannot be serialised");
  }
}
