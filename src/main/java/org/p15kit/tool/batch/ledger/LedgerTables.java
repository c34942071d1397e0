package org.p15kit.tool.batch.ledger;

import java.util.List;

/** The ledger's tables, which are the same in both databases. */
final class LedgerTables {
  private static final int VERSION = 2;

  /** Version 1. A new ledger starts as this and is upgraded, so that all ledgers are alike. */
  private static final List<String> TABLES =
      List.of(
          "CREATE TABLE p15_ledger (version INTEGER NOT NULL, salt TEXT NOT NULL)",
          """
          CREATE TABLE p15_reservation (
            id BIGINT PRIMARY KEY,
            revision BIGINT NOT NULL UNIQUE,
            stage TEXT NOT NULL CHECK (stage IN ('RESERVED', 'WRITING', 'ISSUED', 'VOID')),
            device TEXT NOT NULL,
            tag TEXT NOT NULL,
            card_serial TEXT NOT NULL,
            card_chip TEXT,
            card_mark TEXT,
            letter TEXT,
            letter_holds_pin INTEGER NOT NULL,
            station TEXT NOT NULL,
            changed TEXT NOT NULL)\
          """,
          """
          CREATE TABLE p15_key (
            reservation BIGINT NOT NULL REFERENCES p15_reservation (id),
            fingerprint TEXT NOT NULL,
            key_id TEXT NOT NULL,
            held INTEGER NOT NULL,
            PRIMARY KEY (reservation, fingerprint))\
          """,
          // The database itself lets only one reservation hold a key.
          "CREATE UNIQUE INDEX p15_key_once ON p15_key (fingerprint) WHERE held = 1",
          "CREATE INDEX p15_by_serial ON p15_reservation (card_serial)",
          "CREATE INDEX p15_by_chip ON p15_reservation (card_chip)",
          "CREATE INDEX p15_by_mark ON p15_reservation (card_mark)");

  /** Only columns are added, so the rights that other roles have on the tables still suffice. */
  private static final List<String> TO_VERSION_2 =
      List.of(
          "ALTER TABLE p15_ledger ADD COLUMN last_of_version_1 BIGINT NOT NULL DEFAULT 0",
          "ALTER TABLE p15_reservation ADD COLUMN erased INTEGER NOT NULL DEFAULT 0",
          "ALTER TABLE p15_reservation ADD COLUMN left_blank INTEGER NOT NULL DEFAULT 0",
          "ALTER TABLE p15_key ADD COLUMN counter BIGINT",
          "UPDATE p15_ledger SET version = 2,"
              + " last_of_version_1 = (SELECT COALESCE(MAX(id), 0) FROM p15_reservation)");

  private LedgerTables() {}

  /** Creates the tables with this salt if they are missing, and upgrades those of version 1. */
  static void prepare(SqlConnection sql, String salt) throws LedgerException {
    if (isMissing(sql)) {
      sql.executeAll(TABLES);
      sql.execute("INSERT INTO p15_ledger VALUES (1, ?)", salt);
    }
    if (!sql.strings("SELECT 1 FROM p15_ledger WHERE version = 1").isEmpty()) {
      requireOwner(sql);
      sql.executeAll(TO_VERSION_2);
    }
  }

  private static void requireOwner(SqlConnection sql) throws LedgerException {
    if (sql.database.file().isEmpty()) {
      List<String> owner =
          sql.strings(
              "SELECT pg_get_userbyid(relowner) FROM pg_class"
                  + " WHERE oid = 'p15_ledger'::regclass AND NOT pg_has_role(relowner, 'USAGE')");
      if (!owner.isEmpty()) {
        throw new LedgerException(
            ("The ledger %s has version 1, and only its owner can upgrade it. Start a batch once"
                    + " as role %s; it needs no card.")
                .formatted(sql.database, owner.get(0)));
      }
    }
  }

  private static boolean isMissing(SqlConnection sql) throws LedgerException {
    return sql.strings(sql.database.findSchema()).isEmpty();
  }

  /** Returns the ledger's salt, and refuses a version that this release does not know. */
  static String salt(SqlConnection sql) throws LedgerException {
    if (isMissing(sql)) {
      throw new LedgerException(
          "The ledger %s was emptied or removed. Put its latest copy back."
              .formatted(sql.database));
    }
    List<Integer> versions = sql.query("SELECT version FROM p15_ledger", row -> row.getInt(1));
    if (versions.size() != 1 || versions.get(0) < 1) {
      throw new LedgerException(
          "The ledger %s is damaged: it states no version. Restore it from a backup."
              .formatted(sql.database));
    }
    if (versions.get(0) > VERSION) {
      throw new LedgerException(
          "The ledger %s has version %d, and this p15kit knows only %d. Use a newer release."
              .formatted(sql.database, versions.get(0), VERSION));
    }
    return sql.strings("SELECT salt FROM p15_ledger").get(0);
  }
}
