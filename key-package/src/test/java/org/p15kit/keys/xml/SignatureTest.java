package org.p15kit.keys.xml;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.p15kit.keys.xml.Documents.KEY;
import static org.p15kit.keys.xml.Documents.WITH_KEY;
import static org.p15kit.keys.xml.Documents.assertSeed;
import static org.p15kit.keys.xml.Documents.container;
import static org.p15kit.keys.xml.Documents.encrypted;
import static org.p15kit.keys.xml.Documents.keyPackage;
import static org.p15kit.keys.xml.Documents.only;
import static org.p15kit.keys.xml.Documents.plain;
import static org.p15kit.keys.xml.Documents.read;
import static org.p15kit.keys.xml.Documents.refusal;

import java.io.ByteArrayInputStream;
import java.io.StringReader;
import java.io.StringWriter;
import java.security.Key;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.cert.X509Certificate;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import javax.crypto.spec.SecretKeySpec;
import javax.xml.crypto.XMLStructure;
import javax.xml.crypto.dsig.CanonicalizationMethod;
import javax.xml.crypto.dsig.DigestMethod;
import javax.xml.crypto.dsig.Reference;
import javax.xml.crypto.dsig.SignatureMethod;
import javax.xml.crypto.dsig.Transform;
import javax.xml.crypto.dsig.XMLSignatureFactory;
import javax.xml.crypto.dsig.dom.DOMSignContext;
import javax.xml.crypto.dsig.keyinfo.KeyInfoFactory;
import javax.xml.crypto.dsig.spec.C14NMethodParameterSpec;
import javax.xml.crypto.dsig.spec.ExcC14NParameterSpec;
import javax.xml.crypto.dsig.spec.TransformParameterSpec;
import javax.xml.crypto.dsig.spec.XPathFilterParameterSpec;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.transform.TransformerFactory;
import javax.xml.transform.dom.DOMSource;
import javax.xml.transform.stream.StreamResult;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.p15kit.keys.format.ByteSource;
import org.p15kit.keys.format.ReadPass;
import org.p15kit.keys.model.Credentials;
import org.p15kit.keys.model.KeyFormat;
import org.p15kit.keys.model.KeyPackage;
import org.p15kit.keys.model.KeyPackageException.Reason;
import org.p15kit.keys.model.Protection;
import org.p15kit.keys.model.SignatureStatus;
import org.p15kit.keys.testing.Party;
import org.p15kit.keys.testing.Samples;
import org.w3c.dom.Document;
import org.xml.sax.InputSource;

/** The JDK signs whole DOM trees here, which checks our streaming canonicalisation. */
class SignatureTest {
  private static final XMLSignatureFactory FACTORY = XMLSignatureFactory.getInstance("DOM");
  private static final KeyInfoFactory INFOS = FACTORY.getKeyInfoFactory();
  private static final Party ISSUER = Party.selfSigned("Issuer", true);
  private static final Party SIGNER = ISSUER.issue("Signer", false);
  private static final Credentials TRUSTING =
      Credentials.none().withTrusted(List.of(ISSUER.certificate()));

  /** Holds all that canonicalisation has a rule for. */
  private static final String AWKWARD =
      plain(
          """
          <Issuer>a&#13;&lt;&gt;&amp;<![CDATA[<é🔑]]><!-- c --><?pi  data ?></Issuer>
          <Extensions xmlns:z="urn:a" xmlns:a="urn:z" xmlns:unused="urn:u">
            <z:e a:k="1" z:k="&#9;&#10;&quot;>" xml:lang="de" b='2' a="3"><f xmlns=""><g/></f></z:e>
          </Extensions>""");

  private static Transform transform(String name, TransformParameterSpec spec) throws Exception {
    return FACTORY.newTransform(name, spec);
  }

  private static String sign(String xml, String uri, Transform... more) throws Exception {
    XMLStructure info = INFOS.newX509Data(List.of(SIGNER.certificate()));
    return sign(xml, uri, SIGNER.key(), SignatureMethod.RSA_SHA256, info, more);
  }

