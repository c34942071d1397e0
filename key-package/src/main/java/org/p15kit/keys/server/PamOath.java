package org.p15kit.keys.server;

import java.io.OutputStream;
import org.p15kit.keys.format.FormatWriter;
import org.p15kit.keys.format.Losses;
import org.p15kit.keys.format.SecretText;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.Protection;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.otp.OtpScheme;
import org.p15kit.keys.text.FileText;

/** The users file of pam_oath: type, user, PIN, secret and counter on each line. */
final class PamOath implements ServerFormat {
  private static final int MAX_SECRET_BYTES = 32;

  @Override
  public SymmetricKey adapt(ServerKey key) throws KeyPackageException {
    key.requireSha1();
    key.requireDigits(6, 7, 8);
    key.requireStepOf30Or60();
    key.requireSecretLength(1, MAX_SECRET_BYTES);
    String login = key.login();
    if (login.contains(" ")) {
      throw key.refusal(
          "would split the user " + FileText.quote(login) + " at its space; correct it");
    }
    return key.normalised().userId(login).build();
  }

  @Override
  public FormatWriter open(OutputStream out, Protection protection, Losses losses) {
    return key -> {
      OtpScheme scheme = OtpScheme.of(key);
      String movingFactor = scheme.usesCounter() ? "E" : "T" + scheme.timeStep();
      SecretText.HEX.write(
          out,
          "HOTP/" + movingFactor + "/" + scheme.digits() + " " + key.userId() + " - ",
          key,
          scheme.usesCounter() ? " " + key.counter() + "\n" : "\n");
    };
  }
}
