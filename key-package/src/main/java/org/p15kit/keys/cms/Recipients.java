package org.p15kit.keys.cms;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.der.Der;
import org.p15kit.keys.der.DerException;
import org.p15kit.keys.der.Tlv;
import org.p15kit.keys.format.InputLimits;
import org.p15kit.keys.format.ReadPass;
import org.p15kit.keys.model.Credentials;
import org.p15kit.keys.model.KeyPackageException.Reason;
import org.p15kit.keys.model.Protection;

/** Finds the content key among RecipientInfos, with whichever credentials the user gave. */
final class Recipients {
  private static final int KEK_TAG = Der.GROUP + 2;

  private final ReadPass reading;
  private final Set<Need> tried = EnumSet.noneOf(Need.class);
  private final Set<Need> missing = EnumSet.noneOf(Need.class);
  private @Nullable DerException unreadable;

  private Recipients(ReadPass reading) {
    this.reading = reading;
  }

  /**
   * Tries each recipient in turn. A private key comes without its certificate, and a transport key
   * without its name, so the recipients' identifiers cannot choose.
   */
  static byte[] decrypt(Tlv infos, Sealed sealed, ReadPass reading) throws IOException {
    List<Tlv> all = infos.expect(Der.SET).children(1);
    checkCount(all.size());
    Recipients recipients = new Recipients(reading);
    for (Tlv info : all) {
      byte[] key = recipients.contentKey(info);
      if (key != null) {
        byte[] plain = sealed.open(key);
        Arrays.fill(key, (byte) 0);
        if (plain != null) {
          return plain;
        }
      }
    }
    throw recipients.failure();
  }

  static void checkCount(int count) throws DerException {
    if (count > InputLimits.PARTIES) {
      throw new DerException(
          Reason.OVER_LIMIT, "it has more than " + InputLimits.PARTIES + " signers or recipients");
    }
  }

  /** Appends the one RecipientInfo that the protection asks for. */
  static void seal(Der der, byte[] contentKey, Protection protection)
      throws GeneralSecurityException {
    int start = der.size();
    if (protection.password() != null) {
      Passwords.seal(der, contentKey, protection.password());
    } else if (protection.recipient() != null) {
      KeyTransport.seal(der, contentKey, protection.recipient());
    } else {
      byte[] key = requireNonNull(protection.transportKey());
      Symmetric wrap = Symmetric.aes(Symmetric.Mode.WRAP, key.length);
      int name = der.integer(Der.INTEGER, 4).size();
      wrap.encode(der.text(Der.OCTET_STRING, "Pre-shared-key").wrap(Der.SEQUENCE, name));
      der.value(Der.OCTET_STRING, wrap.encrypt(key, contentKey, new byte[0])).wrap(KEK_TAG, start);
    }
    der.wrap(Der.SET, start);
  }

  private byte @Nullable [] contentKey(Tlv info) throws IOException {
    Need need =
        switch (info.tag()) {
          case Passwords.TAG -> Need.PASSWORD;
          case KEK_TAG -> Need.TRANSPORT_KEY;
          case KeyTransport.TAG, KeyAgreement.TAG -> Need.PRIVATE_KEY;
          default -> null;
        };
    if (need == null) {
      return null;
    } else if (!need.isGiven(reading.credentials())) {
      missing.add(need);
      return null;
    }
    try {
      byte[] key = open(info, reading.credentials());
      tried.add(need);
      return key;
    } catch (DerException e) {
      // It may be meant for someone else.
      unreadable = e;
      return null;
    }
  }

  private byte @Nullable [] open(Tlv info, Credentials given) throws IOException {
    return switch (info.tag()) {
      case Passwords.TAG -> Passwords.open(info, requireNonNull(given.password()), reading);
      case KeyTransport.TAG -> KeyTransport.open(info, requireNonNull(given.privateKey()));
      case KeyAgreement.TAG -> KeyAgreement.open(info, requireNonNull(given.privateKey()));
      default -> {
        List<Tlv> fields = info.children(4);
        yield Symmetric.of(AlgorithmId.of(fields.get(2)))
            .decrypt(requireNonNull(given.transportKey()), fields.get(3).octets(), new byte[0]);
      }
    };
  }

  private IOException failure() {
    if (!tried.isEmpty()) {
      return tried.iterator().next().wrong(reading);
    } else if (unreadable != null) {
      return unreadable;
    } else if (!missing.isEmpty()) {
      return Need.missing(missing, "", reading);
    }
    return new DerException(Reason.UNSUPPORTED, "its kind of recipient is not supported");
  }
}
