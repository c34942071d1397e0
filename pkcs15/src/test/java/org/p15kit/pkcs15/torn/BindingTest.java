package org.p15kit.pkcs15.torn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.p15kit.cardio.apdu.TransportException;
import org.p15kit.keys.model.Secret;
import org.p15kit.keys.rfc6031.KeyAttributes;
import org.p15kit.pkcs15.Cards;
import org.p15kit.pkcs15.Issuer;
import org.p15kit.pkcs15.Keys;
import org.p15kit.pkcs15.Otp;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.model.UnreadableException;
import org.p15kit.pkcs15.syntax.Directory;
import org.p15kit.pkcs15.syntax.Entry;
import org.p15kit.pkcs15.syntax.ObjectClass;
import org.p15kit.pkcs15.syntax.Pkcs15Object;
import org.p15kit.sim.SimulatedCard;
import org.p15kit.sim.Tear;

/**
 * What no write of ours leaves, but the first release's or another program's may: no wrong code.
 */
class BindingTest {
  private static final String SHARED = "3F0050156A06";

  /** The first release's torn deletion gave a key the path of its neighbour. */
  @ParameterizedTest
  @EnumSource(names = {"KEY_FILES", "SHARED_FILE", "VERSION_1"})
  void anEntryWithAnotherKeysPathIsDamaged(Layout layout) throws IOException {
    SimulatedCard card = layout.withKeys();
    List<Entry<Pkcs15Object>> skdf =
        Directory.objects(ObjectClass.SECRET_KEY, card.peek(Cards.SKDF)).entries();
    byte[] wrong = skdf.get(2).value().withValue(skdf.get(1).value().path()).encode();
    Issuer.overwrite(card, Cards.SKDF, skdf.get(2).offset(), wrong);

    assertDamaged(card, "key-2");
    assertThat(code(card, "key-1")).isEqualTo(Keys.code(Keys.secret("key-1"), 0));
  }

  @ParameterizedTest
  @CsvSource({"SHARED_FILE, 0", "SHARED_FILE, -1", "VERSION_1, -1"})
  void aCounterThatIsWhollyLostIsDamagedAndStopsNoOtherChange(Layout layout, byte fill)
      throws IOException {
    SimulatedCard card = layout.withKeys();
    code(card, "key-0");
    int secret =
        Directory.objects(ObjectClass.SECRET_KEY, card.peek(Cards.SKDF))
            .values()
            .get(0)
            .path()
            .index();
    byte[] lost = new byte[layout.isVersion1 ? 12 : 32];
    Arrays.fill(lost, fill);
    Issuer.overwrite(card, SHARED, layout.isVersion1 ? 3 : secret - 34, lost);

    assertDamaged(card, "key-0");
    Cards.run(card, token -> token.deleteKey("key-1"));
    Cards.run(card, Scenario.put(Keys.hotp("key-0").counter(5L)));
    assertThat(code(card, "key-0")).isEqualTo(Keys.code(Keys.secret("key-0"), 5));
    assertThat(Cards.faults(card)).isEmpty();
  }

  /** Version 1 has room for only four bytes of a second copy. */
  @Test
  void aTornCounterOfVersion1ThatIsTooLargeToCopyIsDamaged() throws IOException {
    SimulatedCard card = Layout.VERSION_1.withKeys();
    Cards.run(card, token -> token.setCounter("key-0", 1L << 40));
    assertThat(code(card, "key-0")).isEqualTo(Keys.code(Keys.secret("key-0"), 1L << 40));

    card.faults().tear(new Tear(2, 4, Tear.Rest.ZEROS));
    assertThatThrownBy(() -> code(card, "key-0")).isInstanceOf(TransportException.class);

    assertDamaged(card, "key-0");
  }

  @ParameterizedTest
  @EnumSource(names = {"SHARED_FILE", "VERSION_1"})
  void oddIdsStillNameTheirKeys(Layout layout) throws IOException {
    SimulatedCard card = layout.withKeys();
    for (String id : List.of(" spaced ", "line\nbreak\0", "long".repeat(30), "lone \uD800")) {
      Cards.run(card, Scenario.put(Keys.hotp(id)));
      assertThat(code(card, id)).as(id).isEqualTo(Keys.code(Keys.secret(id), 0));
    }
  }

  /** Another program works between two codes, and leaves the card without resetting it. */
  @ParameterizedTest
  @EnumSource(names = {"SHARED_FILE", "RECORDS_T0", "KEY_FILES"})
  void anOpenTokenSeesWhatAnotherProgramDid(Layout layout) throws IOException {
    SimulatedCard card = layout.withKeys();
    try (Token other = Token.open(card.terminal());
        Token token = Token.open(card.terminal())) {
      other.login(Cards.PIN);
      token.login(Cards.PIN);
      Otp otp = token.otp("key-3");
      assertThat(otp.next()).isEqualTo(Keys.code(Keys.secret("key-3"), 0));

      other.otp("key-3").next();
      assertThat(otp.next()).isEqualTo(Keys.code(Keys.secret("key-3"), 2));
      other.deleteKey("key-0");
      assertThat(otp.next()).isEqualTo(Keys.code(Keys.secret("key-3"), 3));
      other.deleteKey("key-3");
      Scenario.put(Keys.hotp("key-3").secret(Secret.copyOf(Keys.secret("new"))).issuer("Others"))
          .on(other);
      assertThat(otp.next()).isEqualTo(Keys.code(Keys.secret("new"), 0));
      other.deleteKey("key-3");
      assertThatThrownBy(otp::next)
          .isInstanceOf(RefusedException.class)
          .hasMessageContaining("no key");
    }
  }

  @Test
  void aKeysDataObjectReadsAsItsPackageAlone() throws IOException {
    byte[] value =
        Cards.ask(Layout.SHARED_FILE.withKeys(), token -> token.readObject(null, "key-1"));

    assertThat(KeyAttributes.decode(value))
        .isEqualTo(Keys.hotp("key-1").secret(null).counter(null).build());
  }

  private static void assertDamaged(SimulatedCard card, String id) throws IOException {
    assertThatThrownBy(() -> code(card, id))
        .isInstanceOf(UnreadableException.class)
        .hasMessageContaining("damaged");
    assertThat(Cards.faults(card))
        .anyMatch(fault -> fault.contains(id) && fault.contains("damaged"));
  }

  private static String code(SimulatedCard card, String id) throws IOException {
    return Cards.ask(card, token -> token.otp(id).next());
  }
}
