package org.p15kit.keys.cms;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.p15kit.keys.testing.Samples.hex;
import static org.p15kit.keys.testing.Samples.refused;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import javax.crypto.spec.SecretKeySpec;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.cms.CMSAlgorithm;
import org.bouncycastle.cms.CMSEnvelopedDataGenerator;
import org.bouncycastle.cms.CMSProcessableByteArray;
import org.bouncycastle.cms.jcajce.JceCMSContentEncryptorBuilder;
import org.bouncycastle.cms.jcajce.JceKEKRecipientInfoGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.p15kit.ber.Der;
import org.p15kit.ber.Tags;
import org.p15kit.keys.KeyPackages;
import org.p15kit.keys.format.BouncyCastle;
import org.p15kit.keys.format.InputLimits;
import org.p15kit.keys.format.Pbkdf2;
import org.p15kit.keys.model.Credentials;
import org.p15kit.keys.model.KeyFormat;
import org.p15kit.keys.model.KeyPackage;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.KeyPackageException.Reason;
import org.p15kit.keys.model.Packaging;
import org.p15kit.keys.model.Protection;
import org.p15kit.keys.model.SignatureStatus;
import org.p15kit.keys.testing.Party;
import org.p15kit.keys.testing.Samples;

class CmsTest {
  private static final Party ROOT = Party.selfSigned("Root", true);
  private static final Party VENDOR = ROOT.issue("Vendor", false);
  private static final Party STRANGER = Party.selfSigned("Vendor", false);
  private static final byte[] KEK = hex(Samples.TRANSPORT_KEY);
  private static final Credentials CREDENTIALS =
      Credentials.none().withTransportKey(KEK).withPrivateKey(VENDOR.key());

  private static byte[] write(Protection protection, Packaging... packaging) throws IOException {
    return Samples.written(
        KeyFormat.RFC6031, protection.withPackaging(Set.of(packaging)), Samples.hotp("1"));
  }

