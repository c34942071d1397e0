package org.p15kit.tool.batch.card;

import java.util.HexFormat;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.crypto.Randoms;
import org.p15kit.pkcs15.model.NewObject;
import org.p15kit.pkcs15.model.StoredObject;

/**
 * A public data object that identifies a card, written before its first key. Serials can repeat,
 * and chip ids can repeat or be missing, but this number is written to one card only.
 *
 * @param number 128 random bits, in hex
 * @param ledger the id of the ledger that wrote it; a mark of version 1 names none
 */
public record IssuanceMark(String number, @Nullable String ledger) {
  private static final String LABEL = "p15kit card ";
  private static final String APPLICATION = "p15kit ";
  private static final int BYTES = 16;

  public static IssuanceMark random(String ledger) {
    return new IssuanceMark(Randoms.hex(BYTES), ledger);
  }

  static Optional<IssuanceMark> of(StoredObject object) {
    String label = Objects.toString(object.label(), "");
    String application = Objects.toString(object.application(), "");
    if (object.kind() != StoredObject.Kind.DATA
        || !label.matches(LABEL + "[0-9A-F]{" + 2 * BYTES + "}")) {
      return Optional.empty();
    }
    boolean named = application.matches(APPLICATION + "[0-9A-F]+");
    return Optional.of(
        new IssuanceMark(
            label.substring(LABEL.length()),
            named ? application.substring(APPLICATION.length()) : null));
  }

  public String label() {
    return LABEL + number;
  }

  NewObject toObject() {
    return NewObject.data(label(), HexFormat.of().parseHex(number))
        .withApplication(APPLICATION + ledger);
  }
}
