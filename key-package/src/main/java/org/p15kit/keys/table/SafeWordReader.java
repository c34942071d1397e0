package org.p15kit.keys.table;

import java.io.BufferedReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.p15kit.keys.crypto.Wiper;
import org.p15kit.keys.format.ReadPass;
import org.p15kit.keys.model.Credentials.SecretEncoding;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.KeyPackageException.Reason;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.text.FileText;

/** Reads SafeWord's export of authenticators, which is a kind of LDIF. */
public final class SafeWordReader {
  private static final Pattern TOKEN_DATA = Pattern.compile("(?im)^\\h*+sccTokenData:");
  private static final int MAX_FIELDS = 1000;

  private final ReadPass reading;
  private final RowParser keys;
  private final Map<String, String> entry = new HashMap<>();
  private long entryLine;

  private SafeWordReader(ReadPass reading) {
    this.reading = reading;
    keys = new RowParser(reading, SecretEncoding.HEX, null);
  }

  /** Tells whether a file that starts with this text is such an export. */
  public static boolean recognises(String preview) {
    return TOKEN_DATA.matcher(preview).find();
  }

  public static void read(ReadPass reading) throws IOException {
    SafeWordReader reader = new SafeWordReader(reading);
    Charset charset = reading.credentials().charset();
    try (Wiper wiper = new Wiper()) {
      var content = new ByteArrayInputStream(wiper.add(reading.source().readAll()));
      BufferedReader in = new BufferedReader(FileText.reader(content, charset));
      StringBuilder unfolded = new StringBuilder();
      long number = 0;
      long start = 0;
      for (String line = in.readLine(); line != null; line = in.readLine()) {
        number++;
        if (!line.startsWith(" ") || line.strip().matches("(?i)(dn|objectclass|scc\\w+):.*")) {
          reader.line(unfolded.toString(), start);
          unfolded.setLength(0);
          start = number;
        }
        unfolded.append(line.strip());
      }
      reader.line(unfolded.toString(), start);
      reader.endEntry();
    }
  }

  private void line(String text, long number) throws IOException {
    int colon = text.indexOf(':');
    if (colon < 0 || text.startsWith("#")) {
      return;
    }
    String name = text.substring(0, colon).strip().toLowerCase(Locale.ROOT);
    String value = text.substring(colon + 1).strip();
    if (!name.equals("dn") && !name.startsWith("scc")) {
      return;
    } else if (name.equals("dn") || entry.containsKey(name)) {
      endEntry();
    }
    entryLine = entry.isEmpty() ? number : entryLine;
    put(name, value);
    if (name.equals("scctokendata")) {
      for (String pair : value.split(";", MAX_FIELDS + 1)) {
        String[] parts = pair.split("=", 2);
        put(parts[0].strip().toLowerCase(Locale.ROOT), parts[parts.length - 1].strip());
      }
    }
  }

  private void put(String name, String value) throws KeyPackageException {
    entry.put(name, value);
    if (entry.size() > MAX_FIELDS) {
      throw reading.error(
          Reason.OVER_LIMIT,
          "line " + entryLine,
          "an entry has more than " + MAX_FIELDS + " fields; ask for a new file");
    }
  }

  private void endEntry() throws IOException {
    RowFields fields = new RowFields(new TableRow(entryLine, List.of()), column -> false, reading);
    if (entry.containsKey("scctokendata")) {
      reading.key(key(fields));
    } else if (!entry.isEmpty()) {
      reading.warn("an entry without sccTokenData is skipped", fields.place());
    }
    entry.clear();
  }

  private SymmetricKey key(RowFields fields) throws KeyPackageException {
    String mode = value("sccmode").toUpperCase(Locale.ROOT);
    if (!mode.equals("E") && !mode.equals("T")) {
      throw fields.error("its sccMode is neither E nor T; ask for a PSKC file");
    } else if (value("scckey").isEmpty()) {
      throw fields.error("it has no sccKey; ask for a new file");
    }
    String name = value("dn").substring(value("dn").indexOf('=') + 1);
    fields.put(Column.SERIAL, entry.getOrDefault("sccauthenticatorid", name));
    fields.put(Column.MODEL, value("scctokentype")).put(Column.SECRET, value("scckey"));
    fields.put(Column.TYPE, mode.equals("E") ? "hotp" : "totp");
    fields.put(Column.DIGITS, value("sccpwlen"));
    fields.put(Column.TIME_STEP, entry.getOrDefault("scctick", mode.equals("E") ? "30" : ""));
    fields.put(Column.COUNTER, value("sccseq")).extra("sccPrTime", value("sccprtime"));
    if (mode.equals("T") && !value("sccprtime").isEmpty()) {
      reading.warn(
          "a server may count this token's time from 2000; our codes count from 1970",
          fields.place());
    }
    if (entry.containsKey("sccsignature")) {
      reading.warn("SafeWord's signatures are not checked, as their format is not public");
    }
    return keys.key(fields);
  }

  private String value(String name) {
    return entry.getOrDefault(name, "");
  }
}
