package org.p15kit.keys.table;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.io.OutputStream;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.attributes.KeyConventions;
import org.p15kit.keys.format.FormatWriter;
import org.p15kit.keys.format.Losses;
import org.p15kit.keys.format.SecretText;
import org.p15kit.keys.model.ChallengeFormat;
import org.p15kit.keys.model.Policy;
import org.p15kit.keys.model.ResponseFormat;
import org.p15kit.keys.model.Secret;
import org.p15kit.keys.model.SymmetricKey;

/** Writes RFC 4180 CSV in UTF-8, with secrets in hex, a row at a time. */
public final class CsvWriter implements FormatWriter {
  private final OutputStream out;
  private final Losses losses;
  private long count;

  public CsvWriter(OutputStream out, Losses losses) throws IOException {
    this.out = out;
    this.losses = losses;
    List<String> headers = Column.WRITTEN.stream().map(Column::header).toList();
    out.write((String.join(",", headers) + "\r\n").getBytes(US_ASCII));
  }

  @Override
  public void write(SymmetricKey key) throws IOException {
    count++;
    StringBuilder row = new StringBuilder(256);
    int secretAt = 0;
    boolean noSecret = true;
    for (Column column : Column.WRITTEN) {
      Object value = value(key, column);
      if (value instanceof Secret secret) {
        secretAt = row.length();
        noSecret = secret.length() == 0;
      } else if (value != null) {
        row.append(value instanceof String text ? cell(text, key, column) : value);
      }
      row.append(',');
    }
    if (noSecret && row.length() == Column.WRITTEN.size()) {
      // Readers skip an empty row, so a key without any attribute is given an id.
      row.insert(0, count);
    }
    row.replace(row.length() - 1, row.length(), "\r\n");
    SecretText.HEX.write(out, row.substring(0, secretAt), key, row.substring(secretAt));
    reportLosses(key);
  }

  private static @Nullable Object value(SymmetricKey key, Column column) {
    ResponseFormat response = key.responseFormat();
    ChallengeFormat challenge = key.challengeFormat();
    return switch (column) {
      case ID -> key.id();
      case SERIAL -> key.device().serial();
      case SECRET -> key.secret();
      case ALGORITHM -> KeyConventions.algorithmUri(key);
      case SUITE -> key.suite();
      case DIGITS -> response == null ? null : response.length();
      case COUNTER -> key.counter();
      case TIME_STEP -> key.timeInterval();
      case TIME -> key.time();
      case DRIFT -> key.timeDrift();
      case RESPONSE_ENCODING -> response == null ? null : response.encoding();
      case RESPONSE_CHECK -> response != null && response.checkDigit() ? "true" : null;
      case CHALLENGE_ENCODING -> challenge == null ? null : challenge.encoding();
      case CHALLENGE_MIN -> challenge == null ? null : challenge.min();
      case CHALLENGE_MAX -> challenge == null ? null : challenge.max();
      case CHALLENGE_CHECK -> challenge != null && challenge.checkDigit() ? "true" : null;
      case ISSUER -> key.issuer();
      case NAME -> key.friendlyName();
      case USER -> key.userId();
      case PROFILE -> key.profileId();
      case REFERENCE -> key.reference();
      case START -> key.policy().start();
      case EXPIRY -> key.policy().expiry();
      case MANUFACTURER -> key.device().manufacturer();
      case MODEL -> key.device().model();
      case ISSUE -> key.device().issueNumber();
      case BINDING -> key.device().binding();
      case DEVICE_START -> key.device().start();
      case DEVICE_EXPIRY -> key.device().expiry();
      case DEVICE_USER -> key.device().userId();
      case MODULE -> key.device().moduleId();
      case TYPE, SECRET_ENCODING -> null;
    };
  }

  private void reportLosses(SymmetricKey key) {
    Policy policy = key.policy();
    losses.addIfSet(key, policy.usages(), "key usage");
    losses.addIfSet(key, policy.numberOfTransactions(), "number of transactions");
    losses.addIfSet(key, policy.pinPolicy(), "PIN policy");
    losses.addIfSet(key, policy.notUnderstood(), "policy rules that forbid using the key");
    losses.addIfSet(key, key.friendlyNameLanguage(), "language of the friendly name");
    losses.addIfSet(key, key.valueMac(), "value MAC");
    losses.addAll(key, key.unknownAttributes());
    losses.addAll(key, key.device().unknownAttributes());
  }

  private String cell(String text, SymmetricKey key, Column column) {
    if (isPlain(text)) {
      return text;
    }
    String escaped = FormulaEscaping.escape(text);
    if (!escaped.equals(text)) {
      losses.add(
          key,
          "the exact "
              + column.displayName()
              + " for other programs: an apostrophe keeps spreadsheets from running it");
    }
    return '"' + escaped.replace("\"", "\"\"") + '"';
  }

  /** Tells whether the text is ASCII that needs neither quotes nor formula escaping. */
  private static boolean isPlain(String text) {
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c < ' ' || c > '~' || c == '"' || c == ',' || c == ';') {
        return false;
      }
    }
    return text.isEmpty() || Character.isLetterOrDigit(text.charAt(0));
  }
}
