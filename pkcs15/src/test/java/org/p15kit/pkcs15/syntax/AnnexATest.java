package org.p15kit.pkcs15.syntax;

import static org.assertj.core.api.Assertions.assertThat;
import static org.p15kit.pkcs15.syntax.Notation.bytes;
import static org.p15kit.pkcs15.syntax.Samples.COMMON;
import static org.p15kit.pkcs15.syntax.Samples.KEY;
import static org.p15kit.pkcs15.syntax.Samples.PATH;

import java.math.BigInteger;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.p15kit.ber.Encodable;
import org.p15kit.cardio.iso.FilePath;
import org.p15kit.pkcs15.syntax.SubClassAttributes.CommonPrivateKeyAttributes;
import org.p15kit.pkcs15.syntax.SubClassAttributes.CommonPublicKeyAttributes;
import org.p15kit.pkcs15.syntax.TypeAttributes.AuthKeyAttributes;
import org.p15kit.pkcs15.syntax.TypeAttributes.CertBasedAuthenticationAttributes;
import org.p15kit.pkcs15.syntax.ValueAttributes.AsymmetricKeyAttributes;
import org.p15kit.pkcs15.syntax.ValueAttributes.OidDo;
import org.p15kit.pkcs15.syntax.ValueAttributes.X509AttributeCertificateAttributes;
import org.p15kit.pkcs15.syntax.ValueAttributes.X509CertificateAttributes;

/** Each type is read without a warning, to the right values, and is written back byte for byte. */
class AnnexATest {
  private static <T extends Encodable> T exact(Directory<T> directory, String notation) {
    assertThat(directory.warnings()).isEmpty();
    assertThat(directory.values()).hasSize(1);
    T value = directory.values().get(0);
    assertThat(value.encode()).asHexString().isEqualToIgnoringCase(Bytes.of(bytes(notation)).hex());
    return value;
  }

  private static Pkcs15Object object(ObjectClass objectClass, String notation) {
    Pkcs15Object object = exact(Directory.objects(objectClass, bytes(notation)), notation);
    assertThat(object.toString())
        .as("no field is left over")
        .doesNotContainPattern("extensions=\\w");
    return object;
  }

  private static Bytes hex(String digits) {
    return Bytes.fromHex(digits);
  }

  @ParameterizedTest
  @CsvSource({
    "PRIVATE_KEY, A0 A1 A2 A3, privateECKey privateDHKey privateDSAKey privateKEAKey",
    "PUBLIC_KEY, A0 A1 A2 A3, publicECKey publicDHKey publicDSAKey publicKEAKey",
    "SECRET_KEY, 30 A0 A1 A2 A3 A4, genericSecretKey rc2key rc4key desKey des2Key des3Key",
    "SECRET_KEY, A5 A6 A7 A8 A9, castKey cast3Key cast128Key rc5Key ideaKey",
    "SECRET_KEY, AA AB AC AD, skipjackKey batonKey juniperKey rc6Key",
    "CERTIFICATE, 30 A0 A1, x509Certificate x509AttributeCertificate spkiCertificate",
    "CERTIFICATE, A2 A3 A4 A5, pgpCertificate wtlsCertificate x9-68Certificate cvCertificate"
  })
  void everyKindOfKeyAndCertificate(ObjectClass objectClass, String tags, String names) {
    String ofClass = objectClass == ObjectClass.CERTIFICATE ? "30{04{45}}" : KEY;
    assertThat(tags.split(" "))
        .extracting(tag -> object(objectClass, tag + "{30{}" + ofClass + "A1{30{" + PATH + "}}}"))
        .allMatch(object -> object.path().toString().equals("3F00/5015/4D01"))
        .extracting(object -> object.type().name())
        .containsExactly(names.split(" "));
  }

  @Test
  void commonAttributesAndAccessRules() {
    CommonObjectAttributes common =
        object(ObjectClass.SECRET_KEY, Samples.SECRET_KEY).commonObjectAttributes();
    assertThat(common.label()).isEqualTo("full");
    assertThat(common.flags().names()).containsExactly("private", "modifiable");
    assertThat(common.authId()).isEqualTo(hex("01"));
    assertThat(common.userConsent()).isEqualTo(3);
    assertThat(common.accessControlRules())
        .extracting(rule -> rule.accessMode().names())
        .containsExactly(List.of("execute"), List.of("read"));

    SecurityCondition oneAndTwoOrNotThree = common.accessControlRules().get(0).securityCondition();
    assertThat(oneAndTwoOrNotThree.isMetBy(Set.of(hex("01")))).isTrue();
    assertThat(oneAndTwoOrNotThree.isMetBy(Set.of(hex("01"), hex("03")))).isFalse();
    assertThat(oneAndTwoOrNotThree.isMetBy(Set.of(hex("01"), hex("02"), hex("03")))).isTrue();
    assertThat(oneAndTwoOrNotThree.isMetBy(Set.of(hex("02")))).isFalse();
  }

