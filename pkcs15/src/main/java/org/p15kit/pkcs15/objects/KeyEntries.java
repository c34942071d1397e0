package org.p15kit.pkcs15.objects;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.attributes.KeyConventions;
import org.p15kit.keys.attributes.KeyValidity;
import org.p15kit.keys.model.Algorithm;
import org.p15kit.keys.model.KeyUsage;
import org.p15kit.keys.model.Secret;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.pkcs15.backend.Labels;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.CommonKeyAttributes;
import org.p15kit.pkcs15.syntax.CommonObjectAttributes;
import org.p15kit.pkcs15.syntax.Flags;
import org.p15kit.pkcs15.syntax.KeyAccessFlag;
import org.p15kit.pkcs15.syntax.KeyUsageFlag;
import org.p15kit.pkcs15.syntax.ObjectFlag;
import org.p15kit.pkcs15.syntax.ObjectType;
import org.p15kit.pkcs15.syntax.ObjectValue;
import org.p15kit.pkcs15.syntax.Pkcs15Object;
import org.p15kit.pkcs15.syntax.TokenFlag;
import org.p15kit.pkcs15.syntax.TokenInfo;

/** The two directory entries of a key: the key object, and the data object with its attributes. */
public final class KeyEntries {

  private KeyEntries() {}

  /** Returns the SKDF entry of a key that has an id. */
  public static Pkcs15Object key(
      SymmetricKey key, Bytes authId, boolean isNative, TokenInfo token, ObjectValue value) {
    String id = requireNonNull(key.id());
    Secret secret = key.secret();
    int length = secret == null ? 0 : secret.length();
    Flags<KeyAccessFlag> access =
        Flags.of(isNative ? KeyAccessFlag.SENSITIVE : KeyAccessFlag.EXTRACTABLE);
    CommonKeyAttributes attributes =
        CommonKeyAttributes.of(ObjectNames.keyId(id), usage(key), isNative, access, null);
    if (isNative && key.algorithm() == Algorithm.AES) {
      // OpenSC knows an AES key by this alone.
      attributes = attributes.withAlgReference(Mechanisms.aesReferences(token));
    }
    String name = key.friendlyName();
    return Pkcs15Object.secretKey(
        type(key.algorithm(), length),
        common(name == null || name.isBlank() ? id : name, authId),
        dated(attributes, key, token),
        length == 0 ? null : length * Byte.SIZE,
        value);
  }

  /** Returns an SKDF entry with the usage and dates of new attributes, and any new name. */
  public static Pkcs15Object updated(
      Pkcs15Object entry, @Nullable SymmetricKey before, SymmetricKey after, TokenInfo token) {
    CommonKeyAttributes old = requireNonNull(entry.keyAttributes());
    CommonKeyAttributes fresh =
        CommonKeyAttributes.of(
                old.iD(),
                after.policy().usages().isEmpty() ? old.usage() : usage(after),
                old.isNative(),
                old.accessFlags(),
                old.keyReference())
            .withAlgReference(old.algReference());
    String name = after.friendlyName();
    boolean renamed = name != null && (before == null || !name.equals(before.friendlyName()));
    return entry
        .withClassAttributes(dated(fresh, after, token))
        .withLabel(name != null && renamed ? Labels.shorten(name) : entry.label());
  }

  /** Returns the DODF entry for the attributes of the key with this iD. */
  public static Pkcs15Object attributes(
      Bytes keyId, SymmetricKey key, Bytes authId, ObjectValue value) {
    String algorithm = KeyConventions.algorithmText(key);
    return Pkcs15Object.opaqueData(
        common(ObjectNames.text(keyId), authId),
        algorithm == null ? null : Labels.shorten(algorithm),
        KeyConventions.PACKAGE_OID,
        value);
  }

  public static boolean isAttributes(Pkcs15Object object) {
    return KeyConventions.PACKAGE_OID.equals(object.applicationOid());
  }

  public static List<Pkcs15Object> attributesOf(Pkcs15Object key, List<Pkcs15Object> data) {
    Bytes id = key.iD();
    if (id == null) {
      return List.of();
    }
    String label = attributesLabel(id);
    return data.stream().filter(each -> isAttributes(each) && label.equals(each.label())).toList();
  }

  static String attributesLabel(Bytes keyId) {
    return Labels.shorten(ObjectNames.text(keyId));
  }

  private static CommonObjectAttributes common(String label, Bytes authId) {
    return CommonObjectAttributes.of(
        Labels.shorten(label), Flags.of(ObjectFlag.PRIVATE, ObjectFlag.MODIFIABLE), authId);
  }

  /** Annex C forbids dates in an entry; the attributes still hold them. */
  private static CommonKeyAttributes dated(
      CommonKeyAttributes attributes, SymmetricKey key, TokenInfo token) {
    if (token.tokenflags().has(TokenFlag.EID_COMPLIANT)) {
      return attributes;
    }
    KeyValidity validity = KeyValidity.of(key);
    return attributes.withDates(validity.start(), validity.end());
  }

  private static ObjectType type(Algorithm algorithm, int length) {
    if (algorithm == Algorithm.DES && length == 8) {
      return ObjectType.DES_KEY;
    }
    if (algorithm == Algorithm.TRIPLE_DES && (length == 16 || length == 24)) {
      return length == 16 ? ObjectType.DES2_KEY : ObjectType.DES3_KEY;
    }
    return ObjectType.GENERIC_SECRET_KEY;
  }

  private static Flags<KeyUsageFlag> usage(SymmetricKey key) {
    if (key.policy().usages().isEmpty()) {
      return switch (key.algorithm()) {
        case HOTP, TOTP, OCRA -> Flags.of(KeyUsageFlag.SIGN);
        case AES, TRIPLE_DES, DES -> Flags.of(KeyUsageFlag.ENCRYPT, KeyUsageFlag.DECRYPT);
        case PIN -> Flags.of(KeyUsageFlag.VERIFY);
        case OTHER -> Flags.of(KeyUsageFlag.SIGN, KeyUsageFlag.VERIFY);
      };
    }
    Flags<KeyUsageFlag> flags = Flags.none(KeyUsageFlag.class);
    for (KeyUsage usage : key.policy().usages()) {
      flags =
          flags.with(
              switch (usage) {
                case OTP, CHALLENGE_RESPONSE, INTEGRITY, UNLOCK -> KeyUsageFlag.SIGN;
                case VERIFY -> KeyUsageFlag.VERIFY;
                case ENCRYPT -> KeyUsageFlag.ENCRYPT;
                case DECRYPT -> KeyUsageFlag.DECRYPT;
                case KEY_WRAP -> KeyUsageFlag.WRAP;
                case UNWRAP -> KeyUsageFlag.UNWRAP;
                case DERIVE, GENERATE -> KeyUsageFlag.DERIVE;
              });
    }
    return flags;
  }
}
