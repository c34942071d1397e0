package org.p15kit.keys.rfc6031;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.p15kit.ber.Der;
import org.p15kit.ber.Tags;
import org.p15kit.ber.Tlv;
import org.p15kit.ber.TlvException;
import org.p15kit.keys.format.InputLimits;
import org.p15kit.keys.model.ChallengeFormat;
import org.p15kit.keys.model.Device;
import org.p15kit.keys.model.Encoding;
import org.p15kit.keys.model.KeyUsage;
import org.p15kit.keys.model.PinPolicy;
import org.p15kit.keys.model.Policy;
import org.p15kit.keys.model.ResponseFormat;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.model.UnknownAttribute;
import org.p15kit.keys.model.UnknownAttribute.Syntax;
import org.p15kit.keys.model.ValueMac;
import org.p15kit.keys.text.FileText;

/** Decodes the attributes of a package, or those of a key, which inherits its package's. */
final class AttributeReader {
  private final SymmetricKey.Builder key;
  private final Device.Builder device;
  private final Policy.Builder policy;
  private final List<String> notUnderstood = new ArrayList<>();
  private final List<UnknownAttribute> unknown = new ArrayList<>();
  private final Set<PskcAttribute> seen = EnumSet.noneOf(PskcAttribute.class);
  private final Set<Integer> parameterTags = new HashSet<>();
  private final SymmetricKey inherited;

  AttributeReader() {
    this(SymmetricKey.builder().build());
  }

  private AttributeReader(SymmetricKey inherited) {
    this.inherited = inherited;
    key = inherited.toBuilder();
    device = inherited.device().toBuilder();
    policy = inherited.policy().toBuilder();
  }

  /** Returns a source of readers for the package's keys, which inherit what has been read. */
  Supplier<AttributeReader> forKeys() {
    SymmetricKey shared =
        key.device(device.unknownAttributes(unknown).build()).policy(policy()).build();
    return () -> {
      AttributeReader reader = new AttributeReader(shared);
      reader.seen.addAll(seen);
      reader.parameterTags.addAll(parameterTags);
      return reader;
    };
  }

  /** Returns a key with the attributes that have been read or inherited. */
  SymmetricKey.Builder toKey() {
    Device own = device.build();
    return key.device(own.equals(inherited.device()) ? inherited.device() : own)
        .policy(policy())
        .unknownAttributes(unknown);
  }

  void read(Tlv attributes) throws TlvException {
    for (Tlv attribute : attributes.fields(0)) {
      List<Tlv> parts = attribute.expect(Tags.SEQUENCE).fields(2);
      Tlv values = parts.get(1).expect(Tags.SET);
      PskcAttribute type = PskcAttribute.of(parts.get(0));
      if (type == null) {
        keepUnknown(parts.get(0), values.encoded());
        continue;
      }
      try {
        for (Tlv value : values.fields(1)) {
          if (!seen.add(type) && type != PskcAttribute.ALGORITHM_PARAMETERS) {
            throw new TlvException("it is given more than once");
          }
          apply(type, parts.get(0), value);
        }
      } catch (TlvException e) {
        throw new TlvException("the " + type.displayName() + " attribute is wrong: " + e.summary());
      }
    }
  }

  private void keepUnknown(Tlv oid, byte[] values) throws TlvException {
    unknown.add(new UnknownAttribute(Syntax.ASN1, oid.oid(), HexFormat.of().formatHex(values)));
  }

