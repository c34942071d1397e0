package org.p15kit.keys.server;

import java.nio.CharBuffer;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.Protection;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.text.FileText;

/** PSKC as LinOTP imports it. */
final class LinOtp implements ServerFormat {
  private static final int MAX_SERIAL = 40;

  /** Hex-encoded twice and encrypted, a secret must fit a column of 1,024 characters. */
  private static final int MAX_SECRET_BYTES = 120;

  /** Every imported counter starts at 0, and by default the server tries this many codes. */
  private static final int COUNTER_WINDOW = 10;

  private final SeenNames serials = new SeenNames();

  @Override
  public @Nullable String protectionProblem(Protection protection) {
    char[] password = protection.password();
    if (password != null
        && (password.length < 6
            || password.length > 64
            || CharBuffer.wrap(password).chars().anyMatch(c -> c > '~'))) {
      return "takes only a password of 6 to 64 ASCII characters; choose another";
    }
    return PrivacyIdea.nonMandatoryAlgorithm(protection);
  }

  @Override
  public SymmetricKey adapt(ServerKey key) throws KeyPackageException {
    key.requireSecretLength(1, MAX_SECRET_BYTES);
    if (key.counter() >= COUNTER_WINDOW) {
      throw key.refusal(
          "starts every counter at 0, so it would reject the codes from counter "
              + key.counter()
              + "; use fresh keys, or write ordinary pskc and resynchronise each token");
    } else if (key.counter() > 0) {
      key.note("starts the counter at 0, so it accepts earlier codes until the first login");
    }
    String serial = key.uniqueSerial(serials);
    // In a search for a token, * is a wildcard.
    if (serial.length() > MAX_SERIAL || serial.contains("*")) {
      throw key.refusal(
          "takes a serial of at most 40 characters and without *, not "
              + FileText.quote(serial)
              + "; change the serial");
    }
    return key.normalised(serial).build();
  }
}
