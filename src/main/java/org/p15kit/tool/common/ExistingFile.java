package org.p15kit.tool.common;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.p15kit.keys.KeyPackages;
import org.p15kit.keys.io.FileHead;
import org.p15kit.keys.model.Credentials;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.Progress;
import org.p15kit.keys.model.SymmetricKey;

/** Decides whether keys would be lost if an output replaced a file that is not empty. */
final class ExistingFile {
  /** The start of a trace: from the command, or from the window with its time and reader first. */
  private static final String TRACE =
      "> \\p{XDigit}{8}|\\d\\d:\\d\\d:\\d\\d\\.\\d{3}  [^\\n]*  [><!] ";

  private static final String REPORT = "\"?device\"?[,;\\t]\"?keys\"?[,;\\t]\"?state\\b";

  /**
   * The starts of p15kit's key files, whose canonical XML differs from other writers' in order and
   * spacing.
   */
  private static final List<String> WRITTEN_BY_P15KIT =
      List.of(
          "<\\?xml version=\"1.0\" encoding=\"UTF-8\"\\?>\\n"
              + "<KeyContainer xmlns=\"urn:ietf:params:xml:ns:keyprov:pskc\"( xmlns:\\w+=\"[^\"]*\")*"
              + " Version=\"1.0\">\\n  <(?!.*(/>|<!--|<Key Id=))",
          "<\\?xml version=\"1.0\" encoding=\"UTF-8\"\\?>\\n"
              + "<SecretContainer xmlns=\"http://www.openauthentication.org/OATH/2006/08/PSKC\""
              + "( xmlns:\\w+=\"[^\"]*\")* version=\"1.1\">\\n  <(?!.*/>)",
          "id,serial,secret,algorithm,algorithm_suite,response_length,counter,time_interval,"
              + "time_offset,time_drift,response_encoding,response_check,");

  /** DER and its PEM form look the same whoever wrote them. */
  private static final String DER = "\\x30[\\x00-\\x7F]?[\\x00-\\x08\\x80-\\xA8]|-----BEGIN ";

  /** A generated key's id is its serial. These match where that holds for a file's first key. */
  private static final List<String> GENERATED =
      List.of(
          "(?>.*?<SerialNo>)([^<]*)</SerialNo>(?>.*?<(?:Key|Secret) [^>]*?Id=\")\\1\"",
          "id,serial,[^\\n]*\\n(\"[^\\n]*?\"|[^,]*),\\1,");

  /** Words that only files of keys have, also those that we cannot read. */
  private static final String NAMES_A_SECRET =
      "(?i)<(\\w+:)?(Secret|Seed)>|otpauth[:-]|BEGIN PGP M";

  /** Binary content, or enough hex, Base32 or Base64 digits for the shortest key. */
  private static final String MAYBE_SECRET = "[\\x00-\\x08]|[\\p{Alnum}+]{16}";

  /** An earlier object may hold any bytes, so there only a ZIP file or a whole seed counts. */
  private static final String LIKELY_SECRET =
      "\\APK\\x03\\x04|(?<![\\w+/])(\\p{XDigit}{32,}+|[A-Z2-7]{26,}+)(?![\\w+/])"
          + "|[:,;\\t][\\p{Alnum}+/]{22,86}+=";

  /** What replacing the file would mean. */
  enum Verdict {
    NOTHING_LOST,
    MAY_LOSE_KEYS,
    /** It is a conversion or a file of fresh keys, and only its keys can tell which. */
    COMPARE_KEYS
  }

  private ExistingFile() {}

  static Verdict assess(Path file, FileHead head, OutputKind output) throws IOException {
    OutputKind earlier = OutputMark.read(file, head);
    if (output == OutputKind.NEW_KEYS) {
      return Verdict.MAY_LOSE_KEYS;
    } else if (earlier == output || head.startsWith(TRACE) || head.startsWith(REPORT)) {
      return Verdict.NOTHING_LOST;
    } else if (earlier == OutputKind.NEW_KEYS || earlier == OutputKind.KEY_COPY) {
      return Verdict.MAY_LOSE_KEYS;
    } else if (output == OutputKind.KEY_COPY
        && WRITTEN_BY_P15KIT.stream().anyMatch(head::startsWith)) {
      boolean mayBeGenerated = GENERATED.stream().anyMatch(head::startsWith);
      return mayBeGenerated ? Verdict.COMPARE_KEYS : Verdict.NOTHING_LOST;
    } else if (output == OutputKind.KEY_COPY
        && (head.startsWith(DER) || ServerFile.of(head) != null)) {
      return Verdict.COMPARE_KEYS;
    }
    boolean suspect = head.contains(output == OutputKind.OBJECT ? LIKELY_SECRET : MAYBE_SECRET);
    return suspect || head.contains(NAMES_A_SECRET) || readsAsKeys(file)
        ? Verdict.MAY_LOSE_KEYS
        : Verdict.NOTHING_LOST;
  }

  private static boolean readsAsKeys(Path file) throws IOException {
    try {
      KeyPackages.stream(file, Credentials.none(), SymmetricKey::wipe, Progress.NONE);
      return true;
    } catch (KeyPackageException e) {
      if (e.reason() != KeyPackageException.Reason.MALFORMED) {
        return true;
      }
    }
    try {
      KeyPackages.readPrivateKey(file, null);
      return true;
    } catch (KeyPackageException e) {
      return e.reason() == KeyPackageException.Reason.NEEDS_PASSWORD;
    }
  }
}
