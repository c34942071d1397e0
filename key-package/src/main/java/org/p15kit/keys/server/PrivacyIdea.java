package org.p15kit.keys.server;

import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.Packaging;
import org.p15kit.keys.model.Protection;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.text.FileText;

/** PSKC as privacyIDEA imports it. */
final class PrivacyIdea implements ServerFormat {
  private static final Pattern SERIAL = Pattern.compile("[0-9A-Za-z_-]{1,40}");

  /** The importer takes such an id for a YubiKey's serial and slot, and renames the token. */
  private static final Pattern YUBIKEY_SLOT = Pattern.compile("(?U)\\d+:\\d");

  /** Hex-encoded twice and encrypted, a secret must fit a column of 2,800 characters. */
  private static final int MAX_SECRET_BYTES = 256;

  /**
   * Its window of 180 seconds must hold two steps. With none, it rejects every code. With one, it
   * rejects some, since each login sets its clock for the token back by up to a step.
   */
  private static final int MAX_STEP = 90;

  private final SeenNames serials = new SeenNames();

  /** Returns why an importer with only RFC 6030's mandatory algorithms would fail, or null. */
  static @Nullable String nonMandatoryAlgorithm(Protection protection) {
    byte[] key = protection.transportKey();
    if (key != null && key.length != 16) {
      return "decrypts only AES-128; give a transport key of 16 bytes, or a password";
    }
    return protection.packaging().contains(Packaging.HMAC_SHA256)
        ? "checks only HMAC-SHA-1; leave out hmac-sha256"
        : null;
  }

  @Override
  public @Nullable String protectionProblem(Protection protection) {
    return nonMandatoryAlgorithm(protection);
  }

  @Override
  public SymmetricKey adapt(ServerKey key) throws KeyPackageException {
    key.requireStep(1, MAX_STEP);
    key.requireCounter(ServerKey.MAX_INT_COUNTER);
    key.requireSecretLength(1, MAX_SECRET_BYTES);
    String serial = key.uniqueSerial(serials);
    if (!SERIAL.matcher(serial).matches()) {
      throw key.refusal(
          "takes a serial of at most 40 ASCII letters, digits, - and _, not "
              + FileText.quote(serial)
              + "; change the serial");
    }
    String id = key.original().id();
    boolean keepsId = id != null && !YUBIKEY_SLOT.matcher(id).lookingAt();
    return key.normalised(serial).id(keepsId ? id : serial).build();
  }
}
