package org.p15kit.tool.batch.ledger;

import static java.util.stream.Collectors.joining;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The PostgreSQL schema that holds a ledger. Roles often have a schema each, and each would start a
 * ledger of its own there, so the whole database is searched.
 *
 * @param schema its quoted name; null in SQLite
 * @param warnings what the operator should know of other ledgers in the database
 */
record PostgresSchema(@Nullable String schema, List<String> warnings) {
  /** Every role can read the catalogue, also where it has no right to the tables. */
  private static final String LEDGERS =
      """
      SELECT quote_ident(nspname), quote_ident(pg_get_userbyid(relowner)), pg_table_is_visible(c.oid),
        has_schema_privilege(n.oid, 'USAGE') AND has_table_privilege(c.oid, 'SELECT')
      FROM pg_catalog.pg_class c JOIN pg_catalog.pg_namespace n ON n.oid = relnamespace
      WHERE relname = 'p15_ledger' AND relkind = 'r' AND relpersistence <> 't' ORDER BY 1\
      """;

  private record ExistingLedger(
      String schema, String owner, boolean isOnPath, boolean isReadable) {}

  /** Finds the database's ledger, or else where to create it. */
  static PostgresSchema find(SqlConnection sql) throws LedgerException {
    if (sql.database.file().isPresent()) {
      return new PostgresSchema(null, List.of());
    }
    List<ExistingLedger> all =
        sql.query(
            LEDGERS,
            row ->
                new ExistingLedger(
                    row.getString(1), row.getString(2), row.getBoolean(3), row.getBoolean(4)));
    List<ExistingLedger> candidates =
        sql.database.namesSchema() ? all.stream().filter(ExistingLedger::isOnPath).toList() : all;
    if (candidates.size() > 1) {
      throw new LedgerException(
          ("The database %s holds separate ledgers, in the schemas %s. None knows of another's"
                  + " cards. Choose one for all stations, by adding currentSchema=NAME to the URL.")
              .formatted(sql.database, names(all)));
    }
    if (!candidates.isEmpty() && !candidates.get(0).isReadable()) {
      throw notShared(candidates.get(0), sql);
    }
    String schema = candidates.isEmpty() ? ownSchema(sql) : candidates.get(0).schema();
    List<ExistingLedger> others =
        all.stream().filter(found -> !candidates.contains(found)).toList();
    String warning =
        "The ledger in schema %s is not shared with the other in this database (schema %s). Keys"
            + " that were issued there can be issued again here.";
    return new PostgresSchema(
        schema, others.isEmpty() ? List.of() : List.of(warning.formatted(schema, names(others))));
  }

  /** Resolves table names in this ledger's schema until the transaction ends. */
  void enter(SqlConnection sql) throws LedgerException {
    if (schema != null) {
      sql.execute("SELECT set_config('search_path', ?, true)", schema);
    }
  }

  private static String ownSchema(SqlConnection sql) throws LedgerException {
    List<String> own =
        sql.strings(
            "SELECT quote_ident(current_schema()) WHERE has_schema_privilege(current_schema(), 'CREATE')");
    if (own.isEmpty()) {
      throw new LedgerException(
          ("The role has no schema in which it may create the ledger %s. Have the database's owner"
                  + " run: CREATE SCHEMA AUTHORIZATION %s;")
              .formatted(sql.database, role(sql)));
    }
    return own.get(0);
  }

  private static LedgerException notShared(ExistingLedger ledger, SqlConnection sql)
      throws LedgerException {
    return new LedgerException(
        ("The database %1$s has a ledger in schema %2$s, which role %3$s may not use. To share it,"
                + " have role %4$s run: GRANT USAGE ON SCHEMA %2$s TO %3$s; GRANT SELECT, INSERT,"
                + " UPDATE ON %2$s.p15_ledger, %2$s.p15_reservation, %2$s.p15_key TO %3$s;")
            .formatted(sql.database, ledger.schema(), role(sql), ledger.owner()));
  }

  private static String role(SqlConnection sql) throws LedgerException {
    return sql.strings("SELECT quote_ident(current_user)").get(0);
  }

  private static String names(List<ExistingLedger> ledgers) {
    return ledgers.stream().map(ExistingLedger::schema).collect(joining(", "));
  }
}
