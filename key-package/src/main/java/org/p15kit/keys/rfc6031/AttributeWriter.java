package org.p15kit.keys.rfc6031;

import java.time.Instant;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p15kit.ber.Der;
import org.p15kit.ber.DerWriter;
import org.p15kit.ber.Tags;
import org.p15kit.keys.attributes.KeyConventions;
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
record AttributeWriter(DerWriter der) {
  static void reportLosses(SymmetricKey key, Losses losses) {
    for (var all : List.of(key.device().unknownAttributes(), key.unknownAttributes())) {
      losses.addAll(key, all.stream().filter(each -> each.syntax() != Syntax.ASN1).toList());
    }
  }

  /** Writes a OneSymmetricKey whose own attributes follow the encoded ones of its device. */
  void key(SymmetricKey key, byte[] deviceAttributes) {
    int mark = der.size();
    der.raw(deviceAttributes);
    identity(key);
    state(key);
    policy(key.policy());
    text(PskcAttribute.KEY_USER_ID, key.userId());
    unknown(key.unknownAttributes());
    if (der.size() > mark) {
      der.wrap(Tags.SEQUENCE, mark);
    }
    Secret secret = key.secret();
    if (secret != null) {
      byte[] bytes = secret.bytes();
      der.value(Tags.OCTET_STRING, bytes);
      Arrays.fill(bytes, (byte) 0);
    }
    der.wrap(Tags.SEQUENCE, mark);
  }

  /** Returns a device's attributes, one after another. */
  static byte[] encode(Device device) {
    AttributeWriter out = new AttributeWriter(new DerWriter());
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

  /** Returns a SymmetricKeyPackage of the keys written so far, and of these package attributes. */
  byte[] finish(byte[] attributes) {
    der.wrap(Tags.SEQUENCE, 0);
    if (attributes.length > 0) {
      der.insert(0, Der.encode(Tags.constructed(0), attributes));
    }
    return der.sequence();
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
    // In the order of their tags, as DER requires in a SET.
    int mark = der.size();
    der.text(Tags.UTF8_STRING, key.suite());
    ChallengeFormat challenge = key.challengeFormat();
    if (challenge != null) {
      int start = der.size();
      der.text(Tags.UTF8_STRING, challenge.encoding().name())
          .bool(Tags.BOOLEAN, challenge.checkDigit(), false);
      der.integer(Tags.INTEGER, challenge.min())
          .integer(Tags.INTEGER, challenge.max())
          .wrap(PskcAttribute.CHALLENGE_FORMAT, start);
    }
    ResponseFormat response = key.responseFormat();
    if (response != null) {
      int start = der.size();
      der.text(Tags.UTF8_STRING, response.encoding().name())
          .integer(Tags.INTEGER, response.length());
      der.bool(Tags.BOOLEAN, response.checkDigit(), false)
          .wrap(PskcAttribute.RESPONSE_FORMAT, start);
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
      der.text(Tags.primitive(0), pin.pinKeyId()).text(Tags.primitive(1), pin.mode().text());
      der.integer(Tags.primitive(2), pin.maxFailedAttempts());
      der.integer(Tags.primitive(3), pin.minLength()).integer(Tags.primitive(4), pin.maxLength());
      der.text(Tags.primitive(5), pin.encoding() == null ? null : pin.encoding().name());
      der.wrap(Tags.SEQUENCE, mark);
      attribute(PskcAttribute.PIN_POLICY, mark);
    }
  }

  private void unknown(List<UnknownAttribute> attributes) {
    for (UnknownAttribute attribute : attributes) {
      if (attribute.syntax() == Syntax.ASN1) {
        int mark = der.size();
        der.oid(attribute.name())
            .raw(HexFormat.of().parseHex(attribute.value()))
            .wrap(Tags.SEQUENCE, mark);
      }
    }
  }

  private void text(PskcAttribute type, @Nullable String value) {
    int mark = der.size();
    der.text(Tags.UTF8_STRING, value);
    attribute(type, mark);
  }

  private void texts(PskcAttribute type, List<? extends @Nullable String> values) {
    int mark = der.size();
    values.forEach(value -> der.text(Tags.UTF8_STRING, value));
    der.wrap(Tags.SEQUENCE, mark);
    attribute(type, mark);
  }

  private void integer(PskcAttribute type, @Nullable Long value) {
    int mark = der.size();
    der.integer(Tags.INTEGER, value);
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
      der.wrap(Tags.SET, mark).insert(mark, type.encodedOid()).wrap(Tags.SEQUENCE, mark);
    }
  }
}
