package org.p15kit.tool.batch.ledger;

import java.io.IOException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.io.function.IOSupplier;
import org.jspecify.annotations.Nullable;

/** One database connection, reopened after a failure. Not thread-safe. */
final class SqlConnection implements AutoCloseable {
  /** After a failure that took this long, calls fail at once for as long again. */
  private static final long SLOW_NANOS = Duration.ofSeconds(3).toNanos();

  final Database database;
  private final boolean commits;
  private @Nullable Connection connection;
  private @Nullable LedgerException slowFailure;
  private long failedAt;

  interface Row<T> {
    T read(ResultSet row) throws SQLException;
  }

  SqlConnection(Database database, boolean commits) {
    this.database = database;
    this.commits = commits;
  }

  /** Runs work in a transaction that locks out all other stations, and commits if it succeeds. */
  <T> T exclusively(IOSupplier<T> work) throws IOException {
    long start = System.nanoTime();
    // Otherwise each queued card would wait in turn for a server that does not answer.
    if (slowFailure != null && start - failedAt < SLOW_NANOS) {
      throw slowFailure;
    }
    try {
      begin(start + Database.LOCK_TIMEOUT.toNanos());
      return runAndEnd(work);
    } catch (LedgerException e) {
      failedAt = System.nanoTime();
      slowFailure = failedAt - start > SLOW_NANOS ? e : null;
      throw e;
    }
  }

  void execute(String statement, @Nullable Object... values) throws LedgerException {
    query(statement, row -> row, values);
  }

  /** Returns the first column of each row. */
  List<String> strings(String statement, @Nullable Object... values) throws LedgerException {
    return query(statement, row -> row.getString(1), values);
  }

  <T> List<T> query(String statement, Row<T> reader, @Nullable Object... values)
      throws LedgerException {
    if (connection == null) {
      throw new IllegalStateException("The ledger is used outside a transaction");
    }
    try (PreparedStatement prepared = connection.prepareStatement(statement)) {
      for (int i = 0; i < values.length; i++) {
        // PostgreSQL cannot store a NUL.
        prepared.setObject(i + 1, values[i] instanceof String s ? s.replace('\0', '?') : values[i]);
      }
      List<T> found = new ArrayList<>();
      if (prepared.execute()) {
        try (ResultSet rows = prepared.getResultSet()) {
          while (rows.next()) {
            found.add(reader.read(rows));
          }
        }
      }
      return found;
    } catch (SQLException e) {
      throw database.failure(e);
    }
  }

  @Override
  public void close() {
    try {
      if (connection != null) {
        connection.close();
      }
    } catch (SQLException e) {
      // Whatever was not committed is undone by the database.
    }
    connection = null;
  }

  private <T> T runAndEnd(IOSupplier<T> work) throws IOException {
    boolean ended = false;
    try {
      T result = work.get();
      execute(commits ? "COMMIT" : "ROLLBACK");
      ended = true;
      return result;
    } finally {
      if (!ended) {
        rollBack();
      }
    }
  }

  private void begin(long deadline) throws LedgerException {
    while (true) {
      // The server may have restarted while the station waited for a card.
      boolean mayBeStale = connection != null;
      try {
        if (connection == null) {
          connection = database.connect();
          executeAll(database.settings());
        }
        executeAll(database.begin());
        return;
      } catch (SQLException e) {
        throw database.failure(e);
      } catch (LedgerException e) {
        close();
        if (e.isLocked() ? System.nanoTime() - deadline >= 0 : !mayBeStale) {
          throw e;
        }
      }
    }
  }

  void executeAll(List<String> statements) throws LedgerException {
    for (String statement : statements) {
      execute(statement);
    }
  }

  private void rollBack() {
    try {
      execute("ROLLBACK");
    } catch (LedgerException broken) {
      close();
    }
  }
}
