package org.p15kit.tool.batch.ledger;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.SocketTimeoutException;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Where a ledger is kept, and all that differs between SQLite and PostgreSQL. */
public final class Database {
  private static final String SQLITE = "jdbc:sqlite:";
  private static final Pattern ANY_URL = Pattern.compile("(?i)jdbc:|[a-z][a-z0-9+]+://");

  /** Strict, so that a password can occur only in the parameters, which messages never show. */
  private static final Pattern POSTGRESQL =
      Pattern.compile(
          "(jdbc:postgresql:(?://(?:(?:[\\w.-]+|\\[[\\p{XDigit}:]+])(?::\\d{1,5})?,?)*+/)?[\\w.%$-]*)"
              + "(?:\\?(.*))?");

  /** How long a station waits for another to unlock the ledger. */
  static final Duration LOCK_TIMEOUT = Duration.ofSeconds(20);

  private static final int SQLITE_BUSY = 5;
  private static final String LOCK_NOT_AVAILABLE = "55P03";

  private final String name;
  private final String url;
  private final Properties properties;
  private final @Nullable Path file;

  private Database(String name, String url, Properties properties, @Nullable Path file) {
    this.name = name;
    this.url = url;
    this.properties = properties;
    this.file = file;
  }

  /** Takes the path of an SQLite file, or a JDBC URL of PostgreSQL. It does not connect. */
  public static Database at(String location) throws LedgerException {
    Matcher postgresql = POSTGRESQL.matcher(location.strip());
    if (postgresql.matches()) {
      String url = postgresql.group(1);
      return new Database(url, url, parameters(postgresql.group(2)), null);
    }
    String path = location.startsWith(SQLITE) ? location.substring(SQLITE.length()) : location;
    if (path.isBlank() || ANY_URL.matcher(path.strip()).lookingAt()) {
      throw malformed();
    }
    try {
      Path file = Path.of(path).toAbsolutePath();
      return new Database(path, SQLITE + file.toUri().toASCIIString(), new Properties(), file);
    } catch (InvalidPathException e) {
      throw malformed();
    }
  }

  /** Returns the file of an SQLite ledger. */
  public Optional<Path> file() {
    return Optional.ofNullable(file);
  }

  public boolean isMissing() {
    return file != null && !Files.exists(file);
  }

  /** Returns this database, or one in memory in place of a file that is not there. */
  Database withoutCreating() {
    return isMissing() ? new Database(name, SQLITE + ":memory:", properties, file) : this;
  }

  /** Returns its name, without user or password. */
  @Override
  public String toString() {
    return name;
  }

  Connection connect() throws SQLException {
    return DriverManager.getConnection(url, properties);
  }

  /** Tells whether the URL itself chooses a PostgreSQL schema. */
  boolean namesSchema() {
    return properties.containsKey("currentSchema");
  }

  /**
   * The settings of a connection. A commit must survive a power cut, which on macOS needs
   * fullfsync. PostgreSQL drops a stalled station before the others time out, and reports a lock
   * before the socket timeout.
   */
  List<String> settings() {
    return file != null
        ? List.of(
            "PRAGMA busy_timeout = " + LOCK_TIMEOUT.toMillis(),
            "PRAGMA synchronous = EXTRA",
            "PRAGMA fullfsync = ON")
        : List.of(
            "SET synchronous_commit = on",
            "SET lock_timeout = '4s'",
            "SET idle_in_transaction_session_timeout = '18s'");
  }

  /**
   * Starts a transaction that keeps all other stations out, and sees all that they did. A standby,
   * whose locks and records are its own, refuses READ WRITE even behind a pooler.
   */
  List<String> begin() {
    return file != null
        ? List.of("BEGIN IMMEDIATE")
        : List.of(
            "BEGIN ISOLATION LEVEL READ COMMITTED READ WRITE",
            "SELECT pg_advisory_xact_lock(1882273131)");
  }

  /** A query that gives a row if the ledger's tables are there. */
  String findSchema() {
    return file != null
        ? "SELECT 1 FROM sqlite_master WHERE name = 'p15_ledger'"
        : "SELECT 1 WHERE to_regclass('p15_ledger') IS NOT NULL";
  }

  LedgerException failure(SQLException cause) {
    if (file != null
        ? cause.getErrorCode() == SQLITE_BUSY
        : LOCK_NOT_AVAILABLE.equals(cause.getSQLState())) {
      String text =
          "The ledger %s cannot be used, as another program keeps it locked. End that one.";
      return new LedgerException(text.formatted(name), true);
    }
    String text =
        cause.getCause() instanceof SocketTimeoutException
            ? "the server does not answer"
            : Objects.toString(cause.getMessage(), "no reason given");
    for (String key : List.of("password", "sslpassword")) {
      String secret = properties.getProperty(key, "");
      text = secret.isEmpty() ? text : text.replace(secret, "***");
    }
    return new LedgerException(
        "The ledger %s cannot be used (%s). Check %s."
            .formatted(
                name,
                text.lines().findFirst().orElse(""),
                file != null
                    ? "the file and its folder"
                    : "the user and the password, and that the server runs and is no standby"));
  }

  private static Properties parameters(@Nullable String query) throws LedgerException {
    Properties found = new Properties();
    found.setProperty("ApplicationName", "p15kit");
    // A server that does not answer costs one statement and one new connection: 21 seconds in all.
    // The login timeout allows skipping one such host of several.
    found.setProperty("socketTimeout", "8");
    found.setProperty("loginTimeout", "13");
    found.setProperty("connectTimeout", "5");
    found.setProperty("sslResponseTimeout", "2000");
    for (String parameter : Objects.toString(query, "").split("&", -1)) {
      String[] pair = parameter.split("=", 2);
      if (pair.length == 2 && !pair[1].matches("(?i).*password=.*")) {
        try {
          found.setProperty(pair[0], URLDecoder.decode(pair[1], UTF_8));
        } catch (IllegalArgumentException e) {
          throw malformed();
        }
      } else if (pair.length == 1) {
        found.setProperty(parameter, "");
      } else {
        // A mistyped separator would make the password part of a name that the server quotes.
        throw malformed();
      }
    }
    found.setProperty("targetServerType", "primary");
    return found;
  }

  private static LedgerException malformed() {
    return new LedgerException(
        "The ledger is neither a file nor a URL of the form"
            + " jdbc:postgresql://HOST:PORT/DATABASE?user=NAME&password=TEXT, with its values"
            + " percent-encoded.");
  }
}
