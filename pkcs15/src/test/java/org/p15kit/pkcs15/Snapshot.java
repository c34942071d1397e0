package org.p15kit.pkcs15;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import javax.smartcardio.CardTerminal;
import org.p15kit.keys.attributes.KeyConventions;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.pkcs15.model.Contents;
import org.p15kit.pkcs15.model.StoredKey;
import org.p15kit.pkcs15.model.StoredObject;
import org.p15kit.sim.SimulatedCard;

/**
 * What a user can see of a card, taken from a copy so that looking changes nothing.
 *
 * @param items each key's label, attributes and next code, and each object's value
 */
public record Snapshot(Map<String, String> items, int freeBytes, int freeMemory) {
  public static Snapshot of(SimulatedCard card) throws IOException {
    return of(card, SimulatedCard::terminal);
  }

  public static Snapshot of(SimulatedCard card, Function<SimulatedCard, CardTerminal> reader)
      throws IOException {
    return using(card.copy(), reader);
  }

  /** Looks at the card itself, which takes a code from each key. */
  public static Snapshot using(SimulatedCard card, Function<SimulatedCard, CardTerminal> reader)
      throws IOException {
    try (Token token = Token.open(reader.apply(card))) {
      if (!token.isInitialised()) {
        return new Snapshot(Map.of(), 0, 0);
      }
      List<StoredKey> listed = token.contents().keys();
      return token.transaction(() -> look(token, listed, card.freeMemory()));
    }
  }

  /** The codes come first, as for a holder, who does not list the card. */
  private static Snapshot look(Token token, List<StoredKey> listed, int freeMemory)
      throws IOException {
    Map<String, String> items = new TreeMap<>();
    token.login(Cards.PIN);
    for (StoredKey key : listed) {
      if (key.pinId().equals("10") || key.pinId().equals("11")) {
        token.otp(key.id()).pin().verify("4711".toCharArray());
      }
      boolean givesCodes = "hotp".equals(key.algorithm()) && key.computedOn() != null;
      assertThat(items.put(key.id(), givesCodes ? token.otp(key.id()).next() : "")).isNull();
    }
    Contents contents = token.contents();
    assertThat(contents.warnings())
        .noneMatch(
            line -> line.matches(".*(damaged|SKDF.*unreadable|DODF.*unreadable|not read).*"));
    for (StoredKey key : contents.keys()) {
      SymmetricKey attributes = key.attributes();
      String rest = attributes == null ? "" : attributes.issuer() + ", " + attributes.counter();
      items.put(key.id(), "%s, %s, %s".formatted(key.label(), rest, items.get(key.id())));
    }
    for (StoredObject object : contents.objects()) {
      if (object.kind() == StoredObject.Kind.DATA
          && !KeyConventions.PACKAGE_OID.equals(object.applicationOid())) {
        String value =
            "test".equals(object.application())
                ? Arrays.toString(token.readObject(object.kind(), object.label()))
                : "";
        assertThat(items.put("object " + object.label(), value)).isNull();
      }
    }
    return new Snapshot(
        items, contents.space() == null ? 0 : contents.space().freeBytes(), freeMemory);
  }
}