  private static Credentials trusting(Party party) {
    return CREDENTIALS.withTrusted(List.of(party.certificate()));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "CONTENT_INFO",
        "PEM",
        "ENVELOPED_DATA",
        "ENVELOPED_DATA CBC SIGN_LAST",
        "ENCRYPTED_DATA",
        "ENCRYPTED_KEY_PACKAGE",
        "ENCRYPTED_KEY_PACKAGE ENVELOPED_DATA SIGN_LAST",
        "ENCRYPTED_KEY_PACKAGE ENCRYPTED_DATA PEM"
      })
  void everyPackagingHidesTheSecretAndKeepsTheSignature(String names) throws IOException {
    Packaging[] packaging =
        Stream.of(names.split(" ")).map(Packaging::valueOf).toArray(Packaging[]::new);
    byte[] file = write(VENDOR.sign(Protection.transportKey(KEK)), packaging);
    KeyPackage read = KeyPackages.read(file, trusting(ROOT));
    assertThat(read.keys()).containsExactly(Samples.hotp("1"));
    assertThat(read.signature()).isEqualTo(SignatureStatus.TRUSTED);
    assertThat(read.warnings()).isEmpty();
    assertThat(HexFormat.of().formatHex(file)).doesNotContain(Samples.SEED);
    refused(Reason.NEEDS_TRANSPORT_KEY, () -> KeyPackages.read(file, Credentials.none()));
    refused(
        Reason.WRONG_CREDENTIALS,
        () -> KeyPackages.read(file, CREDENTIALS.withTransportKey(new byte[16])));
  }

  @Test
  void tellsAMissingSecretFromAWrongOne() throws IOException {
    byte[] password = write(Protection.password("pässword".toCharArray()));
    refused(Reason.NEEDS_PASSWORD, () -> KeyPackages.read(password, CREDENTIALS));
    refused(
        Reason.WRONG_CREDENTIALS,
        () -> KeyPackages.read(password, CREDENTIALS.withPassword(new char[0])));
    byte[] rsa = write(Protection.recipient(VENDOR.certificate()));
    refused(Reason.NEEDS_PRIVATE_KEY, () -> KeyPackages.read(rsa, Credentials.none()));
    refused(
        Reason.WRONG_CREDENTIALS,
        () -> KeyPackages.read(rsa, CREDENTIALS.withPrivateKey(STRANGER.key())));
  }

  @Test
  void aWrongKeyIsDetectedEvenIfCbcPaddingFits() throws IOException {
    byte[] file = write(Protection.transportKey(KEK), Packaging.ENCRYPTED_DATA, Packaging.CBC);
    assertThat(KeyPackages.read(file, CREDENTIALS).warnings())
        .singleElement()
        .asString()
        .contains("CBC");
    for (int i = 0; i < 2000; i++) {
      Credentials wrong = CREDENTIALS.withTransportKey(ByteBuffer.allocate(16).putInt(i).array());
      refused(Reason.WRONG_CREDENTIALS, () -> KeyPackages.read(file, wrong));
    }
  }

  @Test
  void readsTheTripleDesKeyWrapAsBouncyCastleWritesIt() throws Exception {
    byte[] key = hex("0123456789abcdef23456789abcdef010123456789abcdef");
    CMSEnvelopedDataGenerator generator = new CMSEnvelopedDataGenerator();
    generator.addRecipientInfoGenerator(
        new JceKEKRecipientInfoGenerator(new byte[1], new SecretKeySpec(key, "DESede"))
            .setProvider(BouncyCastle.BOUNCY_CASTLE));
    byte[] file =
        generator
            .generate(
                new CMSProcessableByteArray(write(Protection.plain())),
                new JceCMSContentEncryptorBuilder(CMSAlgorithm.DES_EDE3_CBC).build())
            .getEncoded();
    assertThat(KeyPackages.read(file, CREDENTIALS.withTransportKey(Arrays.copyOf(key, 16))).keys())
        .containsExactly(Samples.hotp("1"));
    refused(Reason.WRONG_CREDENTIALS, () -> KeyPackages.read(file, CREDENTIALS));
  }

  @ParameterizedTest
  @ValueSource(strings = {"1.3.14.3.2.7", "1.2.840.113549.3.2"})
  void refusesTheWeakCiphersThatOnlySoftTokensMayUse(String oid) throws Exception {
    CMSEnvelopedDataGenerator generator = new CMSEnvelopedDataGenerator();
    generator.addRecipientInfoGenerator(
        new JceKEKRecipientInfoGenerator(new byte[1], new SecretKeySpec(KEK, "AES"))
            .setProvider(BouncyCastle.BOUNCY_CASTLE));
    byte[] file =
        generator
            .generate(
                new CMSProcessableByteArray(write(Protection.plain())),
                new JceCMSContentEncryptorBuilder(new ASN1ObjectIdentifier(oid))
                    .setProvider(BouncyCastle.BOUNCY_CASTLE)
                    .build())
            .getEncoded();
    assertThat(refused(Reason.UNSUPPORTED, () -> KeyPackages.read(file, CREDENTIALS)))
        .contains(oid);
  }

  @ParameterizedTest
  @EnumSource
  void bothImplementationsOfPbkdf2Agree(ShaAlgorithm prf) {
    assertThat(Pbkdf2.Binary.derive(prf.hmacName(), "pässword".getBytes(UTF_8), KEK, 3, 70))
        .isEqualTo(new Pbkdf2Parameters(KEK, 3, prf).derive("pässword".toCharArray(), 70));
  }

  @Test
  void refusesDeepNestingBeforeARecursiveParserSeesIt() {
    byte[] nested = {};
    for (int depth = 0; depth < 5000; depth++) {
      nested = Der.encode(Tags.SEQUENCE, nested);
    }
    byte[] file = new CmsContent(CmsOids.SIGNED_DATA, nested).inContentInfo().bytes();
    refused(Reason.OVER_LIMIT, () -> KeyPackages.read(file, CREDENTIALS));
  }

  @Test
  void aTrustedCertificateMustBeTheSignerOrItsIssuer() throws IOException {
    byte[] signed = write(VENDOR.sign(Protection.plain()));
    assertThat(KeyPackages.read(signed, trusting(VENDOR)).signer()).isEqualTo(VENDOR.certificate());
    KeyPackage unchecked = KeyPackages.read(signed, CREDENTIALS);
    assertThat(unchecked.signature()).isEqualTo(SignatureStatus.SIGNER_NOT_CHECKED);
    assertThat(unchecked.warnings()).singleElement().asString().contains("not checked");
    for (Protection other :
        List.of(
            Protection.plain(),
            Protection.transportKey(KEK),
            STRANGER.sign(Protection.plain()),
            VENDOR.issue("Not delegated", false).sign(Protection.plain()))) {
      byte[] file = write(other);
      refused(Reason.BAD_SIGNATURE, () -> KeyPackages.read(file, trusting(VENDOR)));
    }
  }

  @Test
  void noChangedByteGivesAnotherKey() throws IOException {
    Map<Credentials, byte[]> files =
        Map.of(
            trusting(VENDOR),
            write(VENDOR.sign(Protection.plain())),
            CREDENTIALS,
            write(Protection.transportKey(KEK), Packaging.ENCRYPTED_KEY_PACKAGE));
    for (Map.Entry<Credentials, byte[]> file : files.entrySet()) {
      int refusals = 0;
      for (int at = 0; at < file.getValue().length; at++) {
        byte[] changed = file.getValue().clone();
        changed[at] ^= 1;
        try {
          assertThat(KeyPackages.read(changed, file.getKey()).keys())
              .containsExactly(Samples.hotp("1"));
        } catch (KeyPackageException e) {
          refusals++;
        }
      }
      assertThat(refusals).isGreaterThan(file.getValue().length / 2);
    }
  }

  @Test
  void refusesTooManyRoundsBeforeRunningThem() throws IOException {
    String file = HexFormat.of().formatHex(write(Protection.password("p".toCharArray())));
    // The count grows by the two bytes of the NULL that follows, so no length around it changes.
    String costly =
        file.replace(
            "02030927c0300c06082a864886f70d02090500", "02057fffffffff300a06082a864886f70d0209");
    assertThat(costly).isNotEqualTo(file);
    Credentials given = CREDENTIALS.withPassword("p".toCharArray());
    refused(Reason.OVER_LIMIT, () -> KeyPackages.read(hex(costly), given));
  }

  @Test
  void refusesTooManyLayers() throws IOException {
    CmsContent content = new CmsContent(CmsOids.KEY_PACKAGE, write(Protection.plain()));
    for (int i = 0; i <= InputLimits.LAYERS; i++) {
      content = content.inContentInfo();
    }
    byte[] file = content.bytes();
    refused(Reason.OVER_LIMIT, () -> KeyPackages.read(file, CREDENTIALS));
  }

  @Test
  void refusesContradictoryPackaging() {
    refused(Reason.INVALID_INPUT, () -> write(Protection.plain(), Packaging.ENVELOPED_DATA));
    refused(Reason.INVALID_INPUT, () -> write(Protection.plain(), Packaging.SIGN_LAST));
    refused(Reason.INVALID_INPUT, () -> write(Protection.transportKey(KEK), Packaging.CBC));
    Protection mismatched =
        Protection.plain().signedBy(STRANGER.key(), List.of(ROOT.certificate()));
    refused(Reason.INVALID_INPUT, () -> write(mismatched));
  }
}
