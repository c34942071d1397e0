package org.p15kit.pkcs15;

import java.io.IOException;
import org.p15kit.keys.otp.OtpInput;
import org.p15kit.pkcs15.model.PinRole;

/**
 * The one-time codes of an HOTP, TOTP or OCRA key. A counter is advanced on the token before its
 * code is returned, so no code comes twice. Usable from any thread while its token is open.
 */
public final class Otp {
  private final Transactions transactions;
  private final String id;

  Otp(Transactions transactions, String id) {
    this.transactions = transactions;
    this.id = id;
  }

  /** Returns the PIN that guards the key: the user PIN, unless its package brought another. */
  public Pin pin() {
    return new Pin(
        transactions,
        () -> {
          String pinId = transactions.backend.key(id).pinId();
          return pinId == null
              ? transactions.backend.pin(PinRole.USER)
              : transactions.backend.pin(pinId);
        },
        false);
  }

  /** Returns the next code of an HOTP key, or the present one of a TOTP key. */
  public String next() throws IOException {
    return next(OtpInput.at(transactions.clock.instant()));
  }

  /**
   * Returns the code for another time, or for an OCRA challenge. The key must be valid both now and
   * at that time.
   */
  public String next(OtpInput input) throws IOException {
    return transactions.get(() -> transactions.key(id).code(input));
  }
}
