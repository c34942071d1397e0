package org.p15kit.tool.common.card;

import javax.smartcardio.CardTerminal;
import org.apache.commons.io.function.IOSupplier;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.TokenOptions;

/**
 * A place that holds one card, such as a reader or a simulator's image.
 *
 * @param name the name by which the operator finds the card
 */
public record CardSource(String name, IOSupplier<OpenToken> opener) {

  public static CardSource of(CardTerminal reader, TokenOptions options) {
    return new CardSource(reader.getName(), () -> OpenToken.of(Token.open(reader, options)));
  }
}
