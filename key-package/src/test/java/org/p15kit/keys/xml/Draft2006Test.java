package org.p15kit.keys.xml;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.p15kit.keys.xml.Documents.ENCRYPTED_SEED;
import static org.p15kit.keys.xml.Documents.KEY;
import static org.p15kit.keys.xml.Documents.WITH_KEY;
import static org.p15kit.keys.xml.Documents.assertSeed;
import static org.p15kit.keys.xml.Documents.draft2006;
import static org.p15kit.keys.xml.Documents.only;
import static org.p15kit.keys.xml.Documents.plain2006;
import static org.p15kit.keys.xml.Documents.read;
import static org.p15kit.keys.xml.Documents.refusal;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.p15kit.keys.KeyPackages;
import org.p15kit.keys.model.Algorithm;
import org.p15kit.keys.model.ChallengeFormat;
import org.p15kit.keys.model.Credentials;
import org.p15kit.keys.model.Device;
import org.p15kit.keys.model.Encoding;
import org.p15kit.keys.model.KeyFormat;
import org.p15kit.keys.model.KeyPackage;
import org.p15kit.keys.model.KeyPackageException.Reason;
import org.p15kit.keys.model.KeyUsage;
import org.p15kit.keys.model.PinPolicy;
import org.p15kit.keys.model.Policy;
import org.p15kit.keys.model.Protection;
import org.p15kit.keys.model.ResponseFormat;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.model.UnknownAttribute;
import org.p15kit.keys.testing.Samples;

class Draft2006Test {
  @Test
  void readsAllThatTheSchemaHas() throws IOException {
    KeyPackage keys = read(plain2006());
    assertSeed(keys);
    assertThat(keys.format()).isEqualTo(KeyFormat.PSKC_2006);
    assertThat(keys.warnings()).isEmpty();
    SymmetricKey key = only(keys);
    assertThat(List.of(key.id(), key.issuer(), key.friendlyName(), key.profileId()))
        .containsExactly("k1", "Bank", "Front door", "CAP");
    assertThat(List.of(key.counter(), key.time())).containsExactly(101L, 1_200_000_000L);
    assertThat(key.responseFormat()).isEqualTo(new ResponseFormat(Encoding.DECIMAL, 8, true));
    assertThat(key.challengeFormat())
        .isEqualTo(new ChallengeFormat(Encoding.HEXADECIMAL, 4, 9, false));
    assertThat(key.policy().usages())
        .containsOnly(
            KeyUsage.OTP, KeyUsage.CHALLENGE_RESPONSE, KeyUsage.INTEGRITY, KeyUsage.UNLOCK);
    assertThat(key.policy().pinPolicy().mode()).isEqualTo(PinPolicy.Mode.LOCAL);
    assertThat(key.policy().expiry()).isEqualTo("2030-04-03T00:00:00Z");
    assertThat(key.unknownAttributes())
        .extracting(UnknownAttribute::name)
        .containsExactly("Usage/AI", "Logo");
    Device device = key.device();
    assertThat(
            List.of(device.manufacturer(), device.model(), device.issueNumber(), device.userId()))
        .containsExactly("Maker", "M", "02", "u1");
    assertThat(device.expiry()).isEqualTo("2031-02-01T00:00:00Z");
    assertThat(device.unknownAttributes()).hasSize(3);
  }

  @Test
  void writesBackAllThatItRead() throws IOException {
    SymmetricKey key = only(read(plain2006()));
    byte[] file = Samples.written(KeyFormat.PSKC_2006, Protection.plain(), key);
    assertThat(only(KeyPackages.read(file, Credentials.none()))).isEqualTo(key);
  }

  @Test
  void appliesTheDefaults() throws IOException {
    SymmetricKey key =
        only(read(plain2006().replaceAll("<Counter>.*|<Response .*| userPIN=\"true\"", "")));
    assertThat(key.counter()).isZero();
    assertThat(key.responseFormat()).isEqualTo(ResponseFormat.decimal(7));
    assertThat(key.policy().pinPolicy()).isNull();
  }

  @Test
  void aMasterKeyLabelIsAReferenceAndNoSecret() throws IOException {
    SymmetricKey key = only(read(plain2006().replace("\"HOTP\"", "\"MKEYLABEL\"")));
    assertThat(key.secret()).isNull();
    assertThat(key.reference()).isEqualTo("12345678901234567890");
    byte[] file = Samples.written(KeyFormat.PSKC_2006, Protection.transportKey(KEY), key);
    assertThat(only(KeyPackages.read(file, WITH_KEY))).isEqualTo(key);
  }

  @Test
  void anAccessRuleInWordsForbidsTheKey() throws IOException {
    String xml = plain2006().replace("userPIN=\"true\"/>", ">weekdays</AccessRules>");
    assertThat(only(read(xml)).policy().notUnderstood()).containsExactly("weekdays");
  }

