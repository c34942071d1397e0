package org.p15kit.keys.cms;

import java.util.Set;
import java.util.stream.Collectors;
import org.p15kit.keys.format.ReadPass;
import org.p15kit.keys.model.Credentials;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.KeyPackageException.Reason;

/** The kinds of secret that open CMS, the easiest to ask for first. */
enum Need {
  PASSWORD(Reason.NEEDS_PASSWORD, "password"),
  TRANSPORT_KEY(Reason.NEEDS_TRANSPORT_KEY, "transport key"),
  PRIVATE_KEY(Reason.NEEDS_PRIVATE_KEY, "private key");

  private final Reason reason;
  private final String words;

  Need(Reason reason, String words) {
    this.reason = reason;
    this.words = words;
  }

  boolean isGiven(Credentials credentials) {
    return switch (this) {
      case PASSWORD -> credentials.password() != null;
      case TRANSPORT_KEY -> credentials.transportKey() != null;
      case PRIVATE_KEY -> credentials.privateKey() != null;
    };
  }

  /** Asks for any one of these. The detail, such as the name of a key, may be empty. */
  static KeyPackageException missing(Set<Need> any, String detail, ReadPass reading) {
    String choices = any.stream().map(need -> need.words).collect(Collectors.joining(" or the "));
    return reading.error(
        any.iterator().next().reason, "it is encrypted; give the " + choices + detail);
  }

  KeyPackageException wrong(ReadPass reading) {
    return reading.error(
        Reason.WRONG_CREDENTIALS,
        "the " + words + " is wrong, or the file was changed; check the " + words);
  }
}
