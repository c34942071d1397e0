package org.p15kit.keys.model;

/**
 * Choices of how keys are wrapped, for a recipient that needs a certain form. All but {@link
 * #HMAC_SHA256} are for RFC 6031. Without any, its package is bare DER, is signed first, and is
 * then encrypted as AuthEnvelopedData with AES-256-GCM. Later releases may add more.
 */
public enum Packaging {
  /** Puts even a plain, unsigned package in a ContentInfo. */
  CONTENT_INFO,
  /** Writes a ContentInfo as PEM text. */
  PEM,
  /** Encrypts as EnvelopedData, with AES key wrap with padding as RFC 6160 asks. */
  ENVELOPED_DATA,
  /** Encrypts as EncryptedData, directly under the transport key, with the same cipher. */
  ENCRYPTED_DATA,
  /** Uses AES-CBC for EnvelopedData or EncryptedData, which does not detect changes. */
  CBC,
  /** Labels the encrypted layer as an encrypted key package of RFC 6032. */
  ENCRYPTED_KEY_PACKAGE,
  /** Signs after encrypting, so that the signature can be checked without decrypting. */
  SIGN_LAST,
  /**
   * Makes PSKC use HMAC-SHA-256 in its MACs and in PBKDF2, in place of the HMAC-SHA-1 that RFC 6030
   * makes mandatory. privacyIDEA and LinOTP cannot open such a file.
   */
  HMAC_SHA256
}
