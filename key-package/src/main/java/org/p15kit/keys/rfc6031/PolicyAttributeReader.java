package org.p15kit.keys.rfc6031;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.p15kit.ber.Tags;
import org.p15kit.ber.Tlv;
import org.p15kit.ber.TlvException;
import org.p15kit.keys.format.InputLimits;
import org.p15kit.keys.model.Encoding;
import org.p15kit.keys.model.KeyUsage;
import org.p15kit.keys.model.PinPolicy;
import org.p15kit.keys.model.Policy;

/** Decodes the policy attributes of RFC 6031, section 3.3, and notes what it cannot understand. */
final class PolicyAttributeReader {
  private final Policy inherited;
  private final Policy.Builder policy;
  private final List<String> notUnderstood = new ArrayList<>();

  PolicyAttributeReader(Policy inherited) {
    this.inherited = inherited;
    policy = inherited.toBuilder();
  }

  void apply(PskcAttribute type, Tlv value) throws TlvException {
    switch (type) {
      case KEY_START_DATE -> policy.start(value.time());
      case KEY_EXPIRY_DATE -> policy.expiry(value.time());
      case NUMBER_OF_TRANSACTIONS -> policy.numberOfTransactions(value.integer(0, Long.MAX_VALUE));
      case KEY_USAGES -> usages(value.expect(Tags.SEQUENCE));
      case PIN_POLICY -> pinPolicy(value.expect(Tags.SEQUENCE));
      default -> throw new IllegalArgumentException(type + " is not a policy");
    }
    if (notUnderstood.size() > InputLimits.NESTING) {
      throw new TlvException("it has too many unknown rules");
    }
  }

  Policy build() {
    if (!notUnderstood.isEmpty()) {
      policy.notUnderstood(
          Stream.concat(inherited.notUnderstood().stream(), notUnderstood.stream()).toList());
    }
    Policy built = policy.build();
    return built.equals(inherited) ? inherited : built;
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