  private static String sign(
      String xml, String uri, Key key, String method, XMLStructure info, Transform... more)
      throws Exception {
    Document document =
        DocumentBuilderFactory.newDefaultNSInstance()
            .newDocumentBuilder()
            .parse(new InputSource(new StringReader(xml)));
    var container = (org.w3c.dom.Element) document.getElementsByTagName("KeyContainer").item(0);
    container.setIdAttribute("Id", true);
    ((org.w3c.dom.Element) document.getElementsByTagName("Key").item(0)).setIdAttribute("Id", true);
    List<Transform> transforms = new ArrayList<>(List.of(transform(Transform.ENVELOPED, null)));
    transforms.addAll(List.of(more));
    DigestMethod sha = FACTORY.newDigestMethod(DigestMethod.SHA256, null);
    List<Reference> references =
        List.of(
            FACTORY.newReference(uri, sha, transforms, null, null),
            FACTORY.newReference("#info", sha));
    FACTORY
        .newXMLSignature(
            FACTORY.newSignedInfo(
                FACTORY.newCanonicalizationMethod(
                    CanonicalizationMethod.INCLUSIVE, (C14NMethodParameterSpec) null),
                FACTORY.newSignatureMethod(method, null),
                references),
            INFOS.newKeyInfo(List.of(info), "info"))
        .sign(new DOMSignContext(key, container));
    StringWriter out = new StringWriter();
    TransformerFactory.newDefaultInstance()
        .newTransformer()
        .transform(new DOMSource(document), new StreamResult(out));
    return out.toString();
  }

  @ParameterizedTest
  @CsvSource({"'', false", "#box, false", "'', true", "#box, true"})
  void verifiesEachCanonicalForm(String uri, boolean inResponse) throws Exception {
    String body = inResponse ? "<r:Reply xmlns:r='urn:r'>" + AWKWARD + "</r:Reply>" : AWKWARD;
    String xml = "<?before x?><!-- c -->" + body + "<?after?>";
    var prefixes = new ExcC14NParameterSpec(List.of("unused", "#default", "r"));
    for (String signed :
        List.of(
            sign(xml, uri),
            sign(xml, uri, transform(CanonicalizationMethod.INCLUSIVE_WITH_COMMENTS, null)),
            sign(xml, uri, transform(CanonicalizationMethod.EXCLUSIVE, null)),
            sign(xml, uri, transform(CanonicalizationMethod.EXCLUSIVE, prefixes)))) {
      KeyPackage keys = read(signed.replace("\n", "\r\n"), TRUSTING);
      assertSeed(keys);
      assertThat(keys.signature()).isEqualTo(SignatureStatus.TRUSTED);
      assertThat(keys.signer()).isEqualTo(SIGNER.certificate());
    }
  }

  @Test
  void trustDecidesBetweenSigners() throws Exception {
    String signed = sign(plain(""), "");
    assertThat(read(signed).signature()).isEqualTo(SignatureStatus.SIGNER_NOT_CHECKED);
    X509Certificate impostor = Party.selfSigned("Issuer", true).certificate();
    refusal(Reason.BAD_SIGNATURE, signed, TRUSTING.withTrusted(List.of(impostor)));
    assertThat(refusal(Reason.BAD_SIGNATURE, plain(""), TRUSTING)).contains("not signed");
  }

  @Test
  void findsTheKeyWithoutACertificateInTheFile() throws Exception {
    String method = SignatureMethod.RSA_SHA512;
    String named = sign(plain(""), "", SIGNER.key(), method, INFOS.newKeyName("Signer"));
    assertThat(refusal(Reason.BAD_SIGNATURE, named)).contains("give the signer's certificate");
    assertThat(read(named, TRUSTING.withTrusted(List.of(SIGNER.certificate()))).signature())
        .isEqualTo(SignatureStatus.TRUSTED);
    KeyPair ec = KeyPairGenerator.getInstance("EC").generateKeyPair();
    XMLStructure value = INFOS.newKeyValue(ec.getPublic());
    String bare = sign(plain(""), "", ec.getPrivate(), SignatureMethod.ECDSA_SHA256, value);
    assertThat(read(bare).signature()).isEqualTo(SignatureStatus.SIGNER_NOT_CHECKED);
    refusal(Reason.BAD_SIGNATURE, bare, TRUSTING);
    KeyPair dsa = KeyPairGenerator.getInstance("DSA").generateKeyPair();
    value = INFOS.newKeyValue(dsa.getPublic());
    assertSeed(read(sign(plain(""), "", dsa.getPrivate(), SignatureMethod.DSA_SHA256, value)));
  }