  private void apply(PskcAttribute type, Tlv oid, Tlv value) throws TlvException {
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
        List<Tlv> parts = value.expect(Tags.SEQUENCE).fields(1);
        key.friendlyName(parts.get(0).text());
        key.friendlyNameLanguage(parts.size() > 1 ? parts.get(1).text() : null);
      }
      case VALUE_MAC -> {
        List<Tlv> parts = value.expect(Tags.SEQUENCE).fields(2);
        key.valueMac(new ValueMac(parts.get(0).text(), parts.get(1).text()));
      }
      case KEY_START_DATE -> policy.start(value.time());
      case KEY_EXPIRY_DATE -> policy.expiry(value.time());
      case NUMBER_OF_TRANSACTIONS -> policy.numberOfTransactions(value.integer(0, Long.MAX_VALUE));
      case KEY_USAGES -> usages(value.expect(Tags.SEQUENCE));
      case PIN_POLICY -> pinPolicy(value.expect(Tags.SEQUENCE));
      case ALGORITHM_PARAMETERS -> parameter(oid, value);
    }
    if (notUnderstood.size() > InputLimits.NESTING) {
      throw new TlvException("it has too many unknown rules");
    }
  }

  /** A key that needs several parameters has them as several values, or repeats the attribute. */
  private void parameter(Tlv oid, Tlv value) throws TlvException {
    int tag = value.tag();
    if (tag != Tags.UTF8_STRING
        && tag != PskcAttribute.CHALLENGE_FORMAT
        && tag != PskcAttribute.RESPONSE_FORMAT) {
      keepUnknown(oid, Der.encode(Tags.SET, value.encoded()));
    } else if (!parameterTags.add(tag)) {
      throw new TlvException("one kind of parameter is given more than once");
    } else if (tag == Tags.UTF8_STRING) {
      key.suite(value.text());
    } else if (tag == PskcAttribute.CHALLENGE_FORMAT) {
      boolean hasCheckDigit = value.fields(3).get(1).tag() == Tags.BOOLEAN;
      int min = hasCheckDigit ? 2 : 1;
      List<Tlv> parts = value.fields(min + 2);
      key.challengeFormat(
          new ChallengeFormat(
              encoding(parts.get(0)),
              parts.get(min).unsignedInt(),
              parts.get(min + 1).unsignedInt(),
              hasCheckDigit && parts.get(1).bool()));
    } else {
      List<Tlv> parts = value.fields(2);
      boolean checkDigit =
          parts.size() > 2 && parts.get(2).tag() == Tags.BOOLEAN && parts.get(2).bool();
      key.responseFormat(
          new ResponseFormat(encoding(parts.get(0)), parts.get(1).unsignedInt(), checkDigit));
    }
  }

  private static Encoding encoding(Tlv value) throws TlvException {
    Encoding encoding = Encoding.fromText(value.text());
    if (encoding == null) {
      throw new TlvException(FileText.quote(value.text()) + " is not an encoding");
    }
    return encoding;
  }

  private Policy policy() {
    if (!notUnderstood.isEmpty()) {
      policy.notUnderstood(
          Stream.concat(inherited.policy().notUnderstood().stream(), notUnderstood.stream())
              .toList());
    }
    Policy built = policy.build();
    return built.equals(inherited.policy()) ? inherited.policy() : built;
  }

  private void usages(Tlv value) throws TlvException {
    List<KeyUsage> usages = new ArrayList<>();
    for (Tlv name : value.fields(0)) {
      String text = name.text();
      KeyUsage usage = KeyUsage.fromText(text);
      if (usage == null) {
        notUnderstood.add(text);
      } else {
        usages.add(usage);
      }
    }
    policy.usages(usages);
  }

  private void pinPolicy(Tlv value) throws TlvException {
    PinPolicy.Builder pin = PinPolicy.builder();
    for (Tlv field : value.fields(0)) {
      switch (field.tag() - Tags.primitive(0)) {
        case 0 -> pin.pinKeyId(field.text());
        case 1 -> {
          PinPolicy.Mode mode = PinPolicy.Mode.fromText(field.text());
          if (mode == null) {
            notUnderstood.add("PIN usage mode " + field.text());
          } else {
            pin.mode(mode);
          }
        }
        case 2 -> pin.maxFailedAttempts(field.unsignedInt());
        case 3 -> pin.minLength(field.unsignedInt());
        case 4 -> pin.maxLength(field.unsignedInt());
        case 5 -> {
          Encoding encoding = Encoding.fromText(field.text());
          if (encoding == null) {
            notUnderstood.add("PIN encoding " + field.text());
          }
          pin.encoding(encoding);
        }
        default -> notUnderstood.add("PIN policy field " + Tags.hex(field.tag()));
      }
    }
    policy.pinPolicy(pin.build());
  }
}
