package org.p15kit.hardware;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.p15kit.hardware.Scenarios.PIN;
import static org.p15kit.hardware.Scenarios.PUK;
import static org.p15kit.hardware.Scenarios.SO_PIN;

import java.util.ArrayList;
import java.util.List;
import org.p15kit.keys.model.Algorithm;
import org.p15kit.keys.model.KeyPackage;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.pkcs15.model.Finding;
import org.p15kit.pkcs15.model.KeyOutcome;
import org.p15kit.pkcs15.model.NewObject;
import org.p15kit.pkcs15.model.PersonaliseOptions;
import org.p15kit.pkcs15.model.PinException;
import org.p15kit.pkcs15.model.PinRole;
import org.p15kit.pkcs15.model.StoredObject;

/** The recorded tests in which OpenSC and our driver use one card in turn. */
final class OpenScCases {
  static final String MYEID_INIT =
      """
      pkcs15-init -C --so-pin %3$s --so-puk %3$s --pin %1$s &&
      pkcs15-init --store-pin --auth-id 01 --pin %1$s --puk %2$s --so-pin %3$s --label user &&
      pkcs15-init -F"""
          .formatted(PIN, PUK, SO_PIN);

  private static final String OPENSC_AES = "OpenSC's AES key";
  private static final String OPENSC_DATA = "OpenSC's data";
  private static final String OUR_DATA = "p15kit's data";
  private static final PersonaliseOptions ANY_SERIAL =
      PersonaliseOptions.defaults().withAnySerial(true);

  /** The generator of P-256 as a SubjectPublicKeyInfo. */
  private static final String BASE_POINT =
      "3059301306072a8648ce3d020106082a8648ce3d03010703420004"
          + "6b17d1f2e12c4247f8bce6e563a440f277037d812deb33a0f4a13945d898c296"
          + "4fe342e2fe1a7f9b8ee7eb4a7c0f9e162bce33576b315ececbb6406837bf51f5";

  private final CardFixture fixture;
  private final String login;
  private final List<SymmetricKey> keys = new ArrayList<>();
  private long counter;

  private OpenScCases(CardFixture fixture, String options) {
    this.fixture = fixture;
    this.login = " --pin " + PIN + " " + options;
  }

  static void myEidFromOpenSc(CardFixture fixture) throws Exception {
    OpenScCases test = new OpenScCases(fixture, "--auth-id 01 --so-pin " + SO_PIN);
    fixture.program(MYEID_INIT);
    test.openScAddsKey();
    test.onOpenScCard(Algorithm.AES);
    test.assertOpenScKeyWorks();
    fixture.withoutLogin(token -> token.initialise(CardFixture.setup().withErase(true)));
    fixture.asUser(token -> assertThat(token.contents().keys()).isEmpty());
  }

  /** The card keeps the IV of OpenSC's last cipher, which must not spoil the check of our key. */
  static void afterOpenScUsedCbc(CardFixture fixture) throws Exception {
    OpenScCases test = new OpenScCases(fixture, "--auth-id 01 --so-pin " + SO_PIN);
    fixture.program(MYEID_INIT);
    test.openScAddsKey();
    fixture.program(
        """
        printf 'one public block' >block &&
        pkcs11-tool --login --pin %s --encrypt --id 77 -m AES-CBC --iv %s -i block -o cryptogram"""
            .formatted(PIN, "5A".repeat(16)));
    test.weAdd(NumberedKeys.key(Algorithm.AES, 1, 0), NumberedKeys.key(Algorithm.TRIPLE_DES, 2, 0));
  }

  static void isoAppletFromOpenSc(CardFixture fixture) throws Exception {
    fixture.program("pkcs15-init -C --so-pin %s --so-puk %2$s%2$s".formatted(PIN, PUK));
    new OpenScCases(fixture, "--auth-id ff --so-pin " + PIN).onOpenScCard(Algorithm.HOTP);
  }

  static void ourMyEid(CardFixture fixture) throws Exception {
    OpenScCases test = new OpenScCases(fixture, "--auth-id 01 --so-pin " + SO_PIN);
    test.onOurCard();
    test.openScAddsKey();
    test.assertOurKeysWork(List.of());
    test.assertOpenScKeyWorks();
    test.openScAddsKeyPair();
    test.weAdd(NumberedKeys.key(Algorithm.AES, 4, 0));
    test.assertOpenScKeyWorks();
    fixture.program("pkcs15-init --delete-objects secrkey --id 77" + test.login);
    test.assertOurKeysWork(List.of());
  }

  static void ourIsoApplet(CardFixture fixture) throws Exception {
    // OpenSC does not see by itself that creating a file takes the PIN on our card.
    OpenScCases test = new OpenScCases(fixture, "--auth-id 01 --verify-pin");
    test.onOurCard();
    test.openScAddsKeyPair();
  }

  /** What OpenSC's own profile leaves open is a fault already, and we must add no other. */
  private void onOpenScCard(Algorithm second) throws Exception {
    openScAddsData();
    List<Finding> theirFaults = new ArrayList<>();
    List<StoredObject> theirs = new ArrayList<>();
    fixture.asUser(
        token -> {
          theirFaults.addAll(token.check());
          theirs.addAll(token.contents().objects());
        });
    weAdd(NumberedKeys.key(Algorithm.HOTP, 1, 0), NumberedKeys.key(second, 2, 0));
    weAddData();
    assertOurKeysWork(theirFaults);
    fixture.asUser(
        token -> {
          token.deleteKey(keys.remove(0).id());
          assertThat(token.contents().objects()).containsAll(theirs);
        });
    openScReads("1.2.3.4", OPENSC_DATA);
    openScDeletesData();
    assertOurKeysWork(theirFaults);
  }

