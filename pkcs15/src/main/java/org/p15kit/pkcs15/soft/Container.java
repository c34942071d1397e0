package org.p15kit.pkcs15.soft;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p15kit.pkcs15.syntax.Asn1Element;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.Decoded;
import org.p15kit.pkcs15.syntax.SequenceReader;
import org.p15kit.pkcs15.syntax.SyntaxException;
import org.p15kit.pkcs15.syntax.Tags;
import org.p15kit.pkcs15.syntax.Warning;

/**
 * A soft token's file, opened as far as that goes without a password.
 *
 * @param mac the AuthenticatedData round the token, if there is one
 * @param own the derivation of the one key, if we wrote the file
 */
record Container(
    Pkcs15Token token,
    @Nullable AuthenticatedData mac,
    boolean signed,
    @Nullable Pbkdf2 own,
    List<Warning> warnings) {

  static Container read(byte[] file) throws SyntaxException, SoftTokenException {
    Asn1Element content =
        Asn1Element.decode("the file", file, e -> e.expect(Tags.SEQUENCE)).value();
    String type = AuthenticatedData.TOKEN_OID;
    SequenceReader fields = content.fields();
    if (fields.nextTag() == Tags.OID) {
      type = fields.next("contentType").oid();
      content = fields.required("content", Tags.constructed(0)).inner();
    } else if (fields.find("mac", Tags.OCTET_STRING) != null) {
      type = AuthenticatedData.OID;
    }

    List<Warning> warnings = new ArrayList<>();
    AuthenticatedData mac = null;
    Bytes encoded;
    switch (type) {
      case AuthenticatedData.TOKEN_OID -> encoded = content.encoded();
      case AuthenticatedData.OID -> {
        mac = AuthenticatedData.read(content);
        encoded = mac.token();
      }
      case SignedData.OID -> {
        encoded = SignedData.token(content);
        warnings.add(Warning.note(SignedData.check(file)));
      }
      default -> throw new SyntaxException("its content type is " + type);
    }

    Decoded<Pkcs15Token> token =
        Asn1Element.decode("PKCS15Token", encoded.toArray(), Pkcs15Token::read);
    token.warnings().forEach(text -> warnings.add(Warning.note(text)));
    warnings.addAll(token.value().directories().warnings());
    Pbkdf2 own = OwnFormat.recognise(file, mac, token.value());
    return new Container(token.value(), mac, type.equals(SignedData.OID), own, warnings);
  }
}
