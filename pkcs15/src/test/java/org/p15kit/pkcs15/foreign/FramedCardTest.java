package org.p15kit.pkcs15.foreign;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.util.HexFormat;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.p15kit.ber.Encodable;
import org.p15kit.pkcs15.Disguise;
import org.p15kit.pkcs15.Issuer;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.model.Contents;
import org.p15kit.pkcs15.model.Finding;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.model.StoredKey;
import org.p15kit.pkcs15.syntax.Notation;
import org.p15kit.pkcs15.syntax.TokenFlag;

/** A card whose files have headers round their entries is read whole, and never changed. */
class FramedCardTest {
  private static final String APP = "3F005015";
  private static final String AES = "A8{30{0C{'%s'}} 30{04{%<s} 03{06C0}} A0{30{02{0100}}}}";

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void isListedAndPassesACheck(boolean records) throws IOException {
    Issuer issuer = new Issuer().directory(APP, null);
    file(issuer, records, "5032", hex(Issuer.info("card", TokenFlag.LOGIN_REQUIRED)));
    file(issuer, records, "5031", "A8{30{04{4401}}}", "A3{30{04{4402}}}");
    file(issuer, records, "4401", hex(Issuer.pin()));
    file(issuer, records, "4402", AES.formatted("01"), AES.formatted("02"));
    Disguise card = issuer.issue();

    Contents contents = card.list();
    assertThat(contents.label()).isEqualTo("card");
    assertThat(contents.keys())
        .map(StoredKey::id, StoredKey::algorithm, StoredKey::bits)
        .containsExactly(tuple("01", "aes", 256), tuple("02", "aes", 256));
    assertThat(card.ask(Token::check)).isNotEmpty().noneMatch(Finding::isFault);

    long writes = card.card.counts().writes();
    assertThatThrownBy(() -> card.run(token -> token.deleteKey("01")))
        .isInstanceOf(RefusedException.class);
    assertThatThrownBy(() -> card.run(token -> token.rename("01", "new")))
        .isInstanceOf(RefusedException.class);
    card.run(Token::repair);
    assertThat(card.card.counts().writes()).isEqualTo(writes);
  }

  private static void file(Issuer issuer, boolean records, String id, String... entries) {
    if (!records) {
      issuer.file(APP + id, () -> Notation.bytes("30{" + String.join("", entries) + "}"));
      return;
    }
    Encodable[] numbered = new Encodable[entries.length];
    for (int i = 0; i < entries.length; i++) {
      String record = "%02x{%s}".formatted(i + 1, entries[i]);
      numbered[i] = () -> Notation.bytes(record);
    }
    issuer.records(APP + id, numbered);
  }

  private static String hex(Encodable value) {
    return HexFormat.of().formatHex(value.encode());
  }
}
