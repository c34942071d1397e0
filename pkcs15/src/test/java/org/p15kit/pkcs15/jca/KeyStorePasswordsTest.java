package org.p15kit.pkcs15.jca;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.p15kit.pkcs15.Cards.PIN;
import static org.p15kit.pkcs15.jca.Stores.key;

import java.io.IOException;
import java.security.KeyStore;
import java.security.KeyStoreException;
import java.security.UnrecoverableKeyException;
import java.util.Arrays;
import java.util.Collections;
import javax.crypto.spec.SecretKeySpec;
import javax.security.auth.callback.CallbackHandler;
import javax.security.auth.callback.PasswordCallback;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.p15kit.keys.model.PinPolicy;
import org.p15kit.keys.model.Policy;
import org.p15kit.pkcs15.Keys;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.model.PinException;
import org.p15kit.sim.SimulatedCard;

class KeyStorePasswordsTest {
  private static final char[] WRONG = "999999".toCharArray();
  private static final byte[] SECRET = Arrays.copyOf(Keys.secret("aes"), 16);

  private final SimulatedCard card = SimulatedCard.blank();
  private Token token;
  private int pinsSent;

  @BeforeEach
  void open() throws IOException {
    Policy ownPin = Policy.builder().pinPolicy(PinPolicy.builder().pinKeyId("pin").build()).build();
    try (Token issuer = Stores.initialised(card)) {
      issuer.personalise(
          Keys.of(
              key("plain", "aes", SECRET),
              key("guarded", "aes", SECRET).policy(ownPin),
              key("pin", "pin", "2468".getBytes(US_ASCII))));
    }
    token = Token.open(card.terminal());
    card.addListener(
        (command, answer) -> pinsSent += command[1] == 0x20 && command.length > 5 ? 1 : 0);
  }

  @Test
  void listsWithoutAPinAndTakesItLaterAsTheKeysPassword() throws Exception {
    KeyStore store = Stores.load(token, null);
    assertThat(Collections.list(store.aliases())).containsExactly("plain", "guarded");
    assertThatThrownBy(() -> store.getKey("plain", null))
        .isInstanceOf(UnrecoverableKeyException.class)
        .hasCauseInstanceOf(PinException.class);
    assertThatThrownBy(() -> store.deleteEntry("plain")).hasCauseInstanceOf(PinException.class);
    assertThat(pinsSent).isZero();

    assertThat(store.getKey("plain", PIN).getEncoded()).isEqualTo(SECRET);
  }

  @Test
  void aWrongPinIsSentOnce() throws Exception {
    KeyStore store = Stores.load(token, null);
    assertThatThrownBy(() -> store.load(null, WRONG))
        .isInstanceOf(IOException.class)
        .hasCauseInstanceOf(UnrecoverableKeyException.class)
        .hasRootCauseInstanceOf(PinException.class);
    assertThatThrownBy(() -> store.load(null, WRONG)).hasMessageContaining("Get a new key store");
    assertThatThrownBy(() -> store.getKey("plain", WRONG))
        .isInstanceOf(UnrecoverableKeyException.class);

    assertThat(pinsSent).isOne();
    assertThat(Stores.load(token, PIN).getKey("plain", null)).isNotNull();
  }

  /** The JDK's builder asks its callback three times, and a fixed answer would block the card. */
  @Test
  void aBuilderThatRetriesSpendsOneTry() {
    CallbackHandler fixed = callbacks -> ((PasswordCallback) callbacks[0]).setPassword(WRONG);
    KeyStore.Builder builder =
        KeyStore.Builder.newInstance(
            "PKCS15", new TokenProvider(token), new KeyStore.CallbackHandlerProtection(fixed));

    assertThatThrownBy(builder::getKeyStore).isInstanceOf(KeyStoreException.class);
    assertThat(pinsSent).isOne();
  }

  @Test
  void newStoresNeverSpendTheLastTry() throws Exception {
    for (int i = 0; i < 12; i++) {
      assertThatThrownBy(() -> Stores.load(token, WRONG)).isInstanceOf(IOException.class);
    }
    assertThat(token.pin(token.key("plain").pinId()).status().triesLeft()).isOne();
  }

  @Test
  void aPasswordThatIsKnownToBeWrongIsNotSent() throws Exception {
    KeyStore store = Stores.load(token, PIN);
    assertThatThrownBy(() -> store.getKey("plain", WRONG))
        .isInstanceOf(UnrecoverableKeyException.class);
    assertThatThrownBy(
            () -> store.setKeyEntry("new", new SecretKeySpec(SECRET, "AES"), WRONG, null))
        .hasMessageContaining("no password of its own");
    assertThatThrownBy(() -> store.getKey("guarded", PIN))
        .isInstanceOf(UnrecoverableKeyException.class)
        .hasMessageContaining("PIN of its own");
    assertThat(store.getKey("plain", PIN)).isNotNull();
    assertThat(pinsSent).isOne();

    assertThat(store.getKey("guarded", "2468".toCharArray()).getEncoded()).isEqualTo(SECRET);
  }

  @Test
  void thePinMayBeWipedAfterLoading() throws Exception {
    char[] pin = PIN.clone();
    KeyStore store = Stores.load(token, pin);
    Arrays.fill(pin, '\0');

    assertThat(store.getKey("plain", null)).isEqualTo(store.getKey("plain", PIN));
    store.store(null, PIN);
  }
}