  @Test
  void aTrustedCertificateInTheFileLendsNoTrustToAnotherKey() throws Exception {
    Party other = Party.selfSigned("Other", false);
    XMLStructure both = INFOS.newX509Data(List.of(SIGNER.certificate(), other.certificate()));
    String signed = sign(plain(""), "", other.key(), SignatureMethod.RSA_SHA256, both);
    assertThat(refusal(Reason.BAD_SIGNATURE, signed, TRUSTING)).contains("CN=Other");
  }

  @Test
  void verifiesAnHmacUnderTheEncryptionKey() throws Exception {
    String method = SignatureMethod.HMAC_SHA256;
    XMLStructure name = INFOS.newKeyName("Ours");
    assertSeed(read(sign(encrypted(), "", new SecretKeySpec(KEY, "HMAC"), method, name), WITH_KEY));
    String other = sign(encrypted(), "", new SecretKeySpec(new byte[16], "HMAC"), method, name);
    refusal(Reason.BAD_SIGNATURE, other, WITH_KEY);
  }

  @Test
  void acceptsTheElementInTheContainersNamespace() throws Exception {
    String signed =
        sign(
            plain("")
                .replace("xmlns:xenc", "xmlns:p='urn:ietf:params:xml:ns:keyprov:pskc' xmlns:xenc"),
            "");
    assertSeed(read(signed.replaceAll("(</?)Signature\\b", "$1p:Signature"), TRUSTING));
  }

  @Test
  void refusesAnyChange() throws Exception {
    String signed = sign(plain(""), "");
    for (String changed :
        List.of(
            signed.replace(">007<", ">008<"),
            signed.replace("</Signature>", "</Signature>" + keyPackage("")),
            signed.replace("<DigestValue>", "<DigestValue>AAAA"),
            signed.replace("<SignatureValue>", "<SignatureValue>A"),
            signed.replace("<X509Data>", "<KeyName>x</KeyName><X509Data>"),
            signed.replaceAll("(?s)<SignedInfo>.*</KeyInfo>", ""),
            signed.replaceAll("(?s)<Signature .*</Signature>", "$0$0"))) {
      refusal(Reason.BAD_SIGNATURE, changed);
    }
  }

  @Test
  void readsOnlyWhatIsSigned() throws Exception {
    String signed = sign(plain(""), "#box").replaceFirst("<\\?xml.*?>", "");
    String forged = keyPackage("").replace("k1", "forged");
    String hidden = signed.replace("</Signature>", "<Object>" + forged + "</Object></Signature>");
    assertThat(only(read(hidden, TRUSTING)).id()).isEqualTo("k1");
    assertThat(only(read(signed.replace(">007<", ">0<!-- -->07<"), TRUSTING)).device().serial())
        .isEqualTo("007");
    String signature = signed.replaceAll("(?s).*(<Signature .*</Signature>).*", "$1");
    String original = "<Object>" + signed.replace(signature, "") + "</Object></Signature>";
    refusal(Reason.BAD_SIGNATURE, container(forged + signature.replace("</Signature>", original)));
    assertThat(refusal(Reason.BAD_SIGNATURE, sign(plain(""), "#k1"))).contains("#k1");
    Transform filter = transform(Transform.XPATH, new XPathFilterParameterSpec("false()"));
    assertThat(refusal(Reason.BAD_SIGNATURE, sign(plain(""), "", filter))).contains("transform");
  }

  @Test
  void aFileSwappedBetweenThePassesIsRefused() throws Exception {
    byte[] genuine = sign(plain(""), "").getBytes(UTF_8);
    byte[] forged = new String(genuine, UTF_8).replace(">007<", ">008<").getBytes(UTF_8);
    Deque<byte[]> passes = new ArrayDeque<>(List.of(forged, genuine));
    ByteSource source =
        new ByteSource("f", genuine.length, () -> new ByteArrayInputStream(passes.pop()));
    Samples.refused(
        Reason.BAD_SIGNATURE, () -> XmlKeyFiles.read(new ReadPass(source, TRUSTING, key -> {})));
  }

  @ParameterizedTest
  @EnumSource(names = {"PSKC", "PSKC_2006"})
  void signsWhatItWrites(KeyFormat format) throws Exception {
    Protection protection = SIGNER.sign(Protection.transportKey(KEY));
    String xml = new String(Samples.written(format, protection, only(read(AWKWARD))), UTF_8);
    assertSeed(read(xml, TRUSTING.withTransportKey(KEY)));
    refusal(Reason.BAD_SIGNATURE, xml.replace(">007<", ">008<"), WITH_KEY);
  }
}
