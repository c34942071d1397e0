package org.p15kit.keys.fuzz;

import java.io.IOException;
import java.io.OutputStream;
import java.time.Instant;
import org.p15kit.keys.KeyPackages;
import org.p15kit.keys.format.FormatWriter;
import org.p15kit.keys.format.Losses;
import org.p15kit.keys.model.Credentials;
import org.p15kit.keys.model.KeyPackage;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.otp.Hmac;
import org.p15kit.keys.otp.OtpInput;
import org.p15kit.keys.otp.OtpScheme;
import org.p15kit.keys.rfc6031.KeyAttributes;
import org.p15kit.keys.table.CsvWriter;

/** What every key file must do: give keys that can be used and written, or our own refusal. */
final class Reads {
  private Reads() {}

  static void check(byte[] input, Credentials credentials) throws IOException {
    try (KeyPackage keys = KeyPackages.read(input, credentials)) {
      Losses losses = new Losses();
      FormatWriter table = new CsvWriter(OutputStream.nullOutputStream(), losses);
      for (SymmetricKey key : keys.keys()) {
        table.write(key);
        KeyAttributes.decode(KeyAttributes.encode(key));
        if (key.secret() != null && OtpScheme.appliesTo(key)) {
          OtpScheme scheme = OtpScheme.of(key);
          OtpInput at = OtpInput.at(Instant.EPOCH).withPin(new char[] {'1'});
          scheme
              .prepare(scheme.usesChallenge() ? at.withChallenge("00000000") : at)
              .compute(Hmac.of(key.secret()), 0);
        }
      }
    } catch (KeyPackageException refusal) {
      // Refusing the input is correct; any other exception is a bug.
    }
  }
}
