package org.p15kit.keys.rfc6031;

import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.der.Der;
import org.p15kit.keys.format.KeyConventions;
import org.p15kit.keys.format.Losses;
import org.p15kit.keys.model.ChallengeFormat;
import org.p15kit.keys.model.Device;
import org.p15kit.keys.model.PinPolicy;
import org.p15kit.keys.model.Policy;
import org.p15kit.keys.model.ResponseFormat;
import org.p15kit.keys.model.Secret;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.model.UnknownAttribute;
import org.p15kit.keys.model.UnknownAttribute.Syntax;
import org.p15kit.keys.model.ValueMac;

/** Encodes attributes, leaving out all that are absent or have their default value. */
final class AttributeWriter {
  private final Der der;

  AttributeWriter(Der der) {
    this.der = der;
  }

  /** Reports the attributes that have no ASN.1 form. */
  static void reportLosses(SymmetricKey key, Losses losses) {
    for (List<UnknownAttribute> attributes :
        List.of(key.device().unknownAttributes(), key.unknownAttributes())) {
      for (UnknownAttribute attribute : attributes) {
        if (attribute.syntax() != Syntax.ASN1) {
          losses.add(key, "the attribute " + attribute.name());
        }
      }
    }
  }

  /** Writes a OneSymmetricKey that starts with these encoded attributes. */
  void key(SymmetricKey key, byte[] first) {
    int mark = der.size();
    der.raw(first);
    identity(key);
    state(key);
    policy(key.policy());
    text(PskcAttribute.KEY_USER_ID, key.userId());
    unknown(key.unknownAttributes());
    if (der.size() > mark) {
      der.wrap(Der.SEQUENCE, mark);
    }
    Secret secret = key.secret();
    if (secret != null) {
      byte[] bytes = secret.bytes();
      der.value(Der.OCTET_STRING, bytes);
      Arrays.fill(bytes, (byte) 0);
    }
    der.wrap(Der.SEQUENCE, mark);
  }

  /** Returns a device's attributes, one after another. */
  static byte[] encode(Device device) {
    AttributeWriter out = new AttributeWriter(new Der());
    out.text(PskcAttribute.MANUFACTURER, device.manufacturer());
    out.text(PskcAttribute.SERIAL_NUMBER, device.serial());
    out.text(PskcAttribute.MODEL, device.model());
    out.text(PskcAttribute.ISSUE_NUMBER, device.issueNumber());
    out.text(PskcAttribute.DEVICE_BINDING, device.binding());
    out.time(PskcAttribute.DEVICE_START_DATE, device.start());
    out.time(PskcAttribute.DEVICE_EXPIRY_DATE, device.expiry());
    out.text(PskcAttribute.MODULE_ID, device.moduleId());
    out.text(PskcAttribute.DEVICE_USER_ID, device.userId());
    out.unknown(device.unknownAttributes());
    return out.der.toBytes();
  }

  /** Makes a SymmetricKeyPackage of the keys written so far, and of these package attributes. */
  void finish(byte[] attributes) {
    der.wrap(Der.SEQUENCE, 0);
    if (attributes.length > 0) {
      der.insert(0, new Der().value(Der.GROUP, attributes).toBytes());
    }
    der.wrap(Der.SEQUENCE, 0);
  }