  @Test
  void secretKey() {
    Pkcs15Object object = object(ObjectClass.SECRET_KEY, Samples.SECRET_KEY);
    CommonKeyAttributes key = object.keyAttributes();
    assertThat(key.iD()).isEqualTo(hex("45"));
    assertThat(key.usage().names()).containsExactly("sign", "signRecover", "nonRepudiation");
    assertThat(key.isNative()).isFalse();
    assertThat(key.accessFlags().names())
        .containsExactly("sensitive", "alwaysSensitive", "neverExtractable", "local");
    assertThat(key.keyReference()).isEqualTo(0x82);
    assertThat(key.startDate().instant()).isEqualTo("1999-01-06T19:34:00Z");
    assertThat(key.endDate().instant()).isEqualTo("2030-12-31T23:59:59Z");
    assertThat(object.keyLength()).isEqualTo(160);
    assertThat(object.path()).hasToString("4401 index 16 length 20");
  }

  @Test
  void otherKey() {
    Pkcs15Object key =
        object(ObjectClass.SECRET_KEY, "AE{06{608648016503040102}" + Samples.SECRET_KEY + "}");
    assertThat(key.type().name()).isEqualTo("otherKey");
    assertThat(key.type().keyType()).isEqualTo("2.16.840.1.101.3.4.1.2");
    assertThat(key.label()).isEqualTo("full");
  }

  @Test
  void privateKey() {
    Pkcs15Object key = object(ObjectClass.PRIVATE_KEY, Samples.PRIVATE_KEY);
    var subclass = (CommonPrivateKeyAttributes) key.subClassAttributes();
    var info = (KeyInfo.ParamsAndOps) ((AsymmetricKeyAttributes) key.typeAttributes()).keyInfo();
    assertThat(key.type().name()).isEqualTo("privateRSAKey");
    assertThat(key.keyLength()).isEqualTo(2048);
    assertThat(subclass.subjectName()).hasToString("CN=Ann");
    assertThat(subclass.keyIdentifiers())
        .containsExactly(new CredentialIdentifier(4, hex("0402AABB")));
    assertThat(info.supportedOperations().names()).containsExactly("computeSignature", "decipher");
  }

  @Test
  void publicKey() {
    Pkcs15Object key = object(ObjectClass.PUBLIC_KEY, Samples.PUBLIC_KEY);
    Usage trusted = ((CommonPublicKeyAttributes) key.subClassAttributes()).trustedUsage();
    assertThat(trusted.keyUsage().names()).containsExactly("digitalSignature");
    assertThat(trusted.extKeyUsage()).containsExactly("1.3.6.1.5.5.7.3.2");
    assertThat(key.value()).isEqualTo(new ObjectValue.Direct(hex("040304AABB")));
    assertThat(((AsymmetricKeyAttributes) key.typeAttributes()).keyInfo())
        .isEqualTo(new KeyInfo.Reference(7));
  }

  @Test
  void certificates() {
    Pkcs15Object object = object(ObjectClass.CERTIFICATE, Samples.CERTIFICATE);
    var common = (CommonCertificateAttributes) object.classAttributes();
    var x509 = (X509CertificateAttributes) object.typeAttributes();
    assertThat(common.authority()).isTrue();
    assertThat(common.implicitTrust()).isTrue();
    assertThat(common.identifier().idType()).isEqualTo(2);
    assertThat(common.certHash()).isEqualTo(hex("030200AA"));
    assertThat(common.trustedUsage().keyUsage().names()).containsExactly("keyCertSign", "crlSign");
    assertThat(common.identifiers()).extracting(CredentialIdentifier::idType).containsExactly(7);
    assertThat(x509.subject()).isEqualTo(x509.issuer()).hasToString("CN=Ann");
    assertThat(x509.serialNumber()).isEqualTo(0xFF01);

    String notation = "A0{30{} 30{04{45}} A1{30{" + PATH + "30{82{'a'}} 02{05} A0{06{550448}}}}}";
    assertThat(object(ObjectClass.CERTIFICATE, notation).typeAttributes())
        .isEqualTo(
            new X509AttributeCertificateAttributes(
                object.value(),
                hex("820161"),
                BigInteger.valueOf(5),
                List.of("2.5.4.72"),
                Bytes.EMPTY));
  }

