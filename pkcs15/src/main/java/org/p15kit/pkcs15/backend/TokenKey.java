package org.p15kit.pkcs15.backend;

import java.io.IOException;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.Secret;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.otp.Hash;
import org.p15kit.keys.otp.OtpInput;
import org.p15kit.keys.otp.OtpScheme;
import org.p15kit.pkcs15.model.ComputedOn;
import org.p15kit.pkcs15.model.StoredKey;

/**
 * A secret key on a token. Each operation moves the key's counter and counts the use before it
 * returns; whether the card or the host does that is the backend's concern.
 */
public interface TokenKey {
  /** What a caller wants of a key. */
  enum Access {
    /** A code or a MAC. */
    COMPUTE,
    READ,
    /** To know whether {@link #READ} is allowed, without using up the user's consent. */
    CHECK_READ,
    /** To replace it, or to change its label, counter or attributes. */
    CHANGE
  }

  /** Returns a phrase for messages, such as {@code key "vpn"}. */
  String name();

  StoredKey describe() throws IOException;

  /** Returns the id of the PIN that guards the key, or null if the token lists none for it. */
  @Nullable String pinId() throws IOException;

  /** Returns where the key is used, or null if it is a reference without a secret. */
  @Nullable ComputedOn computedOn() throws IOException;

  /** Returns its package's attributes and its uses, or null if other software wrote it. */
  @Nullable KeyRecord record() throws IOException;

  /** Refuses unless the token allows this access with the PINs that are verified. */
  void authorise(Access access) throws IOException;

  /** For a key without a {@link #record}, enforces the usage and dates that the token states. */
  void requireStatedUse(Access access, Instant now) throws IOException;

  /** Tells whether the key's secret is that of a package's key, which must have one. */
  boolean hasSecretOf(SymmetricKey key) throws IOException;

  String code(OtpScheme scheme, OtpInput input) throws IOException;

  byte[] mac(Hash hash, byte[] message) throws IOException;

  /** Returns the secret of a key that is used on the host. The caller wipes it. */
  Secret secret() throws IOException;

  /** Stores a higher counter, which is not a use. */
  void setCounter(long counter) throws IOException;

  PreparedWrites prepareRename(String label) throws IOException;
}
