package org.p15kit.pkcs15;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.p15kit.pkcs15.Refusals.refused;

import java.io.IOException;
import java.nio.file.Path;
import java.security.KeyPair;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.p15kit.pkcs15.model.Finding;
import org.p15kit.pkcs15.model.NewObject;
import org.p15kit.pkcs15.model.PersonaliseOptions;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.model.RefusedException.Reason;
import org.p15kit.pkcs15.model.Remedy;
import org.p15kit.pkcs15.objects.SharedIds;
import org.p15kit.pkcs15.syntax.Directory;
import org.p15kit.pkcs15.syntax.Notation;
import org.p15kit.pkcs15.syntax.ObjectClass;
import org.p15kit.pkcs15.syntax.Pkcs15Object;
import org.p15kit.sim.SimulatedCard;

/** An iD names one key (PKCS #15, 6.1.9). */
class SharedIdsTest {
  /** The iD of the key "key-0". */
  private static final String TAKEN = "6b65792d30";

  private static final KeyPair MINE = KeyPairs.generate("EC");
  private static final KeyPair YOURS = KeyPairs.generate("EC");

  private static NewObject object(boolean certificate, String label, KeyPair pair)
      throws Exception {
    return certificate
        ? NewObject.certificate(label, KeyPairs.selfSigned(pair).getEncoded())
        : NewObject.publicKey(label, pair.getPublic().getEncoded());
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aSecretKeySharesItsIdWithNothingWhicheverCameFirst(boolean certificate) throws Exception {
    NewObject object = object(certificate, "me", MINE).withId(TAKEN).withReplace(true);
    RefusedException refusal =
        Refusals.unchanged(
            Cards.Kind.NATIVE.with(1), RefusedException.class, t -> t.putObject(object));
    assertThat(refusal.remedy()).isEqualTo(Remedy.CHOOSE_ID);

    SimulatedCard card = Cards.Kind.NATIVE.with(0);
    Cards.run(card, token -> token.putObject(object));
    PersonaliseOptions replace = PersonaliseOptions.defaults().withReplace(true);
    refused(card, Reason.EXISTS, TAKEN, token -> token.personalise(Keys.range(0, 1), replace));
  }

  @Test
  void aSoftTokenHasTheSameRule(@TempDir Path folder) throws Exception {
    try (Token token = Token.open(folder.resolve("keys.p15"))) {
      token.initialise(Cards.setup());
      token.personalise(Keys.range(0, 1));
      NewObject object = object(false, "me", MINE);
      Refusals.refused(
          RefusedException.Reason.EXISTS, TAKEN, () -> token.putObject(object.withId(TAKEN)));
      token.putObject(object.withId("6b65792d31"));
      Refusals.refused(
          RefusedException.Reason.EXISTS, "iD", () -> token.personalise(Keys.range(1, 2)));
      assertThat(token.check()).isEmpty();
    }
  }

  @ParameterizedTest
  @CsvSource({"true, false", "false, true", "false, false"})
  void onlyTheSameKeyMayShareAPublicKeysId(boolean firstIsCertificate, boolean secondIs)
      throws Exception {
    SimulatedCard card = Cards.Kind.NATIVE.with(0);
    NewObject first = object(firstIsCertificate, "first", MINE).withId("45");
    NewObject other = object(secondIs, "second", YOURS).withId("45");
    NewObject same = object(secondIs, "second", MINE).withId("45");
    Cards.run(card, token -> token.putObject(first));
    refused(card, Reason.EXISTS, "\"first\"", token -> token.putObject(other));
    Cards.run(card, token -> token.putObject(same));
    assertThat(Cards.faults(card)).isEmpty();
  }

  @Test
  void aReplacementMayKeepItsIdAndAnotherIdIsNotPassedOver() throws Exception {
    SimulatedCard card = Cards.Kind.NATIVE.with(0);
    NewObject first = object(false, "me", MINE).withId("45");
    NewObject next = object(false, "me", YOURS).withId("45").withReplace(true);
    Cards.run(card, token -> token.putObject(first));
    refused(card, Reason.EXISTS, "already", token -> token.putObject(first.withId("46")));
    Cards.run(card, token -> token.putObject(next));
    assertThat(Cards.<byte[]>ask(card, token -> token.readObject(null, "45")))
        .isEqualTo(YOURS.getPublic().getEncoded());
  }

  @ParameterizedTest
  @CsvSource({"true, 3F0050156A04", "false, 3F0050156A05"})
  void aCheckFindsAClashThatOtherSoftwareWrote(boolean certificate, String directory)
      throws Exception {
    SimulatedCard card = Cards.Kind.NATIVE.with(1);
    NewObject object = object(certificate, "me", MINE).withId("6b65792d39");
    Cards.run(card, token -> token.putObject(object));
    int at = new String(card.peekRecords(directory).get(0), ISO_8859_1).indexOf("key-9");
    Issuer.overwrite(card, directory, at + 4, new byte[] {'0'});

    try (Token token = Token.open(card.terminal())) {
      assertThat(token.check()).map(Finding::kind).containsExactly(Finding.Kind.DUPLICATE_ID);
    }
    Cards.run(card, token -> token.personalise(Keys.range(0, 2)));
    Cards.run(card, token -> token.deleteObject(null, "me"));
    assertThat(Cards.faults(card)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "PUBLIC_KEY, 30, 02{0800}, false",
    "PUBLIC_KEY, 30, 02{0400}, true",
    "PUBLIC_KEY, A0, '', true",
    "CERTIFICATE, 30, '', false",
    "PRIVATE_KEY, 30, 02{0800}, true",
    "SECRET_KEY, 30, '', true"
  })
  void whatAPrivateKeySharesItsIdWith(ObjectClass ofOther, String tag, String size, boolean clash)
      throws IOException {
    List<Pkcs15Object> pair =
        List.of(entry(ObjectClass.PRIVATE_KEY, "30", "02{0800}"), entry(ofOther, tag, size));
    assertThat(SharedIds.clash(pair.get(0), pair.get(1), object -> new byte[0])).isEqualTo(clash);
    assertThat(SharedIds.clash(pair.get(1), pair.get(0), object -> new byte[0])).isEqualTo(clash);
  }

  private static Pkcs15Object entry(ObjectClass objectClass, String tag, String size) {
    String entry = "%s{30{} 30{04{45}} A1{30{30{04{4B01}} %s}}}".formatted(tag, size);
    return Directory.objects(objectClass, Notation.bytes(entry)).values().get(0);
  }
}
