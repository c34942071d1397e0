package org.p15kit.pkcs15.soft;

import java.security.SignatureException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p15kit.ber.Tags;
import org.p15kit.ber.Tlv;
import org.p15kit.ber.TlvException;
import org.p15kit.keys.cms.AuthenticatedData;
import org.p15kit.keys.cms.CmsContent;
import org.p15kit.keys.cms.CmsException;
import org.p15kit.keys.cms.CmsOids;
import org.p15kit.keys.cms.Pbkdf2Parameters;
import org.p15kit.keys.cms.SignedMessage;
import org.p15kit.pkcs15.syntax.Asn1Element;
import org.p15kit.pkcs15.syntax.Decoded;
import org.p15kit.pkcs15.syntax.SequenceReader;
import org.p15kit.pkcs15.syntax.SyntaxException;
import org.p15kit.pkcs15.syntax.Warning;

/**
 * A PKCS15Token and the CMS wrapper around it, checked as far as is possible without a password.
 *
 * @param mac the wrapper, if it is an AuthenticatedData
 * @param ownDerivation how its key is derived, if the file is in {@link SoftTokenFormat}
 */
record WrappedToken(
    Pkcs15Token token,
    @Nullable AuthenticatedData mac,
    boolean signed,
    @Nullable Pbkdf2Parameters ownDerivation,
    List<Warning> warnings) {
  private static final int MAX_SIGNERS = 16;

  static WrappedToken read(byte[] file) throws SyntaxException, SoftTokenException {
    Asn1Element content =
        Asn1Element.decode("the file", file, e -> e.expect(Tags.SEQUENCE)).value();
    String type = Pkcs15Token.OID;
    SequenceReader fields = content.fields();
    if (fields.nextTag() == Tags.OID) {
      type = fields.next("contentType").oid();
      content = fields.required("content", Tags.constructed(0)).inner();
    } else if (fields.find("mac", Tags.OCTET_STRING) != null) {
      type = CmsOids.AUTHENTICATED_DATA;
    }

    List<Warning> warnings = new ArrayList<>();
    AuthenticatedData mac = null;
    CmsContent inner = new CmsContent(type, content.encoded().toArray());
    try {
      Tlv wrapper = Tlv.read(inner.bytes());
      if (type.equals(CmsOids.AUTHENTICATED_DATA)) {
        mac = AuthenticatedData.read(wrapper);
        inner = mac.content();
      } else if (type.equals(CmsOids.SIGNED_DATA)) {
        inner = CmsContent.encapsulatedIn(wrapper);
        warnings.add(Warning.note(checkSignatures(wrapper)));
      }
    } catch (TlvException | CmsException e) {
      throw new SyntaxException("its wrapper cannot be read, since " + e.getMessage());
    }
    if (!inner.type().equals(Pkcs15Token.OID)) {
      throw new SyntaxException("its content type is " + inner.type());
    } else if (mac != null && !mac.digestMatches()) {
      throw SoftTokenException.altered("its digest does not match");
    }

    Decoded<Pkcs15Token> token =
        Asn1Element.decode("PKCS15Token", inner.bytes(), Pkcs15Token::read);
    token.warnings().forEach(text -> warnings.add(Warning.note(text)));
    warnings.addAll(token.value().directories().warnings());
    Pbkdf2Parameters own = SoftTokenFormat.recognise(file, mac, token.value());
    return new WrappedToken(token.value(), mac, type.equals(CmsOids.SIGNED_DATA), own, warnings);
  }

  /** Checks each signature whose certificate is enclosed, and returns a warning on what is not. */
  private static String checkSignatures(Tlv signedData)
      throws TlvException, CmsException, SoftTokenException {
    boolean checked = false;
    try {
      SignedMessage message = SignedMessage.read(signedData);
      if (message.signers().size() > MAX_SIGNERS) {
        throw new SoftTokenException("it has more than " + MAX_SIGNERS + " signatures");
      }
      for (SignedMessage.Signer signer : message.signers()) {
        for (X509Certificate certificate : message.certificates()) {
          if (signer.isNamedBy(certificate)) {
            if (!signer.verifies(certificate)) {
              throw SoftTokenException.altered("its signature does not match");
            }
            checked = true;
            break;
          }
        }
      }
    } catch (SignatureException e) {
      throw SoftTokenException.altered("its signature does not verify");
    }
    return checked
        ? "the signature matches the enclosed certificate, but the signer was not checked"
        : "the signature was not checked, since no certificate for it is enclosed";
  }
}
