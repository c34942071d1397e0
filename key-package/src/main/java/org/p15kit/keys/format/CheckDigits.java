package org.p15kit.keys.format;

import org.p15kit.keys.model.ChallengeFormat;
import org.p15kit.keys.model.Encoding;
import org.p15kit.keys.model.ResponseFormat;
import org.p15kit.keys.model.SymmetricKey;

/** RFC 6030 and RFC 6031 allow a Luhn check digit only on decimal text. */
public final class CheckDigits {
  private CheckDigits() {}

  /** Drops the check digit of a format that is not decimal, whose codes never had one. */
  public static SymmetricKey onlyDecimal(SymmetricKey key, Losses losses) {
    SymmetricKey valid = key;
    ChallengeFormat challenge = key.challengeFormat();
    if (challenge != null && challenge.checkDigit() && challenge.encoding() != Encoding.DECIMAL) {
      losses.add(key, "the check digit of a challenge that is not decimal, which the RFC forbids");
      challenge =
          new ChallengeFormat(challenge.encoding(), challenge.min(), challenge.max(), false);
      valid = valid.toBuilder().challengeFormat(challenge).build();
    }
    ResponseFormat response = key.responseFormat();
    if (response != null && response.checkDigit() && response.encoding() != Encoding.DECIMAL) {
      losses.add(key, "the check digit of a response that is not decimal, which the RFC forbids");
      response = new ResponseFormat(response.encoding(), response.length(), false);
      valid = valid.toBuilder().responseFormat(response).build();
    }
    return valid;
  }
}