  @Test
  void dataObjects() {
    Pkcs15Object byOid = object(ObjectClass.DATA_OBJECT, Samples.DATA_OBJECT);
    assertThat(byOid.applicationName()).isEqualTo("app");
    assertThat(byOid.applicationOid()).isEqualTo("1.2.3.4");
    assertThat(((OidDo) byOid.typeAttributes()).id()).isEqualTo("2.999.3");
    assertThat(List.of("30", "A0"))
        .map(tag -> object(ObjectClass.DATA_OBJECT, tag + "{30{} 30{0C{'a'}} A1{" + PATH + "}}"))
        .allMatch(object -> object.path().equals(byOid.path()))
        .map(object -> object.type().name())
        .containsExactly("opaqueDO", "externalIDO");
  }

  @Test
  void pin() {
    Pkcs15Object object = object(ObjectClass.AUTH_OBJECT, Samples.PIN);
    PinAttributes pin = object.pinAttributes();
    assertThat(object.iD()).isEqualTo(hex("07"));
    assertThat(pin.pinFlags().names())
        .containsExactly("local", "initialized", "needsPadding", "exchangeRefData");
    assertThat(pin.pinType()).isEqualTo(PinType.HALF_NIBBLE_BCD);
    assertThat(List.of(pin.minLength(), pin.storedLength(), pin.maxLength()))
        .containsExactly(4, 8, 12);
    assertThat(pin.pinReference()).isEqualTo(0x81);
    assertThat(pin.padChar()).isEqualTo(0xFF);
    assertThat(pin.lastPinChange().instant()).isEqualTo("1999-01-06T19:34:00Z");
    assertThat(pin.path()).hasToString("3F00/5015/4D01");
  }

  private static TypeAttributes authentication(String tag, String attributes) {
    return object(
            ObjectClass.AUTH_OBJECT, tag + "{" + COMMON + "30{04{07}} A1{" + attributes + "}}")
        .typeAttributes();
  }

  @Test
  void biometricAndExternalAuthentication() {
    String start = "30{03{0348} 06{2A03}";
    var finger =
        (BiometricAttributes)
            authentication("A0", start + "30{0A{01} 0A{03}} 02{05}" + Samples.TIME + PATH + "}");
    assertThat(finger.bioType())
        .isEqualTo(
            new BiometricType.FingerPrint(
                BiometricType.Side.RIGHT, BiometricType.Finger.RING_FINGER, Bytes.EMPTY));
    assertThat(finger.bioReference()).isEqualTo(5);
    assertThat(((BiometricAttributes) authentication("A0", start + "A0{0A{00}}}")).bioType())
        .isEqualTo(new BiometricType.IrisScan(BiometricType.Side.LEFT, Bytes.EMPTY));
    assertThat(authentication("A1", "30{01{00} 04{45}}"))
        .isEqualTo(new AuthKeyAttributes(false, hex("45"), Bytes.EMPTY));
    assertThat(authentication("A2", "30{04{45}}"))
        .isEqualTo(new AuthKeyAttributes(true, hex("45"), Bytes.EMPTY));
    assertThat(authentication("A2", "A0{04{D276}}"))
        .isEqualTo(new CertBasedAuthenticationAttributes(hex("D276"), Bytes.EMPTY));
  }

  @ParameterizedTest
  @CsvSource(
      quoteCharacter = '"',
      value = {
        "30{04{4401}}, 4401",
        "13{'http://a.example/k'}, \"Url[url=http://a.example/k, digestAlg=null, digest=null]\"",
        "A3{16{'a_b'} 30{04{0102}}}, \"Url[url=a_b, digestAlg=null, digest=0102]\"",
        "A3{16{'a'} 30{30{06{2A03}} 04{01}}}, algorithm=1.2.3",
        "A0{04{0102}}, direct value of 4 bytes",
        "A1{30{04{4401}}}, IndirectProtected[reference=4401]",
        "A1{13{'a'}}, IndirectProtected[reference=Url[url=a",
        "A2{02{02} 31{} 30{}}, enveloped value of 7 bytes"
      })
  void everyChoiceOfObjectValueAndPathOrObjects(String value, String shown) {
    assertThat(object(ObjectClass.SECRET_KEY, Samples.secretKey("k", value)).value().toString())
        .contains(shown);
    String entry = "A3{" + value + "}";
    assertThat(exact(Directory.odf(bytes(entry)), entry).location().toString()).contains(shown);
  }

