package org.p15kit.keys.model;

import org.jspecify.annotations.Nullable;

/**
 * The validation servers, and other importers of keys, that a file can be written for. Later
 * releases may add more.
 */
public enum ValidationServer {
  /** privacyIDEA, which imports PSKC. */
  PRIVACYIDEA("privacyidea", "privacyIDEA", "pskc"),
  /** LinOTP, which imports PSKC. */
  LINOTP("linotp", "LinOTP", "pskc"),
  /** FreeIPA, whose {@code ipa-otptoken-import} takes PSKC. */
  FREEIPA("freeipa", "FreeIPA", "pskc"),
  /** Keycloak, which takes users with their credentials as a realm's partial import. */
  KEYCLOAK("keycloak", "Keycloak", "json"),
  /** Microsoft Entra ID, which imports a table of TOTP tokens. */
  ENTRA("entra", "Entra ID", "csv"),
  /** The PAM module of OATH Toolkit, which reads a users file. */
  PAM_OATH("pam-oath", "pam_oath", "oath"),
  /** YubiKey Manager 5.9 or later, which loads PSKC onto a YubiKey. */
  YKMAN("ykman", "ykman", "pskc");

  private static final String UPLOAD_ONCE =
      " Upload each key only once: a second upload resets its counter.";

  private final String text;
  private final String displayName;
  private final String extension;

  ValidationServer(String text, String displayName, String extension) {
    this.text = text;
    this.displayName = displayName;
    this.extension = extension;
  }

  /** Returns the server of that name in any letter case, or null if there is none. */
  public static @Nullable ValidationServer fromText(String text) {
    return EnumNames.find(values(), ValidationServer::text, text);
  }

  /** Returns the short lower-case name, such as {@code pam-oath}. */
  public String text() {
    return text;
  }

  /** Returns the name as its makers write it. */
  public String displayName() {
    return displayName;
  }

  /** Returns the usual extension of its file, without the dot. */
  public String extension() {
    return extension;
  }

  /** Tells whether its file can be encrypted. If not, it needs {@link Protection#plain()}. */
  public boolean canEncrypt() {
    return extension.equals(KeyFormat.PSKC.text());
  }

  /**
   * Tells whether the key is left out of this server's file, because it is neither HOTP nor TOTP.
   * Such keys often share a file with a token's own, and would fail the upload.
   */
  public boolean leavesOut(SymmetricKey key) {
    return !key.algorithm().isHotpOrTotp();
  }

  /** Returns a sentence or two on how to hand the file to the server. */
  public String uploadInstructions() {
    return switch (this) {
      case PRIVACYIDEA ->
          "In privacyIDEA, choose Tokens, Import Tokens, and the file type pskc." + UPLOAD_ONCE;
      case LINOTP -> "In LinOTP, choose Import Token File, then OATH compliant PSKC." + UPLOAD_ONCE;
      case FREEIPA ->
          "Run ipa-otptoken-import -k KEYFILE FILE failed.xml. KEYFILE holds the password with no"
              + " line end, or the transport key in binary; a plain file needs no -k.";
      case KEYCLOAK ->
          "In Keycloak, choose Realm settings, Action, Partial import. It creates the users;"
              + " overwriting one who exists deletes that user's password and roles.";
      case ENTRA ->
          "In the Entra admin center, upload it under Multifactor authentication, OATH tokens."
              + " Then activate each token with a current code.";
      case PAM_OATH ->
          "Append its lines to the file that pam_oath's usersfile option names, which only root"
              + " may read.";
      case YKMAN -> "Run ykman oath accounts import FILE, with ykman 5.9 or later.";
    };
  }
}
