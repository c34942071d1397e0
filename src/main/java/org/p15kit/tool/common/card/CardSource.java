package org.p15kit.tool.common.card;

import java.io.IOException;
import javax.smartcardio.CardTerminal;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.TokenOptions;

/**
 * A place that holds one card, such as a reader or a simulator's image.
 *
 * @param name the name by which the operator finds the card
 */
public record CardSource(String name, Opener opener) {
  public interface Opener {
    OpenToken open() throws IOException;
  }

  public static CardSource of(CardTerminal reader, TokenOptions options) {
    return new CardSource(reader.getName(), () -> OpenToken.of(Token.open(reader, options)));
  }
}
