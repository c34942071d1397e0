package org.p15kit.keys.xml.pskc.read;

import org.p15kit.keys.format.Pbkdf2;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.KeyPackageException.Reason;
import org.p15kit.keys.xml.crypto.XmlAlgorithms;
import org.p15kit.keys.xml.crypto.XmlCipher;
import org.p15kit.keys.xml.tree.XmlElement;

/** Derives a container's key from the password, by the parameters in its header. */
final class PskcKeyDerivation {
  /** The 2006 draft speaks of a default and gives none. This is the count that PKCS #5 suggests. */
  private static final long DEFAULT_ROUNDS = 1000;

  private static final String DEFAULT_PRF = "HmacSHA1";

  private final PskcFields fields;
  private final XmlElement header;

  PskcKeyDerivation(PskcFields fields, XmlElement header) {
    this.fields = fields;
    this.header = header;
  }

  byte[] derive(XmlCipher cipher) throws KeyPackageException {
    XmlElement derived = header.find("DerivedKey");
    if (derived == null) {
      XmlElement salt = header.find("PBESalt");
      Long rounds = fields.number(header.find("PBEIterationCount"), 1);
      return derive(
          DEFAULT_PRF,
          salt == null ? new byte[0] : fields.bytes(salt),
          rounds == null ? DEFAULT_ROUNDS : rounds,
          cipher.keyBytes());
    }
    XmlElement method = derived.find("KeyDerivationMethod");
    String name = method == null ? null : method.attribute("Algorithm");
    if (name != null && !XmlAlgorithms.normalise(name).equals("pbkdf2")) {
      throw fields.unsupported(derived, "key derivation", name);
    }
    XmlElement specified = derived.find("Specified");
    byte[] salt = specified == null ? new byte[0] : fields.bytes(specified);
    Long rounds = fields.number(derived.find("IterationCount"), 1);
    if (salt.length == 0 || rounds == null) {
      throw fields.malformed(derived, "the PBKDF2 parameters lack the salt or the iteration count");
    }
    Long length = fields.number(derived.find("KeyLength"), 1);
    if (length != null
        && (length > Integer.MAX_VALUE || !cipher.acceptsKeyLength(length.intValue()))) {
      throw fields.malformed(derived, "the PBKDF2 key length " + length + " is not the cipher's");
    }
    return derive(
        prf(derived), salt, rounds, length == null ? cipher.keyBytes() : length.intValue());
  }

  private String prf(XmlElement derived) throws KeyPackageException {
    XmlElement prf = derived.find("PRF");
    String name = prf == null ? null : prf.attribute("Algorithm");
    name = name != null ? name : PskcFields.text(prf);
    if (name == null) {
      return DEFAULT_PRF;
    }
    String hmac = XmlAlgorithms.hmac(name);
    if (hmac == null) {
      throw fields.unsupported(derived, "PBKDF2 function", name);
    }
    return hmac;
  }

  private byte[] derive(String hmac, byte[] salt, long rounds, int length)
      throws KeyPackageException {
    fields.reading().spendRounds(rounds);
    char[] password = fields.reading().credentials().password();
    if (password == null) {
      throw fields.error(
          Reason.NEEDS_PASSWORD, header, "it is encrypted under a password; give that password");
    }
    // Only the 2006 draft allows an empty salt, and it knows only SHA-1.
    return Pbkdf2.derive(
        salt.length == 0 ? "HmacSHA1" : hmac, password, salt, (int) rounds, length);
  }
}