  @Test
  void aMonthFirstDateIsReadWithAWarning() throws IOException {
    KeyPackage keys = read(plain2006().replace("03/04/2030", "12/31/2030"));
    assertThat(only(keys).policy().expiry()).isEqualTo("2030-12-31T00:00:00Z");
    assertThat(keys.warnings()).singleElement().asString().contains("DD/MM/YYYY");
  }

  // The values of the next three tests were computed with Python's hashlib, hmac and cryptography.

  @Test
  void derivesAKeyWithoutSaltOrCount() throws IOException {
    String header =
        "<EncryptionMethod algorithm='PBE-AES128-CBC'/><DigestMethod algorithm='HMAC-SHA1'/>";
    String data =
        "<Value>AAECAwQFBgcICQoLDA0OD1yKdnz9YadOcdPO+KhQ7SxCK6BIU1mrk9L47liYtli7</Value>"
            + "<ValueDigest>3k3iBVrwGxfmsu7srg4Mio+1veI=</ValueDigest>";
    assertSeed(read(draft2006(header, data), WITH_KEY.withPassword("qwerty".toCharArray())));
  }

  @Test
  void asksForTheLabelledDigestKey() throws IOException {
    String header =
        "<EncryptionMethod algorithm='AES128-CBC'/><DigestMethod algorithm='HMAC-SHA1'>"
            + "<DigestKeyLabel>Second</DigestKeyLabel></DigestMethod>";
    String data = "<Value>%s</Value><ValueDigest>k2n8AL39GDBaLN7jig5UiAYg+bk=</ValueDigest>";
    String xml = draft2006(header, data.formatted(ENCRYPTED_SEED));
    assertThat(refusal(Reason.NEEDS_OPTION, xml, WITH_KEY)).contains("Second");
    assertSeed(read(xml, WITH_KEY.withMacKey("second".getBytes(UTF_8))));
  }

  @Test
  void readsTheFormOfVeriSign() throws IOException {
    String xml =
        """
        <SecretContainer Version="1.0"><EncryptionMethod><PBESalt>c2FsdA==</PBESalt>
        <PBEIterationCount>50</PBEIterationCount><IV>AAECAwQFBgcICQoLDA0ODw==</IV></EncryptionMethod>
        <Device><Secret type="HOTP" Id="1"><Usage otp="true"><TimeStep>30</TimeStep></Usage>
        <Data><Cipher>4MHwZFp/HLGVGqbgIgF/y4UH7/9wI5/PAaInCrW5Yt8=</Cipher>
        <Digest algorithm="HMAC-SHA1">0aQKelL2Mm5ssX7os5B71QMWBgQ=</Digest></Data>
        </Secret></Device></SecretContainer>""";
    KeyPackage keys = read(xml, Credentials.none().withPassword("qwerty".toCharArray()));
    assertSeed(keys);
    assertThat(only(keys).algorithm()).isEqualTo(Algorithm.TOTP);
    assertThat(only(keys).timeInterval()).isEqualTo(30);
  }

  @Test
  void anEncryptedValueNeedsItsDigest() {
    String header =
        "<EncryptionMethod algorithm='AES128-CBC'/><DigestMethod algorithm='HMAC-SHA1'/>";
    String xml = draft2006(header, "<Value>" + ENCRYPTED_SEED + "</Value>");
    assertThat(refusal(Reason.WRONG_CREDENTIALS, xml, WITH_KEY)).contains("has none");
  }

  @Test
  void aKeyWhoseUsageHasNoFlagDoesNotBecomeUnrestricted() throws IOException {
    Policy policy = Policy.builder().usages(List.of(KeyUsage.DERIVE)).build();
    SymmetricKey key = Samples.hotp("1").toBuilder().policy(policy).build();
    byte[] file = Samples.written(KeyFormat.PSKC_2006, Protection.plain(), key);
    assertThat(only(KeyPackages.read(file, Credentials.none())).policy().allows(KeyUsage.OTP))
        .isFalse();
  }

  @Test
  void keysOfOneDeviceShareItsElement() throws IOException {
    SymmetricKey first = Samples.hotp("1");
    SymmetricKey second = first.toBuilder().id("1b").build();
    byte[] file =
        Samples.written(KeyFormat.PSKC_2006, Protection.plain(), first, second, Samples.hotp("2"));
    assertThat(new String(file, UTF_8).split("<Device>")).hasSize(3);
    assertThat(KeyPackages.read(file, Credentials.none()).keys())
        .extracting(key -> key.id() + " " + key.device().serial())
        .containsExactly("1 SN-1", "1b SN-1", "2 SN-2");
  }
}
