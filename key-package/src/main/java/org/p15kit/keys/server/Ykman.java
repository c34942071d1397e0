package org.p15kit.keys.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static org.p15kit.keys.otp.OtpScheme.DEFAULT_TIME_STEP;

import java.util.regex.Pattern;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.text.FileText;

/** PSKC as YubiKey Manager loads it into a YubiKey's OATH application. */
final class Ykman implements ServerFormat {
  private static final int MAX_NAME_BYTES = 64;

  private static final int ACCOUNTS = 32;

  /** A YubiKey keeps a time step in front of the account's name. */
  private static final Pattern STEP_PREFIX = Pattern.compile("(?U)\\d+/");

  private final SeenNames accounts = new SeenNames();
  private long count;

  @Override
  public SymmetricKey adapt(ServerKey key) throws KeyPackageException {
    key.requireDigits(6, 7, 8);
    key.requireCounter(0xFFFF_FFFFL);
    key.requireSecretLength(2, Integer.MAX_VALUE);
    SymmetricKey original = key.original();
    String id = original.id() == null || original.id().isBlank() ? key.serial() : original.id();
    // The importer's own order: the id, then a friendly name with a colon, then issuer and user.
    String issuer = "";
    String name = id;
    String label = original.friendlyName();
    if (label != null && label.contains(":")) {
      issuer = label.strip().substring(0, label.strip().indexOf(':'));
      name = label.strip().substring(issuer.length() + 1);
    }
    if (original.issuer() != null && !original.issuer().isBlank()) {
      issuer = original.issuer().strip();
    }
    String user = requireNonNullElse(original.userId(), "").strip();
    checkAccount(key, issuer, user.isEmpty() ? name : UserNames.commonName(user));
    if (++count > ACCOUNTS) {
      key.note("stops when the YubiKey is full, at 32 accounts, or 64 from firmware 5.7");
    }
    return key.normalised().id(id).build();
  }

  private void checkAccount(ServerKey key, String issuer, String name) throws KeyPackageException {
    long step = key.scheme().timeStep();
    String shown = issuer.isEmpty() ? name : issuer + ":" + name;
    String stored = step == 0 || step == DEFAULT_TIME_STEP ? shown : step + "/" + shown;
    String fault = null;
    if (name.isEmpty() || stored.getBytes(UTF_8).length > MAX_NAME_BYTES) {
      fault = "takes an account name of 1 to 64 bytes, not ";
    } else if (step == DEFAULT_TIME_STEP && STEP_PREFIX.matcher(shown).lookingAt()) {
      fault = "would read a time step from the account name ";
    } else if (step != 0 && shown.startsWith("Steam:")) {
      fault = "would show Steam's own kind of code for the account ";
    } else if (!accounts.add(stored)) {
      fault = "would overwrite one key with another under the account name ";
    }
    if (fault != null) {
      throw key.refusal(fault + FileText.quote(shown) + "; change its user, issuer or id");
    }
  }
}
