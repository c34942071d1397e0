package org.p15kit.tool.batch.card;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.model.Contents;
import org.p15kit.pkcs15.model.StoredKey;

/**
 * What can be read from a card without a PIN.
 *
 * @param serial null if it is blank
 * @param chip its chip's id, where it has one
 * @param mark its mark, if it has one
 * @param keyIds the ids of its secret keys
 */
public record CardSnapshot(
    @Nullable String serial,
    @Nullable String chip,
    @Nullable IssuanceMark mark,
    List<String> keyIds) {
  public static CardSnapshot of(Token token) throws IOException {
    return token.transaction(
        () -> {
          String chip = token.chipId().orElse(null);
          return token.isInitialised()
              ? of(token.contents(), chip)
              : new CardSnapshot(null, chip, null, List.of());
        });
  }

  static CardSnapshot of(Contents contents, @Nullable String chip) {
    return new CardSnapshot(
        contents.serial(),
        chip,
        contents.objects().stream()
            .flatMap(each -> IssuanceMark.of(each).stream())
            .findFirst()
            .orElse(null),
        contents.keys().stream().map(StoredKey::id).toList());
  }

  public boolean isBlank() {
    return serial == null;
  }

  public boolean holdsKeys() {
    return !keyIds.isEmpty();
  }
}
