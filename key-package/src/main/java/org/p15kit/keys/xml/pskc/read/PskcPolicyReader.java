package org.p15kit.keys.xml.pskc.read;

import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.Encoding;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.KeyUsage;
import org.p15kit.keys.model.PinPolicy;
import org.p15kit.keys.model.Policy;
import org.p15kit.keys.text.FileText;
import org.p15kit.keys.xml.pskc.UsageFlags;
import org.p15kit.keys.xml.tree.Namespaces;
import org.p15kit.keys.xml.tree.XmlElement;

/** Reads a key's policy. Whatever is not understood forbids the key (RFC 6030, section 5). */
final class PskcPolicyReader {
  private final PskcFields fields;

  PskcPolicyReader(PskcFields fields) {
    this.fields = fields;
  }

  /** Reads a key's Policy, and what the drafts put in the key itself and in its Usage. */
  Policy read(XmlElement key, @Nullable XmlElement usage) throws KeyPackageException {
    Policy.Builder policy = Policy.builder();
    Set<KeyUsage> usages = EnumSet.noneOf(KeyUsage.class);
    List<String> unknown = new ArrayList<>();
    if (usage != null) {
      for (KeyUsage allowed : KeyUsage.values()) {
        String flag = UsageFlags.of(allowed);
        // The later drafts name each flag as RFC 6030 names the usage.
        if (flag != null && fields.flag(usage, flag, allowed.text())) {
          usages.add(allowed);
        }
      }
      usage.unreadAttributes().forEach(attribute -> unknown.add("Usage " + attribute.name()));
    }
    readDatesAndPin(key, policy, unknown);
    XmlElement rules = key.take("AccessRules");
    if (rules != null) {
      if (fields.flag(rules, "userPIN")) {
        policy.pinPolicy(PinPolicy.builder().build());
      }
      addUnknownRules(rules, unknown);
    }
    XmlElement element = key.take("Policy");
    if (element != null) {
      readDatesAndPin(element, policy, unknown);
      readUsages(element, usages, unknown);
      policy.numberOfTransactions(fields.number(element.take("NumberOfTransactions"), 0));
      addUnknownRules(element, unknown);
    }
    for (String rule : unknown) {
      fields.warn(
          key, "the rule " + FileText.quote(rule) + " is not understood, and forbids the key");
    }
    return policy.usages(usages).notUnderstood(unknown).build();
  }

  private void readDatesAndPin(XmlElement parent, Policy.Builder policy, List<String> unknown)
      throws KeyPackageException {
    Instant start = fields.date(parent.take("StartDate"));
    if (start != null) {
      policy.start(start);
    }
    Instant expiry = fields.date(parent.take("ExpiryDate", "Expiry"));
    if (expiry != null) {
      policy.expiry(expiry);
    }
    XmlElement pin = parent.take("PINPolicy");
    if (pin != null && !(pin.attributes().isEmpty() && pin.children().isEmpty())) {
      policy.pinPolicy(pinPolicy(pin, unknown));
    }
  }

  private static void readUsages(XmlElement policy, Set<KeyUsage> usages, List<String> unknown) {
    for (XmlElement element : policy.takeAll("KeyUsage")) {
      String name = element.text();
      KeyUsage usage = name == null ? null : KeyUsage.fromText(name);
      if (usage != null) {
        usages.add(usage);
      } else if (name != null) {
        unknown.add(name);
      }
    }
  }

  private PinPolicy pinPolicy(XmlElement pin, List<String> unknown) throws KeyPackageException {
    PinPolicy.Builder policy =
        PinPolicy.builder()
            .pinKeyId(pin.attribute("PINKeyId"))
            .maxFailedAttempts(fields.count(pin, "MaxFailedAttempts"))
            .minLength(fields.count(pin, "MinLength"))
            .maxLength(fields.count(pin, "MaxLength"));
    String modeName = pin.attribute("PINUsageMode");
    PinPolicy.Mode mode = modeName == null ? null : PinPolicy.Mode.fromText(modeName);
    if (mode != null) {
      policy.mode(mode);
    } else if (modeName != null) {
      unknown.add("PINUsageMode " + modeName);
    }
    String encodingName = pin.attribute("PINEncoding");
    Encoding encoding = encodingName == null ? null : Encoding.fromText(encodingName);
    if (encodingName != null && encoding == null) {
      unknown.add("PINEncoding " + encodingName);
    }
    addUnknownRules(pin, unknown);
    return policy.encoding(encoding).build();
  }

  private void addUnknownRules(XmlElement element, List<String> unknown)
      throws KeyPackageException {
    if (element.text() != null) {
      unknown.add(element.text());
    }
    element.unreadAttributes().forEach(a -> unknown.add(element.name() + " " + a.name()));
    for (XmlElement child : element.unreadChildren()) {
      fields.refuseIfRepeated(child);
      // PskcWriter writes a rule that was not understood as the text of a ds:Object.
      String rule = child.namespace().equals(Namespaces.SIGNATURE) ? child.text() : null;
      unknown.add(rule != null ? rule : child.name());
    }
  }
}
