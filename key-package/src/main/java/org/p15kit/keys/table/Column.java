package org.p15kit.keys.table;

import java.util.EnumSet;
import java.util.List;
import java.util.Locale;

/**
 * The columns of a table. Each has the header that we write, which is python-pskc's where it has
 * one, then its aliases, in lower case and without punctuation. An alias after the bar is vague,
 * and counts only if no cell of the header matches better.
 */
enum Column {
  ID("id", "keyid keyidentifier secretid credentialid identifier"),
  SERIAL(
      "serial",
      "serialnumber serialno serialnum serialnr sn serno deviceserial deviceserialnumber"
          + " tokenserial tokenserialnumber cardserial cardserialnumber seriennummer"
          + " numerodeserie | tokenid deviceid token device card"),
  SECRET(
      "secret",
      "secretkey seed seedvalue seedkey secretvalue secretseed sharedsecret sharedkey otpkey"
          + " otpsecret otpseed tokensecret tokenseed tokenkey totpsecret totpseed totpkey"
          + " hotpsecret hotpseed hotpkey oathsecret oathseed keyvalue keymaterial"
          + " | key geheimnis schlussel"),
  ALGORITHM("algorithm", "algo alg keyalgorithm otpalgorithm algorithmus"),
  SUITE(
      "algorithm_suite",
      "suite ocrasuite hash hashalgorithm hashfunction hashlib hmac hmacalgorithm digest"),
  DIGITS(
      "response_length",
      "digits numberofdigits otplength otplen otpdigits codelength passwordlength | length"),
  COUNTER("counter", "movingfactor eventcounter initialcounter hotpcounter countervalue | count"),
  TIME_STEP("time_interval", "interval timestep step period timeperiod timestepsize"),
  TIME("time_offset", ""),
  DRIFT("time_drift", "drift"),
  RESPONSE_ENCODING("response_encoding", ""),
  RESPONSE_CHECK("response_check", "checkdigit checkdigits"),
  CHALLENGE_ENCODING("challenge_encoding", ""),
  CHALLENGE_MIN("challenge_min_length", ""),
  CHALLENGE_MAX("challenge_max_length", ""),
  CHALLENGE_CHECK("challenge_check", ""),
  ISSUER("issuer", ""),
  NAME("friendly_name", "label keyname displayname | name description"),
  USER("key_userid", "upn userprincipalname user userid username | email account"),
  PROFILE("key_profile", "keyprofileid"),
  REFERENCE("key_reference", ""),
  START("policy__start_date", "policystartdate keystartdate validfrom notbefore | start"),
  EXPIRY(
      "policy__expiry_date",
      "policyexpirydate keyexpirydate expiry expires expiration expirationdate validuntil validto"
          + " notafter | enddate"),
  MANUFACTURER("manufacturer", "vendor maker hersteller"),
  MODEL("model", "devicemodel tokenmodel"),
  ISSUE("issue_no", "issuenumber"),
  BINDING("device_binding", ""),
  DEVICE_START("start_date", "devicestartdate"),
  DEVICE_EXPIRY("expiry_date", "deviceexpirydate"),
  DEVICE_USER("device_userid", ""),
  MODULE("crypto_module", ""),
  /** Only read: the algorithm, in tables whose "algorithm" may be the hash. */
  TYPE("type", "tokentype otptype keytype oathtype typ | mode"),
  /** Only read: the encoding of this row's secret. */
  SECRET_ENCODING("secret_encoding", "seedencoding secretformat seedformat");

  /** The columns that we write, in order. */
  static final List<Column> WRITTEN = List.copyOf(EnumSet.range(ID, MODULE));

  static final List<Column> DATES = List.of(START, EXPIRY, DEVICE_START, DEVICE_EXPIRY);

  static final int VAGUE_MATCH = 1;
  static final int SURE_MATCH = 2;

  private final String header;
  private final String names;

  Column(String header, String aliases) {
    this.header = header;
    names = " " + header.replace("_", "") + " " + aliases + " |";
  }

  String header() {
    return header;
  }

  /** Scores a header cell, reduced to lower-case letters and digits. 0 is no match. */
  int matchScore(String letters) {
    int at = letters.isEmpty() ? -1 : names.indexOf(" " + letters + " ");
    return at < 0 ? 0 : at < names.indexOf('|') ? SURE_MATCH : VAGUE_MATCH;
  }

  String displayName() {
    return name().toLowerCase(Locale.ROOT).replace('_', ' ');
  }
}
