package org.p15kit.pkcs15.objects;

import java.io.ByteArrayInputStream;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PublicKey;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.interfaces.RSAPublicKey;
import java.security.spec.X509EncodedKeySpec;
import java.util.Objects;
import org.p15kit.ber.OidCodec;
import org.p15kit.ber.Tlv;
import org.p15kit.ber.TlvException;
import org.p15kit.keys.attributes.KeyConventions;
import org.p15kit.keys.crypto.Primitives;
import org.p15kit.pkcs15.backend.Labels;
import org.p15kit.pkcs15.model.NewObject;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.model.Remedy;
import org.p15kit.pkcs15.model.StoredObject;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.CommonKeyAttributes;
import org.p15kit.pkcs15.syntax.CommonObjectAttributes;
import org.p15kit.pkcs15.syntax.Flags;
import org.p15kit.pkcs15.syntax.KeyUsageFlag;
import org.p15kit.pkcs15.syntax.ObjectClass;
import org.p15kit.pkcs15.syntax.ObjectFlag;
import org.p15kit.pkcs15.syntax.ObjectValue;
import org.p15kit.pkcs15.syntax.Pkcs15Object;

/** The directory entry of a certificate, public key or data object, and the bytes to store. */
public final class ObjectEntries {
  private static final int MAX_ID = 64;
  private static final ObjectValue NO_VALUE = new ObjectValue.Direct(Bytes.EMPTY);

  private ObjectEntries() {}

  /**
   * An object that has been checked, but not yet given space on the token.
   *
   * @param entry has an empty value, to be replaced
   */
  public record Draft(Pkcs15Object entry, Bytes value) {}

  /** Checks an object and makes its entry, which names the user PIN if it is private. */
  public static Draft draft(NewObject object, Bytes userPin) throws RefusedException {
    Flags<ObjectFlag> flags = Flags.of(ObjectFlag.MODIFIABLE);
    CommonObjectAttributes common =
        CommonObjectAttributes.of(
            Labels.require("label", object.label()),
            object.isPrivate() ? flags.with(ObjectFlag.PRIVATE) : flags,
            object.isPrivate() ? userPin : null);
    if (object.value().length == 0) {
      throw invalid("The object is empty. Give at least one byte.");
    }
    try {
      return switch (object.kind()) {
        case CERTIFICATE -> certificate(object, common);
        case PUBLIC_KEY -> publicKey(object, common);
        default -> data(object, common);
      };
    } catch (GeneralSecurityException | TlvException e) {
      throw invalid(
          object.kind() == StoredObject.Kind.CERTIFICATE
              ? "The value is not an X.509 certificate."
              : "The value is not an RSA or EC public key in a SubjectPublicKeyInfo.");
    }
  }

  /** Returns the class of object that the API's kind stands for. */
  public static ObjectClass objectClass(StoredObject.Kind kind) {
    return switch (kind) {
      case PRIVATE_KEY -> ObjectClass.PRIVATE_KEY;
      case PUBLIC_KEY -> ObjectClass.PUBLIC_KEY;
      case SECRET_KEY -> ObjectClass.SECRET_KEY;
      case CERTIFICATE -> ObjectClass.CERTIFICATE;
      case DATA -> ObjectClass.DATA_OBJECT;
      case AUTHENTICATION -> ObjectClass.AUTH_OBJECT;
    };
  }

  private static Draft certificate(NewObject object, CommonObjectAttributes common)
      throws GeneralSecurityException, TlvException, RefusedException {
    X509Certificate certificate =
        (X509Certificate)
            CertificateFactory.getInstance("X.509")
                .generateCertificate(new ByteArrayInputStream(object.value()));
    Bytes id = id(object, certificate.getPublicKey().getEncoded());
    boolean authority = certificate.getBasicConstraints() >= 0;
    return new Draft(
        Pkcs15Object.x509Certificate(common, id, authority, NO_VALUE),
        Bytes.of(certificate.getEncoded()));
  }

  private static Draft publicKey(NewObject object, CommonObjectAttributes common)
      throws GeneralSecurityException, TlvException, RefusedException {
    X509EncodedKeySpec spec = new X509EncodedKeySpec(object.value());
    PublicKey key;
    try {
      key = KeyFactory.getInstance("RSA").generatePublic(spec);
    } catch (GeneralSecurityException notRsa) {
      key = KeyFactory.getInstance("EC").generatePublic(spec);
    }
    Flags<KeyUsageFlag> usage =
        key instanceof RSAPublicKey
            ? Flags.of(KeyUsageFlag.VERIFY, KeyUsageFlag.ENCRYPT)
            : Flags.of(KeyUsageFlag.VERIFY);
    var attributes = CommonKeyAttributes.of(id(object, key.getEncoded()), usage, false, null, null);
    Pkcs15Object entry =
        key instanceof RSAPublicKey rsa
            ? Pkcs15Object.rsaPublicKey(common, attributes, rsa.getModulus().bitLength(), NO_VALUE)
            : Pkcs15Object.ecPublicKey(common, attributes, NO_VALUE);
    return new Draft(entry, Bytes.of(key.getEncoded()));
  }

  private static Draft data(NewObject object, CommonObjectAttributes common)
      throws RefusedException {
    String format = object.isPrivate() ? null : PrivateKeyFormats.find(object.value());
    if (format != null) {
      throw new RefusedException(
          RefusedException.Reason.INVALID,
          Remedy.MAKE_PRIVATE,
          "The value holds a private key (%s), which anyone could read without the PIN. Leave the key out, or make the object private."
              .formatted(format));
    }
    String oid = object.applicationOid();
    if (oid != null && (!OidCodec.isValid(oid) || oid.equals(KeyConventions.PACKAGE_OID))) {
      throw invalid(
          "%s is not an object identifier, or is the one that marks a key's attributes."
              .formatted(Labels.quote(oid)));
    }
    // The standard demands a name or an identifier.
    String application = object.application();
    if (application != null || oid == null) {
      application =
          Labels.require("application", Objects.requireNonNullElse(application, "p15kit"));
    }
    return new Draft(
        Pkcs15Object.opaqueData(common, application, oid, NO_VALUE), Bytes.of(object.value()));
  }

  /** By default a digest of the key's bits, so that a certificate and its key get the same iD. */
  private static Bytes id(NewObject object, byte[] publicKeyInfo)
      throws TlvException, RefusedException {
    String hex = object.id();
    if (hex == null) {
      return Bytes.of(
          Primitives.sha256().digest(Tlv.read(publicKeyInfo).children().get(1).value()), 0, 20);
    }
    if (!hex.matches("(\\p{XDigit}{2}){1," + MAX_ID + "}")) {
      throw invalid("The iD must be 1 to " + MAX_ID + " bytes in hex, unlike " + Labels.quote(hex));
    }
    return Bytes.fromHex(hex);
  }

  private static RefusedException invalid(String message) {
    return new RefusedException(RefusedException.Reason.INVALID, message);
  }
}
