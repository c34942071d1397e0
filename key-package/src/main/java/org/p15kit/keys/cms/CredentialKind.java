package org.p15kit.keys.cms;

import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.p15kit.ber.Tlv;
import org.p15kit.keys.format.ReadPass;
import org.p15kit.keys.model.Credentials;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.KeyPackageException.Reason;

/** The kinds of credential that decrypt a key file, the easiest to ask for first. */
enum CredentialKind {
  PASSWORD(Reason.NEEDS_PASSWORD, "password"),
  TRANSPORT_KEY(Reason.NEEDS_TRANSPORT_KEY, "transport key"),
  PRIVATE_KEY(Reason.NEEDS_PRIVATE_KEY, "private key");

  private final Reason reason;
  private final String noun;

  CredentialKind(Reason reason, String noun) {
    this.reason = reason;
    this.noun = noun;
  }

  /** Returns the kind that a RecipientInfo needs; null if we do not know its type. */
  static @Nullable CredentialKind forRecipient(Tlv info) {
    return switch (info.tag()) {
      case SymmetricRecipient.PASSWORD_TAG -> PASSWORD;
      case SymmetricRecipient.KEK_TAG -> TRANSPORT_KEY;
      case KeyTransRecipient.TAG, KeyAgreeRecipient.TAG -> PRIVATE_KEY;
      default -> null;
    };
  }

  boolean isGiven(Credentials credentials) {
    return switch (this) {
      case PASSWORD -> credentials.password() != null;
      case TRANSPORT_KEY -> credentials.transportKey() != null;
      case PRIVATE_KEY -> credentials.privateKey() != null;
    };
  }

  /** Asks for any one of these. The detail, such as the name of a key, may be empty. */
  static KeyPackageException missing(Set<CredentialKind> any, String detail, ReadPass reading) {
    String choices = any.stream().map(kind -> kind.noun).collect(Collectors.joining(" or the "));
    return reading.error(
        any.iterator().next().reason, "it is encrypted; give the " + choices + detail);
  }

  KeyPackageException wrong(ReadPass reading) {
    return reading.error(
        Reason.WRONG_CREDENTIALS,
        "the " + noun + " is wrong, or the file was changed; check the " + noun);
  }
}