  private void onOurCard() throws Exception {
    fixture.withoutLogin(token -> token.initialise(CardFixture.setup()));
    weAdd(NumberedKeys.key(Algorithm.HOTP, 1, 0), NumberedKeys.key(Algorithm.AES, 2, 0));
    openScAddsData();
    assertOurKeysWork(List.of());
    weAddData();
    openScReads("1.2.3.4", OPENSC_DATA);
    openScDeletesData();
    assertOurKeysWork(List.of());
    openScReads("1.2.3.5", OUR_DATA);
    weAddPublicKey();
    fixture.program("pkcs15-tool --unblock-pin --auth-id 01 --puk " + PUK + " --new-pin " + PIN);
  }

  private void weAdd(SymmetricKey... more) throws Exception {
    keys.addAll(List.of(more));
    fixture.asUser(token -> token.personalise(KeyPackage.of(List.of(more)), ANY_SERIAL));
  }

  private void weAddData() throws Exception {
    NewObject data =
        NewObject.data("ours", OUR_DATA.getBytes(US_ASCII)).withApplicationOid("1.2.3.5");
    fixture.asUser(token -> token.putObject(data));
    openScReads("1.2.3.5", OUR_DATA);
  }

  /** The first one adds a directory to the ODF, which takes the SO PIN where there is one. */
  private void weAddPublicKey() throws Exception {
    NewObject key = NewObject.publicKey("base", Recording.HEX.parseHex(BASE_POINT)).withId("79");
    fixture.asUser(
        token -> {
          if (token.contents().pins().stream().anyMatch(pin -> pin.role() == PinRole.SO)) {
            assertThatExceptionOfType(PinException.class).isThrownBy(() -> token.putObject(key));
            token.pin(PinRole.SO).verify(SO_PIN.toCharArray());
          }
          token.putObject(key);
        });
    fixture.program(
        "pkcs15-tool --read-public-key 79 | openssl pkey -pubin -outform DER | od -An -v -tx1 | tr -d ' \\n'",
        BASE_POINT);
  }

  private void assertOurKeysWork(List<Finding> knownFaults) throws Exception {
    List<SymmetricKey> seeds = keys.stream().filter(key -> key.counter() != null).toList();
    fixture.asUser(
        token -> {
          assertThat(token.personalise(KeyPackage.of(keys), ANY_SERIAL).keys())
              .allMatch(key -> key.action() == KeyOutcome.Action.KEEP);
          for (SymmetricKey seed : seeds) {
            assertThat(token.otp(seed.id()).next()).isEqualTo(NumberedKeys.code(seed, counter));
          }
          assertThat(token.check()).filteredOn(Finding::isFault).isSubsetOf(knownFaults);
        });
    for (SymmetricKey seed : seeds) {
      fixture.program(NumberedKeys.oathtool(seed, counter), NumberedKeys.code(seed, counter));
    }
    counter++;
    fixture.program(
        "pkcs15-tool --list-secret-keys",
        keys.stream().map(key -> "[" + key.id() + "]").toArray(String[]::new));
  }

  private void openScAddsData() throws Exception {
    fixture.program(
        "printf \"%s\" >data && pkcs15-init --store-data data --label theirs --application-id 1.2.3.4%s"
            .formatted(OPENSC_DATA, login));
    fixture.asUser(
        token -> assertThat(token.readObject(null, "theirs")).asString().isEqualTo(OPENSC_DATA));
  }

  private void openScReads(String oid, String value) throws Exception {
    fixture.program(
        "pkcs15-tool --read-data-object %s --pin %s --output read && cat read".formatted(oid, PIN),
        value);
  }

  private void openScDeletesData() throws Exception {
    fixture.program("pkcs15-init --delete-objects data --application-id 1.2.3.4" + login);
  }

  private void openScAddsKey() throws Exception {
    fixture.program(
        "printf \"%s\" >key && pkcs15-init --store-secret-key key --secret-key-algorithm aes/128 --id 77 --label aes%s"
            .formatted(OPENSC_AES, login));
  }

  /** OpenSC's PKCS #11 module enciphers on the card as OpenSSL does on the host. */
  private void assertOpenScKeyWorks() throws Exception {
    fixture.program(
        """
        printf 'one public block' >block &&
        pkcs11-tool --login --pin %s --encrypt --id 77 -m AES-ECB -i block -o cryptogram &&
        openssl enc -aes-128-ecb -nopad -K %s -in block | cmp - cryptogram"""
            .formatted(PIN, Recording.HEX.formatHex(OPENSC_AES.getBytes(US_ASCII))));
  }

  /** This makes OpenSC add directories to our ODF. */
  private void openScAddsKeyPair() throws Exception {
    fixture.program("pkcs15-init --generate-key ec/prime256v1 --id 78 --label pair" + login);
    assertOurKeysWork(List.of());
    fixture.program("pkcs15-init --delete-objects privkey,pubkey --id 78" + login);
    assertOurKeysWork(List.of());
  }
}
