package org.p15kit.keys.xml.pskc.read;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.p15kit.keys.model.Algorithm;
import org.p15kit.keys.model.ChallengeFormat;
import org.p15kit.keys.model.Device;
import org.p15kit.keys.model.Encoding;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.ResponseFormat;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.model.UnknownAttribute;
import org.p15kit.keys.xml.pskc.KeptElements;
import org.p15kit.keys.xml.tree.XmlElement;

/** Reads a Key, or the 2006 draft's Secret. Files mix dialects, so all spellings are read. */
final class KeyReader {
  private static final Pattern TRUNCATION = Pattern.compile("HMAC-SHA1-TRUNC-(\\d)DIGITS");
  private static final int TOKEN_IDENTIFIER_CHARS = 12;

  private final PskcFields fields;
  private final DataReader data;
  private final PskcPolicyReader policies;

  KeyReader(PskcFields fields, DataReader data) {
    this.fields = fields;
    this.data = data;
    this.policies = new PskcPolicyReader(fields);
  }

  SymmetricKey read(XmlElement element, Device device) throws IOException {
    String id = element.attribute("Id", "KeyId", "SecretId");
    fields.setKeyId(id);
    String algorithm = element.attribute("Algorithm", "KeyAlgorithm", "SecretAlgorithm", "type");
    SymmetricKey.Builder key =
        SymmetricKey.builder()
            .id(id)
            .device(device)
            .algorithmName(algorithm)
            .issuer(PskcFields.text(element.take("Issuer")))
            .profileId(PskcFields.text(element.take("KeyProfileId")))
            .reference(PskcFields.text(element.take("KeyReference")))
            .userId(PskcFields.text(element.take("UserId")));
    XmlElement name = element.take("FriendlyName");
    if (name != null && name.text() != null) {
      key.friendlyName(name.text()).friendlyNameLanguage(name.attribute("lang"));
    }
    List<UnknownAttribute> kept = new ArrayList<>();
    XmlElement usage = element.take("Usage");
    key.policy(policies.read(element, usage));
    if (usage != null) {
      readUsage(usage, key, kept);
      if (element.is("Secret") && "HOTP".equalsIgnoreCase(algorithm)) {
        applyHotpDefaults(usage, key);
      }
      readParameters(usage, KeptElements.USAGE, key, kept);
    }
    XmlElement parameters = element.take("AlgorithmParameters");
    if (parameters != null) {
      readParameters(parameters, KeptElements.PARAMETERS, key, kept);
    }
    XmlElement suite = parameters == null ? null : parameters.take("Suite");
    boolean byPrivacyIdea = suite != null && suite.attribute("hashalgo") != null;
    data.read(element.takeAll("Data"), algorithm, byPrivacyIdea, key, kept);
    fields.keepUnread(element, "", kept);
    return withoutTokenIdentifier(element, key.unknownAttributes(kept).build());
  }

  /** Yubico's tool counts in the length the identifier that a YubiKey types before a code. */
  private SymmetricKey withoutTokenIdentifier(XmlElement element, SymmetricKey key) {
    ResponseFormat response = key.responseFormat();
    int digits = response == null ? 0 : response.length() - TOKEN_IDENTIFIER_CHARS;
    if ((digits != 6 && digits != 8) || key.algorithm() != Algorithm.HOTP) {
      return key;
    }
    fields.warn(
        element,
        "the response length includes a token identifier of 12 characters, which our codes of "
            + digits
            + " digits leave out");
    return key.toBuilder().responseFormat(ResponseFormat.decimal(digits)).build();
  }

  /** Reads what the 2006 draft and VeriSign keep in Usage, and later drafts moved to Data. */
  private void readUsage(XmlElement usage, SymmetricKey.Builder key, List<UnknownAttribute> kept)
      throws IOException {
    key.counter(fields.number(usage.take("Counter"), 0))
        .time(fields.number(usage.take("Time"), 0))
        .timeInterval(fields.number(usage.take("TimeStep"), 0))
        .timeDrift(fields.number(usage.take("ClockDrift"), Long.MIN_VALUE));
    XmlElement profile = usage.take("AppProfileId");
    if (profile != null) {
      key.profileId(profile.text());
    }
    XmlElement identifier = usage.take("AI");
    if (identifier != null) {
      Matcher digits = TRUNCATION.matcher(String.valueOf(identifier.attribute("type")));
      if (digits.matches()) {
        key.responseFormat(ResponseFormat.decimal(Integer.parseInt(digits.group(1))));
      }
      fields.keep(identifier, KeptElements.ALGORITHM_IDENTIFIER, kept);
    }
  }

  private void applyHotpDefaults(XmlElement usage, SymmetricKey.Builder key) {
    if (usage.take("TimeStep") != null) {
      fields.warn(usage, "an HOTP key with a time step is read as TOTP");
      key.algorithmName("TOTP");
    } else if (PskcFields.text(usage.take("Counter")) == null) {
      key.counter(0L);
    }
  }

  private void readParameters(
      XmlElement parameters, String path, SymmetricKey.Builder key, List<UnknownAttribute> kept)
      throws IOException {
    XmlElement suite = parameters.take("Suite");
    if (suite != null) {
      // privacyIDEA names the hash in an attribute.
      key.suite(suite.text() != null ? suite.text() : suite.attribute("hashalgo"));
      fields.keepUnread(suite, "Suite/", kept);
    }
    XmlElement challenge = parameters.take("ChallengeFormat", "Challenge");
    if (challenge != null && !challenge.attributes().isEmpty()) {
      key.challengeFormat(
          new ChallengeFormat(
              encoding(challenge),
              length(challenge, "Min"),
              length(challenge, "Max"),
              fields.flag(challenge, "CheckDigits", "CheckDigit")));
      fields.keepUnread(challenge, "ChallengeFormat/", kept);
    }
    XmlElement response = parameters.take("ResponseFormat", "Response");
    if (response != null && !response.attributes().isEmpty()) {
      key.responseFormat(
          new ResponseFormat(
              encoding(response),
              length(response, "Length"),
              fields.flag(response, "CheckDigits", "CheckDigit")));
      fields.keepUnread(response, "ResponseFormat/", kept);
    }
    fields.keepUnread(parameters, path, kept);
  }

  private int length(XmlElement format, String attribute) throws KeyPackageException {
    Integer length = fields.count(format, attribute);
    if (length == null) {
      throw fields.malformed(format, format.name() + " has no " + attribute);
    }
    return length;
  }

  private Encoding encoding(XmlElement format) throws KeyPackageException {
    String name = format.attribute("Encoding", "Format");
    if (name == null) {
      fields.warn(format, format.name() + " names no encoding, and is read as DECIMAL");
      return Encoding.DECIMAL;
    }
    Encoding encoding = Encoding.fromText(name);
    if (encoding == null) {
      throw fields.unsupported(format, "encoding", name);
    }
    return encoding;
  }
}