  private void identity(SymmetricKey key) {
    text(PskcAttribute.KEY_ID, key.id());
    text(PskcAttribute.ALGORITHM, key.algorithmName());
    text(PskcAttribute.ISSUER, key.issuer());
    text(PskcAttribute.KEY_PROFILE_ID, key.profileId());
    text(PskcAttribute.KEY_REFERENCE, key.reference());
    if (key.friendlyName() != null) {
      texts(
          PskcAttribute.FRIENDLY_NAME,
          Arrays.asList(key.friendlyName(), key.friendlyNameLanguage()));
    }
    // In the order of their tags, as DER wants a SET.
    int mark = der.size();
    der.text(Der.UTF8_STRING, key.suite());
    ChallengeFormat challenge = key.challengeFormat();
    if (challenge != null) {
      int start = der.size();
      der.text(Der.UTF8_STRING, challenge.encoding().name()).flag(challenge.checkDigit());
      der.integer(Der.INTEGER, challenge.min())
          .integer(Der.INTEGER, challenge.max())
          .wrap(Der.GROUP, start);
    }
    ResponseFormat response = key.responseFormat();
    if (response != null) {
      int start = der.size();
      der.text(Der.UTF8_STRING, response.encoding().name()).integer(Der.INTEGER, response.length());
      der.flag(response.checkDigit()).wrap(Der.GROUP + 1, start);
    }
    attribute(PskcAttribute.ALGORITHM_PARAMETERS, mark);
  }

  private void state(SymmetricKey key) {
    integer(PskcAttribute.COUNTER, key.counter());
    integer(PskcAttribute.TIME, key.time());
    integer(PskcAttribute.TIME_INTERVAL, key.timeInterval());
    integer(PskcAttribute.TIME_DRIFT, key.timeDrift());
    ValueMac mac = key.valueMac();
    if (mac != null) {
      texts(PskcAttribute.VALUE_MAC, List.of(mac.algorithm(), mac.mac()));
    }
  }

  private void policy(Policy policy) {
    time(PskcAttribute.KEY_START_DATE, policy.start());
    time(PskcAttribute.KEY_EXPIRY_DATE, policy.expiry());
    integer(PskcAttribute.NUMBER_OF_TRANSACTIONS, policy.numberOfTransactions());
    List<String> usages = KeyConventions.usageNames(policy);
    if (!usages.isEmpty()) {
      texts(PskcAttribute.KEY_USAGES, usages);
    }
    PinPolicy pin = policy.pinPolicy();
    if (pin != null) {
      int mark = der.size();
      der.text(Der.FIELD, pin.pinKeyId()).text(Der.FIELD + 1, pin.mode().text());
      der.integer(Der.FIELD + 2, pin.maxFailedAttempts());
      der.integer(Der.FIELD + 3, pin.minLength()).integer(Der.FIELD + 4, pin.maxLength());
      der.text(Der.FIELD + 5, pin.encoding() == null ? null : pin.encoding().name());
      der.wrap(Der.SEQUENCE, mark);
      attribute(PskcAttribute.PIN_POLICY, mark);
    }
  }

  private void unknown(List<UnknownAttribute> attributes) {
    for (UnknownAttribute attribute : attributes) {
      if (attribute.syntax() == Syntax.ASN1) {
        int mark = der.size();
        der.oid(attribute.name())
            .raw(HexFormat.of().parseHex(attribute.value()))
            .wrap(Der.SEQUENCE, mark);
      }
    }
  }

  private void text(PskcAttribute type, @Nullable String value) {
    int mark = der.size();
    der.text(Der.UTF8_STRING, value);
    attribute(type, mark);
  }

  private void texts(PskcAttribute type, List<? extends @Nullable String> values) {
    int mark = der.size();
    values.forEach(value -> der.text(Der.UTF8_STRING, value));
    der.wrap(Der.SEQUENCE, mark);
    attribute(type, mark);
  }

  private void integer(PskcAttribute type, @Nullable Long value) {
    int mark = der.size();
    der.integer(Der.INTEGER, value);
    attribute(type, mark);
  }

  private void time(PskcAttribute type, @Nullable Instant value) {
    int mark = der.size();
    der.time(value);
    attribute(type, mark);
  }

  /** Makes an attribute of the values written since the mark, if there are any. */
  private void attribute(PskcAttribute type, int mark) {
    if (der.size() > mark) {
      byte[] oid = type.oid();
      der.wrap(Der.SET, mark)
          .insert(mark, oid)
          .insert(mark, new byte[] {Der.OID, (byte) oid.length});
      der.wrap(Der.SEQUENCE, mark);
    }
  }
}
