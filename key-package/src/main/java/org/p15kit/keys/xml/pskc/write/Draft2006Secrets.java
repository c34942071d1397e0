package org.p15kit.keys.xml.pskc.write;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.attributes.KeyConventions;
import org.p15kit.keys.format.Losses;
import org.p15kit.keys.format.WrittenIds;
import org.p15kit.keys.model.Algorithm;
import org.p15kit.keys.model.ChallengeFormat;
import org.p15kit.keys.model.KeyUsage;
import org.p15kit.keys.model.PinPolicy;
import org.p15kit.keys.model.Policy;
import org.p15kit.keys.model.ResponseFormat;
import org.p15kit.keys.model.Secret;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.text.FileText;
import org.p15kit.keys.xml.pskc.KeptElements;
import org.p15kit.keys.xml.pskc.UsageFlags;
import org.p15kit.keys.xml.tree.Namespaces;
import org.p15kit.keys.xml.tree.XmlElement;

/** Makes the 2006 draft's Secret elements, and reports what they have no place for. */
final class Draft2006Secrets {
  private static final String MASTER_KEY_LABEL = "MKEYLABEL";
  private static final Pattern ALGORITHMS =
      Pattern.compile("DES|3DES(112|168)|AES(128|192|256)|HOTP|" + MASTER_KEY_LABEL);
  private static final DateTimeFormatter DAY =
      DateTimeFormatter.ofPattern("dd/MM/uuuu", Locale.ROOT).withZone(ZoneOffset.UTC);
  private static final ResponseFormat DEFAULT_RESPONSE = ResponseFormat.decimal(6);

  private final Draft2006Protection protection;
  private final Losses losses;
  private final WrittenIds ids = new WrittenIds();

  Draft2006Secrets(Draft2006Protection protection, Losses losses) {
    this.protection = protection;
    this.losses = losses;
  }

  static @Nullable String day(@Nullable Instant instant) {
    return instant == null ? null : DAY.format(instant);
  }

  XmlElement element(SymmetricKey key) throws IOException {
    UnknownElements unknown = new UnknownElements(key.unknownAttributes(), Namespaces.PSKC_2006);
    String algorithm = algorithm(key);
    XmlElement element =
        new XmlElement("", Namespaces.PSKC_2006, "Secret")
            .set("SecretId", ids.next(key))
            .set("SecretAlgorithm", algorithm)
            .put("Issuer", requireNonNullElse(key.issuer(), ""));
    XmlElement usage = element.child("Usage");
    unknown.restore(KeptElements.ALGORITHM_IDENTIFIER, usage);
    fillUsage(usage, key);
    element.put("FriendlyName", key.friendlyName());
    Secret secret = key.secret();
    if (algorithm.equals(MASTER_KEY_LABEL) && secret == null && key.reference() != null) {
      protection.putValue(element.child("Data"), key.reference().getBytes(UTF_8), key);
    } else {
      losses.addIfSet(key, key.reference(), "key reference");
    }
    if (secret != null) {
      protection.putValue(element.child("Data"), secret.bytes(), key);
    }
    putRules(element, usage, key);
    unknown.restore(KeptElements.LOGO, element);
    element.put("Expiry", day(key.policy().expiry()));
    unknown.reportLost(key, losses);
    reportLosses(key);
    return element;
  }

  void reportTimeOfDay(SymmetricKey key, @Nullable Instant expiry) {
    if (expiry != null && !expiry.truncatedTo(ChronoUnit.DAYS).equals(expiry)) {
      losses.add(key, "time of day of an expiry date");
    }
  }

  private String algorithm(SymmetricKey key) {
    Secret secret = key.secret();
    int length = secret == null ? 0 : secret.length();
    String own = requireNonNullElse(key.algorithmName(), "");
    String name =
        switch (key.algorithm()) {
          case HOTP -> "HOTP";
          case DES -> "DES";
          case AES -> KeyConventions.fits(Algorithm.AES, length) ? "AES" + length * 8 : own;
          case TRIPLE_DES -> length == 16 || length == 24 ? "3DES" + length * 7 : own;
          default -> own;
        };
    if (!ALGORITHMS.matcher(name).matches()) {
      losses.explain(
          key,
          "conformance: the 2006 draft has no algorithm "
              + FileText.quote(name)
              + ", so other readers may refuse the key");
    }
    return name;
  }

  private static void fillUsage(XmlElement usage, SymmetricKey key) {
    usage.put("Counter", key.counter());
    ResponseFormat response = requireNonNullElse(key.responseFormat(), DEFAULT_RESPONSE);
    usage
        .child("Response")
        .set("format", response.encoding())
        .set("length", response.length())
        .set("checkDigits", response.checkDigit() ? "true" : null);
    ChallengeFormat challenge = key.challengeFormat();
    if (challenge != null) {
      usage
          .child("Challenge")
          .set("format", challenge.encoding())
          .set("min", challenge.min())
          .set("max", challenge.max())
          .set("checkDigits", challenge.checkDigit() ? "true" : null);
    }
    usage.put("Time", key.time()).put("AppProfileId", key.profileId());
  }

  private void putRules(XmlElement secret, XmlElement usage, SymmetricKey key) {
    Policy policy = key.policy();
    List<String> rules = new ArrayList<>(policy.notUnderstood());
    for (KeyUsage allowed : policy.usages()) {
      String flag = UsageFlags.of(allowed);
      if (flag != null) {
        usage.set(flag, "true");
      } else {
        losses.add(key, "key usage " + allowed.text());
      }
    }
    if (usage.attributes().isEmpty()) {
      // No flag at all would allow everything.
      policy.usages().forEach(allowed -> rules.add("only " + allowed.text()));
    }
    PinPolicy pin = policy.pinPolicy();
    boolean local = pin != null && pin.mode() == PinPolicy.Mode.LOCAL;
    if (pin != null && !pin.equals(PinPolicy.builder().build())) {
      losses.add(key, local ? "PIN policy, except that a PIN is needed" : "PIN policy");
    }
    if (local || !rules.isEmpty()) {
      secret
          .child("AccessRules")
          .set("userPIN", local)
          .setText(String.join("; ", rules).toCharArray());
    }
  }

  private void reportLosses(SymmetricKey key) {
    losses.addIfSet(key, key.suite(), "algorithm suite");
    losses.addIfSet(key, key.timeInterval(), "time interval");
    losses.addIfSet(key, key.timeDrift(), "time drift");
    losses.addIfSet(key, key.userId(), "key user id");
    losses.addIfSet(key, key.policy().start(), "key start date");
    losses.addIfSet(key, key.policy().numberOfTransactions(), "number of transactions");
    reportTimeOfDay(key, key.policy().expiry());
    ContainerWriters.reportCommonLosses(key, losses);
  }
}
