package org.p15kit.keys.xml.pskc.write;

import java.io.IOException;
import java.io.OutputStream;
import java.security.GeneralSecurityException;
import java.time.Instant;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.attributes.KeyConventions;
import org.p15kit.keys.format.CheckDigits;
import org.p15kit.keys.format.FormatWriter;
import org.p15kit.keys.format.Losses;
import org.p15kit.keys.format.WrittenIds;
import org.p15kit.keys.model.ChallengeFormat;
import org.p15kit.keys.model.Device;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.PinPolicy;
import org.p15kit.keys.model.Policy;
import org.p15kit.keys.model.Protection;
import org.p15kit.keys.model.ResponseFormat;
import org.p15kit.keys.model.Secret;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.xml.pskc.KeptElements;
import org.p15kit.keys.xml.tree.Namespaces;
import org.p15kit.keys.xml.tree.XmlElement;

/** Writes RFC 6030, one KeyPackage for each key. */
final class PskcWriter implements FormatWriter {
  private static final String EXTENSIONS = KeptElements.EXTENSIONS;

  private final PskcProtection protection;
  private final ContainerOutput output;
  private final Losses losses;
  private final OtpProfile profile;
  private final WrittenIds ids = new WrittenIds();

  PskcWriter(OutputStream out, Protection protection, Losses losses)
      throws IOException, GeneralSecurityException {
    this.protection = new PskcProtection(protection);
    this.losses = losses;
    profile = new OtpProfile(protection.encrypts(), losses);
    output =
        new ContainerOutput(
            out,
            protection,
            element("KeyContainer").set("Version", "1.0"),
            protection.encrypts() ? Map.of("xenc", Namespaces.ENCRYPTION) : Map.of());
    for (XmlElement part : this.protection.header()) {
      output.writeHeader(part);
    }
  }

  @Override
  public void write(SymmetricKey given) throws IOException {
    SymmetricKey key = profile.apply(CheckDigits.onlyDecimal(given, losses));
    XmlElement keyPackage = element("KeyPackage");
    Device device = key.device();
    UnknownElements unknown = new UnknownElements(device.unknownAttributes(), Namespaces.PSKC);
    XmlElement info =
        element("DeviceInfo")
            .put("Manufacturer", device.manufacturer())
            .put("SerialNo", device.serial())
            .put("Model", device.model())
            .put("IssueNo", device.issueNumber())
            .put("DeviceBinding", device.binding())
            .put("StartDate", dateTime(device.start()))
            .put("ExpiryDate", dateTime(device.expiry()))
            .put("UserId", device.userId());
    unknown.restore(EXTENSIONS, info);
    keyPackage.addUnlessEmpty(info);
    if (device.moduleId() != null) {
      XmlElement module = keyPackage.child("CryptoModuleInfo").put("Id", device.moduleId());
      unknown.restore(KeptElements.MODULE + EXTENSIONS, module);
    }
    keyPackage.add(key(key));
    unknown.restore(KeptElements.PACKAGE + EXTENSIONS, keyPackage);
    unknown.reportLost(key, losses);
    output.write(keyPackage, () -> KeyConventions.describe(key));
  }

  @Override
  public void finish() throws IOException {
    output.finish();
  }

  private XmlElement key(SymmetricKey key) throws IOException {
    UnknownElements unknown = new UnknownElements(key.unknownAttributes(), Namespaces.PSKC);
    XmlElement element =
        element("Key")
            .set("Id", ids.next(key))
            .set("Algorithm", KeyConventions.algorithmUri(key))
            .put("Issuer", key.issuer());
    XmlElement parameters = parameters(key);
    unknown.restore(KeptElements.PARAMETERS + EXTENSIONS, parameters);
    element.addUnlessEmpty(parameters);
    element
        .put("KeyProfileId", key.profileId())
        .put("KeyReference", key.reference())
        .put("FriendlyName", key.friendlyName());
    XmlElement data = data(key);
    unknown.restoreForeign(KeptElements.DATA, data);
    element.addUnlessEmpty(data);
    element.put("UserId", key.userId());
    element.addUnlessEmpty(policy(key.policy()));
    unknown.restore(EXTENSIONS, element);
    unknown.reportLost(key, losses);
    ContainerWriters.reportCommonLosses(key, losses);
    return element;
  }

  private static XmlElement parameters(SymmetricKey key) {
    XmlElement parameters = element("AlgorithmParameters").put("Suite", key.suite());
    ChallengeFormat challenge = key.challengeFormat();
    if (challenge != null) {
      parameters
          .child("ChallengeFormat")
          .set("Encoding", challenge.encoding())
          .set("Min", challenge.min())
          .set("Max", challenge.max())
          .set("CheckDigits", challenge.checkDigit() ? "true" : null);
    }
    ResponseFormat response = key.responseFormat();
    if (response != null) {
      parameters
          .child("ResponseFormat")
          .set("Encoding", response.encoding())
          .set("Length", response.length())
          .set("CheckDigits", response.checkDigit() ? "true" : null);
    }
    return parameters;
  }

  private XmlElement data(SymmetricKey key) throws KeyPackageException {
    XmlElement data = element("Data");
    Secret secret = key.secret();
    if (secret != null) {
      protection.putSecret(data.child("Secret"), secret, key);
    }
    if (key.counter() != null) {
      data.child("Counter").put("PlainValue", key.counter());
    }
    putInt(data, "Time", key.time(), key);
    putInt(data, "TimeInterval", key.timeInterval(), key);
    putInt(data, "TimeDrift", key.timeDrift(), key);
    return data;
  }

  private void putInt(XmlElement data, String name, @Nullable Long value, SymmetricKey key) {
    if (value != null && value != value.intValue()) {
      losses.add(key, name + ", which does not fit in 32 bits");
    } else if (value != null) {
      data.child(name).put("PlainValue", value);
    }
  }

  private static XmlElement policy(Policy policy) {
    XmlElement element =
        element("Policy")
            .put("StartDate", dateTime(policy.start()))
            .put("ExpiryDate", dateTime(policy.expiry()));
    PinPolicy pin = policy.pinPolicy();
    if (pin != null) {
      element
          .child("PINPolicy")
          .set("PINKeyId", pin.pinKeyId())
          .set("PINUsageMode", pin.mode().text())
          .set("MaxFailedAttempts", pin.maxFailedAttempts())
          .set("MinLength", pin.minLength())
          .set("MaxLength", pin.maxLength())
          .set("PINEncoding", pin.encoding());
    }
    policy.usages().forEach(usage -> element.put("KeyUsage", usage.text()));
    element.put("NumberOfTransactions", policy.numberOfTransactions());
    for (String rule : policy.notUnderstood()) {
      // The schema admits only declared elements here. This one is declared, and means nothing to
      // any reader, so the key stays forbidden and the file valid.
      element.add(new XmlElement("ds", Namespaces.SIGNATURE, "Object")).setText(rule.toCharArray());
    }
    return element;
  }

  private static @Nullable String dateTime(@Nullable Instant instant) {
    return instant == null ? null : instant.toString().replace("+", "");
  }

  private static XmlElement element(String name) {
    return new XmlElement("", Namespaces.PSKC, name);
  }
}
