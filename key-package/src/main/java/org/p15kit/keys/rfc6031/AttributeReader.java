package org.p15kit.keys.rfc6031;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.p15kit.keys.der.Der;
import org.p15kit.keys.der.DerException;
import org.p15kit.keys.der.Tlv;
import org.p15kit.keys.format.FileText;
import org.p15kit.keys.model.ChallengeFormat;
import org.p15kit.keys.model.Device;
import org.p15kit.keys.model.Encoding;
import org.p15kit.keys.model.ResponseFormat;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.model.UnknownAttribute;
import org.p15kit.keys.model.UnknownAttribute.Syntax;
import org.p15kit.keys.model.ValueMac;

/** Decodes the attributes of a package, or those of one key on top of its package's. */
final class AttributeReader {
  private final SymmetricKey.Builder key;
  private final Device.Builder device;
  private final PolicyReader policy;
  private final List<UnknownAttribute> unknown = new ArrayList<>();
  private final Set<PskcAttribute> seen = EnumSet.noneOf(PskcAttribute.class);
  private final Set<Integer> parameterTags = new HashSet<>();
  private final SymmetricKey inherited;

  /** Starts on a package. */
  AttributeReader() {
    this(SymmetricKey.builder().build());
  }

  private AttributeReader(SymmetricKey inherited) {
    this.inherited = inherited;
    key = inherited.toBuilder();
    device = inherited.device().toBuilder();
    policy = new PolicyReader(inherited.policy());
  }

  /** Ends a package's attributes, and returns a source of readers for its keys. */
  Supplier<AttributeReader> forKeys() {
    SymmetricKey shared =
        key.device(device.unknownAttributes(unknown).build()).policy(policy.build()).build();
    return () -> {
      AttributeReader reader = new AttributeReader(shared);
      reader.seen.addAll(seen);
      reader.parameterTags.addAll(parameterTags);
      return reader;
    };
  }

  /** Ends a key's attributes. */
  SymmetricKey.Builder toKey() {
    Device own = device.build();
    return key.device(own.equals(inherited.device()) ? inherited.device() : own)
        .policy(policy.build())
        .unknownAttributes(unknown);
  }

  void read(Tlv attributes) throws DerException {
    for (Tlv attribute : attributes.children(0)) {
      List<Tlv> parts = attribute.expect(Der.SEQUENCE).children(2);
      Tlv values = parts.get(1).expect(Der.SET);
      PskcAttribute type = PskcAttribute.of(parts.get(0));
      if (type == null) {
        keep(parts.get(0), values.encoded());
        continue;
      }
      try {
        for (Tlv value : values.children(1)) {
          if (type == PskcAttribute.ALGORITHM_PARAMETERS) {
            parameter(parts.get(0), value);
          } else if (seen.add(type)) {
            apply(type, value);
          } else {
            throw new DerException("it is given more than once");
          }
        }
      } catch (DerException e) {
        throw new DerException("the " + type.words() + " attribute is wrong: " + e.getMessage());
      }
    }
  }

  private void keep(Tlv oid, byte[] values) throws DerException {
    unknown.add(new UnknownAttribute(Syntax.ASN1, oid.oid(), HexFormat.of().formatHex(values)));
  }

  private void apply(PskcAttribute type, Tlv value) throws DerException {
    switch (type) {
      case MANUFACTURER -> device.manufacturer(value.text());
      case SERIAL_NUMBER -> device.serial(value.text());
      case MODEL -> device.model(value.text());
      case ISSUE_NUMBER -> device.issueNumber(value.text());
      case DEVICE_BINDING -> device.binding(value.text());
      case DEVICE_START_DATE -> device.start(value.time());
      case DEVICE_EXPIRY_DATE -> device.expiry(value.time());
      case MODULE_ID -> device.moduleId(value.text());
      case DEVICE_USER_ID -> device.userId(value.text());
      case KEY_ID -> key.id(value.text());
      case ALGORITHM -> key.algorithmName(value.text());
      case ISSUER -> key.issuer(value.text());
      case KEY_PROFILE_ID -> key.profileId(value.text());
      case KEY_REFERENCE -> key.reference(value.text());
      case KEY_USER_ID -> key.userId(value.text());
      case COUNTER -> key.counter(value.integer(0, Long.MAX_VALUE));
      case TIME -> key.time(value.integer(0, Long.MAX_VALUE));
      case TIME_INTERVAL -> key.timeInterval(value.integer(0, Long.MAX_VALUE));
      // The RFC types the drift as non-negative, but describes it as signed.
      case TIME_DRIFT -> key.timeDrift(value.integer(Long.MIN_VALUE, Long.MAX_VALUE));
      case FRIENDLY_NAME -> {
        List<Tlv> parts = value.expect(Der.SEQUENCE).children(1);
        key.friendlyName(parts.get(0).text());
        key.friendlyNameLanguage(parts.size() > 1 ? parts.get(1).text() : null);
      }
      case VALUE_MAC -> {
        List<Tlv> parts = value.expect(Der.SEQUENCE).children(2);
        key.valueMac(new ValueMac(parts.get(0).text(), parts.get(1).text()));
      }
      default -> policy.apply(type, value);
    }
  }

  /** A key that needs several parameters has them as several values, or repeats the attribute. */
  private void parameter(Tlv oid, Tlv value) throws DerException {
    int tag = value.tag();
    if (tag != Der.UTF8_STRING && tag != Der.GROUP && tag != Der.GROUP + 1) {
      keep(oid, new Der().value(Der.SET, value.encoded()).toBytes());
    } else if (!parameterTags.add(tag)) {
      throw new DerException("one kind of parameter is given more than once");
    } else if (tag == Der.UTF8_STRING) {
      key.suite(value.text());
    } else if (tag == Der.GROUP) {
      boolean flagged = value.children(3).get(1).tag() == Der.BOOLEAN;
      int min = flagged ? 2 : 1;
      List<Tlv> parts = value.children(min + 2);
      key.challengeFormat(
          new ChallengeFormat(
              encoding(parts.get(0)),
              parts.get(min).count(),
              parts.get(min + 1).count(),
              flagged && parts.get(1).flag()));
    } else {
      List<Tlv> parts = value.children(2);
      boolean checkDigit =
          parts.size() > 2 && parts.get(2).tag() == Der.BOOLEAN && parts.get(2).flag();
      key.responseFormat(
          new ResponseFormat(encoding(parts.get(0)), parts.get(1).count(), checkDigit));
    }
  }

  private static Encoding encoding(Tlv value) throws DerException {
    Encoding encoding = Encoding.fromText(value.text());
    if (encoding == null) {
      throw new DerException(FileText.quote(value.text()) + " is not an encoding");
    }
    return encoding;
  }
}
