package org.p15kit.keys.cms;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.p15kit.ber.DerWriter;
import org.p15kit.ber.Tags;
import org.p15kit.ber.Tlv;
import org.p15kit.ber.TlvException;
import org.p15kit.keys.format.Pbkdf2;

/**
 * The authenticated encryption of RFC 6476, which cryptlib writes: CBC and then an HMAC, under two
 * keys that are derived from the content key.
 */
public record AuthEncCipher(ShaAlgorithm prf, CmsCipher cipher, ShaAlgorithm hmac) {
  private static final Set<String> OIDS =
      Set.of("1.2.840.113549.1.9.16.3.15", "1.2.840.113549.1.9.16.3.16");

  /** Reads an AlgorithmIdentifier; null if it names another algorithm. */
  public static @Nullable AuthEncCipher read(Tlv identifier, Set<CmsCipher.Family> families)
      throws TlvException, CmsException {
    AlgorithmId id = AlgorithmId.read(identifier);
    if (!OIDS.contains(id.oid())) {
      return null;
    }
    Tlv prf = CmsFields.optional(id.requiredParameters(), Tags.constructed(0));
    int first = prf == null ? 0 : 1;
    List<Tlv> fields = id.requiredParameters().fields(first + 2);
    return new AuthEncCipher(
        prf == null ? ShaAlgorithm.SHA1 : Pbkdf2Parameters.read(prf).prf(),
        CmsCipher.read(fields.get(first), families, Set.of(CmsCipher.Mode.CBC)),
        ShaAlgorithm.read(fields.get(first + 1), "MAC"));
  }

  /** Checks an envelope's MAC, which covers its AlgorithmIdentifier and its ciphertext. */
  public boolean macMatches(byte[] contentKey, Envelope envelope) {
    byte[] covered =
        new DerWriter().raw(envelope.algorithm().encoded()).raw(envelope.ciphertext()).toBytes();
    byte[] key = derive(contentKey, "authentication", hmac.length);
    boolean matches = hmac.hmacMatches(envelope.mac(), key, covered);
    Arrays.fill(key, (byte) 0);
    return matches;
  }

  /** Returns the plaintext of an envelope whose MAC matches, or null if its padding is wrong. */
  public byte @Nullable [] decrypt(byte[] contentKey, Envelope envelope) {
    byte[] key = derive(contentKey, "encryption", cipher.keyLength());
    byte[] plain = cipher.decrypt(key, envelope.ciphertext());
    Arrays.fill(key, (byte) 0);
    return plain;
  }

  private byte[] derive(byte[] contentKey, String purpose, int length) {
    return Pbkdf2.Binary.derive(prf.hmacName(), contentKey, purpose.getBytes(US_ASCII), 1, length);
  }
}
