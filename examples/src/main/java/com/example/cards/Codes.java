package com.example.cards;

import java.io.IOException;
import javax.smartcardio.CardTerminal;
import org.p15kit.cardio.apdu.TransportException;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.model.PinException;

class Codes {
  static String nextOrAdvice(CardTerminal terminal, String keyId, char[] pin) throws IOException {
    try (var token = Token.open(terminal)) {
      token.login(pin);
      return token.otp(keyId).next();
    } catch (PinException e) {
      return e.reason() == PinException.Reason.WRONG ? "Wrong PIN." : e.getMessage();
    } catch (TransportException e) {
      return e.reason() == TransportException.Reason.REMOVED ? "Leave it in." : e.getMessage();
    }
  }
}
