package org.p15kit.keys.format;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.p15kit.keys.attributes.KeyConventions;
import org.p15kit.keys.model.Algorithm;
import org.p15kit.keys.model.Assumption;
import org.p15kit.keys.model.Assumption.Parameter;
import org.p15kit.keys.model.Credentials;
import org.p15kit.keys.model.Credentials.AssumedHash;
import org.p15kit.keys.model.KeyUsage;
import org.p15kit.keys.model.ResponseFormat;
import org.p15kit.keys.model.Secret;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.otp.Hash;

/**
 * Fills in the type, hash, digits and time step that a file leaves open, and records an assumption
 * for each that the user gave no answer for. A default that an absent attribute means anyway is not
 * written into the key.
 */
final class OpenParameters {
  private final Credentials given;
  private final Map<Parameter, MessageList> assumed = new EnumMap<>(Parameter.class);
  private final Set<Parameter> usedAnswers = EnumSet.noneOf(Parameter.class);
  private final Set<Parameter> contradictedAnswers = EnumSet.noneOf(Parameter.class);

  OpenParameters(Credentials given) {
    this.given = given;
  }

  SymmetricKey complete(SymmetricKey key, FormatDefaults defaults) {
    Secret secret = key.secret();
    // A key without a secret may update one on a card, where what it leaves out stays as it is.
    if (secret == null) {
      return key;
    }
    SymmetricKey typed = withType(key, defaults);
    Algorithm type = typed.algorithm();
    if (!KeyConventions.isHotpOrTotp(type)) {
      return typed;
    }
    // By the RFCs a stated type means SHA-1, but a long seed hints at another hash.
    boolean warn = secret.length() >= Hash.SHA256.length() || key.algorithmName() == null;
    SymmetricKey completed = withDigits(withHash(typed, secret.length(), defaults, warn));
    return type == Algorithm.TOTP ? withStep(completed) : completed;
  }

  List<Assumption> assumptions() {
    List<Assumption> all = new ArrayList<>();
    assumed.forEach(
        (what, messages) -> messages.lines().forEach(l -> all.add(new Assumption(what, l))));
    return List.copyOf(all);
  }

  /** Returns a line for each answer of the user's that no key used and some key contradicts. */
  List<String> unusedAnswers() {
    return contradictedAnswers.stream()
        .filter(parameter -> !usedAnswers.contains(parameter))
        .map(parameter -> parameter.name().toLowerCase(Locale.ROOT))
        .map(word -> "the file settles the " + word + ", so what you gave for that is not used")
        .toList();
  }

  private SymmetricKey withType(SymmetricKey key, FormatDefaults defaults) {
    Algorithm answer = given.assumedType();
    if (key.algorithmName() != null) {
      Algorithm other = answer == Algorithm.HOTP ? Algorithm.TOTP : Algorithm.HOTP;
      noteContradiction(Parameter.TYPE, answer != null && key.algorithm() == other);
      return key;
    } else if (!couldBeHotpOrTotp(key)) {
      return key;
    }
    if (answer != null) {
      usedAnswers.add(Parameter.TYPE);
      return key.toBuilder().algorithmName(answer.text()).build();
    } else if (defaults == FormatDefaults.STANDARD) {
      assume(Parameter.TYPE, "no type is named, so no codes are computed", key);
      return key;
    }
    assume(Parameter.TYPE, "no type is named, so HOTP is assumed", key);
    return key.toBuilder().algorithmName(Algorithm.HOTP.text()).build();
  }

  private static boolean couldBeHotpOrTotp(SymmetricKey key) {
    return key.policy().allows(KeyUsage.OTP) && Algorithm.classify(key.suite()) != Algorithm.OCRA;
  }

  private SymmetricKey withHash(
      SymmetricKey key, int length, FormatDefaults defaults, boolean warn) {
    AssumedHash answer = given.assumedHash();
    String suite = key.suite();
    if ((suite != null && !suite.isBlank()) || defaults == FormatDefaults.YUBICO) {
      noteContradiction(Parameter.HASH, answer != null && hash(answer, length) != Hash.of(key));
      return key;
    } else if (answer != null) {
      usedAnswers.add(Parameter.HASH);
      return key.toBuilder().suite(hash(answer, length).name()).build();
    } else if (defaults != FormatDefaults.SERVER_LIST) {
      if (warn) {
        assume(Parameter.HASH, "no hash is named, so SHA-1 is assumed", key);
      }
      return key;
    } else if (warn) {
      assume(
          Parameter.HASH,
          "no hash is named, so the secret's length decides, as in privacyIDEA and LinOTP:"
              + " SHA-256 for 32 bytes, SHA-512 for 64, else SHA-1",
          key);
    }
    Hash hash = hash(AssumedHash.BY_LENGTH, length);
    return hash == Hash.SHA1 ? key : key.toBuilder().suite("HMAC-" + hash.name()).build();
  }

  private static Hash hash(AssumedHash answer, int length) {
    return switch (answer) {
      case SHA1 -> Hash.SHA1;
      case SHA256 -> Hash.SHA256;
      case SHA512 -> Hash.SHA512;
      case BY_LENGTH ->
          length == Hash.SHA256.length()
              ? Hash.SHA256
              : length == Hash.SHA512.length() ? Hash.SHA512 : Hash.SHA1;
    };
  }

  private SymmetricKey withDigits(SymmetricKey key) {
    Integer answer = given.assumedDigits();
    ResponseFormat stated = key.responseFormat();
    if (stated != null) {
      noteContradiction(Parameter.DIGITS, answer != null && answer != stated.length());
    } else if (answer != null) {
      usedAnswers.add(Parameter.DIGITS);
      return key.toBuilder().responseFormat(ResponseFormat.decimal(answer)).build();
    } else {
      assume(Parameter.DIGITS, "no code length is named, so 6 digits are assumed", key);
    }
    return key;
  }

  private SymmetricKey withStep(SymmetricKey key) {
    Long answer = given.assumedStep();
    if (key.timeInterval() != null) {
      noteContradiction(Parameter.STEP, answer != null && !answer.equals(key.timeInterval()));
    } else if (answer != null) {
      usedAnswers.add(Parameter.STEP);
      return key.toBuilder().timeInterval(answer).build();
    } else {
      assume(Parameter.STEP, "no time step is named, so 30 seconds are assumed", key);
    }
    return key;
  }

  private void noteContradiction(Parameter parameter, boolean differs) {
    if (differs) {
      contradictedAnswers.add(parameter);
    }
  }

  private void assume(Parameter parameter, String text, SymmetricKey key) {
    assumed
        .computeIfAbsent(parameter, absent -> new MessageList())
        .add(text, KeyConventions.describe(key));
  }
}