  @Test
  void odf() {
    assertThat("A0 A1 A2 A3 A4 A5 A6 A7 A8".split(" "))
        .extracting(tag -> tag + "{" + PATH + "}")
        .extracting(entry -> Flags.nameOf(exact(Directory.odf(bytes(entry)), entry).kind()))
        .containsExactly(
            "privateKeys",
            "publicKeys",
            "trustedPublicKeys",
            "secretKeys",
            "certificates",
            "trustedCertificates",
            "usefulCertificates",
            "dataObjects",
            "authObjects");
    String inline = "A3{A0{" + Samples.secretKey("a") + Samples.secretKey("b") + "}}";
    assertThat(exact(Directory.odf(bytes(inline)), inline).inlineObjects().values())
        .extracting(Pkcs15Object::label)
        .containsExactly("a", "b");
  }

  @Test
  void tokenInfo() throws SyntaxException {
    byte[] file = bytes(Samples.TOKEN_INFO);
    Decoded<TokenInfo> decoded = TokenInfo.read(file);
    TokenInfo info = decoded.value();
    assertThat(decoded.warnings()).isEmpty();
    assertThat(info.encode()).isEqualTo(file);
    assertThat(info.serialNumber()).isEqualTo(hex("159752222515401240"));
    assertThat(List.of(info.manufacturerID(), info.label(), info.issuerId(), info.holderId()))
        .containsExactly("Acme", "Card", "issuer", "holder");
    assertThat(info.tokenflags().names()).containsExactly("prnGeneration", "eidCompliant");
    assertThat(info.seInfo())
        .containsExactly(new SecurityEnvironmentInfo(1, "1.2.3.4", null, Bytes.EMPTY));
    assertThat(info.recordInfo()).isEqualTo(new RecordInfo(10, 11, 12, 13, 14, 15, 0));
    assertThat(info.supportedAlgorithms())
        .containsExactly(
            AlgorithmInfo.of(
                1,
                0x221,
                Flags.of(Operation.COMPUTE_CHECKSUM, Operation.VERIFY_CHECKSUM),
                "1.2.840.113549.2.7",
                0x90),
            AlgorithmInfo.of(2, -1, Flags.of(Operation.GENERATE_KEY), null, null));
    assertThat(info.preferredLanguage()).isEqualTo("en-GB");

    byte[] updated = info.withLastUpdate(Instant.parse("2026-02-03T04:05:06.7Z")).encode();
    assertThat(new String(updated, TokenInfo.lastUpdateOffset(file).getAsInt(), 15))
        .isEqualTo("20260203040506Z");
  }

  @Test
  void lastUpdateByReference() throws SyntaxException {
    byte[] file = bytes("30{02{00} 04{01} 03{00} A5{30{04{4401}}}}");
    assertThat(TokenInfo.read(file).value().lastUpdate()).hasToString("4401");
    assertThat(TokenInfo.read(file).value().encode()).isEqualTo(file);
    assertThat(TokenInfo.lastUpdateOffset(file)).isEmpty();
  }

  @Test
  void dirAndUnusedSpace() {
    DirRecord application = exact(Directory.dir(bytes(Samples.DIR)), Samples.DIR);
    Ddo ddo = application.ddo();
    assertThat(application.label()).isEqualTo("RSA DSI");
    assertThat(application.file()).hasToString("3F00/5015");
    assertThat(List.of(ddo.odfPath(), ddo.tokenInfoPath(), ddo.unusedPath()))
        .hasToString("[6031, 6032, 6033]");

    assertThat(exact(Directory.unusedSpace(bytes(Samples.UNUSED_SPACE)), Samples.UNUSED_SPACE))
        .isEqualTo(
            UnusedSpace.of(
                Path.of(FilePath.fromBytes(bytes("4401")), 16, 20),
                hex("01"),
                List.of(AccessControlRule.of(Flags.of(AccessMode.UPDATE), hex("01")))));
  }

  @Test
  void aPinIsWrittenAsOpenScWritesIt() {
    PinAttributes rules =
        PinAttributes.of(
            Flags.of(PinFlag.INITIALIZED, PinFlag.NEEDS_PADDING),
            PinType.ASCII_NUMERIC,
            4,
            8,
            8,
            1,
            0xFF,
            null);
    Flags<ObjectFlag> flags = Flags.of(ObjectFlag.PRIVATE, ObjectFlag.MODIFIABLE);
    assertThat(
            Pkcs15Object.pin(CommonObjectAttributes.of("user", flags, null), hex("01"), rules)
                .encode())
        .isEqualTo(
            bytes(
                "302B 300A 0C04'user' 030206C0 3003 040101"
                    + "A118 3016 0302020C 0A0101 020104 020108 020108 800101 0401FF"));
  }
}
