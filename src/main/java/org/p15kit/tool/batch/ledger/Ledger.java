package org.p15kit.tool.batch.ledger;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.time.temporal.ChronoUnit.SECONDS;

import java.io.IOException;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.commons.io.function.IOSupplier;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.crypto.Primitives;
import org.p15kit.keys.crypto.Randoms;

/**
 * The database of reservations, shared by any number of stations. All reading and writing happens
 * within {@link #exclusively}, so each station decides on up-to-date records. Thread-safe.
 */
public final class Ledger implements AutoCloseable {
  private static final int ID_BYTES = 4;
  private static final int SALT_BYTES = 16;
  private static final int ROWS_PER_PAGE = 1000;

  private final SqlConnection sql;
  private final PostgresSchema schema;
  private final String salt;

  /** Null in a preview. */
  private final @Nullable String station;

  /** Call it in a transaction. */
  private Ledger(SqlConnection sql, @Nullable String station) throws LedgerException {
    this.sql = sql;
    this.station = station;
    schema = PostgresSchema.find(sql);
    schema.enter(sql);
    LedgerTables.prepare(sql, Randoms.hex(SALT_BYTES).toLowerCase(Locale.ROOT));
    salt = LedgerTables.salt(sql);
  }

  /** Opens, upgrades or creates a ledger. Changes are recorded under the station's name. */
  public static Ledger open(Database database, String station) throws IOException {
    return connect(database, station);
  }

  /** Opens a ledger as {@link #open} would, but rolls back every change and creates no file. */
  public static Ledger preview(Database database) throws IOException {
    return connect(database.withoutCreating(), null);
  }

  private static Ledger connect(Database database, @Nullable String station) throws IOException {
    SqlConnection sql = new SqlConnection(database, station != null);
    try {
      return sql.exclusively(() -> new Ledger(sql, station));
    } catch (IOException e) {
      sql.close();
      throw e;
    }
  }

  /** Returns the random text that makes this ledger's fingerprints unlike any other's. */
  public String salt() {
    return salt;
  }

  /** Returns its id. It is derived from the salt, so copying and upgrading keep it. */
  public String id() {
    byte[] digest = Primitives.sha256().digest(salt.getBytes(UTF_8));
    return HexFormat.of().withUpperCase().formatHex(digest, 0, ID_BYTES);
  }

  /** Returns what the operator should know of other ledgers in its database. */
  public List<String> warnings() {
    return schema.warnings();
  }

  /** Returns its name, without user or password. */
  @Override
  public String toString() {
    return sql.database.toString();
  }

  /** Runs one transaction. Its changes are on the disk when it returns. */
  public synchronized <T> T exclusively(IOSupplier<T> work) throws IOException {
    return sql.exclusively(
        () -> {
          schema.enter(sql);
          if (station == null) {
            LedgerTables.prepare(sql, salt);
          }
          if (!LedgerTables.salt(sql).equals(salt)) {
            throw new LedgerException(
                "The ledger %s was replaced by another. Put it back.".formatted(this));
          }
          return work.get();
        });
  }

  /** Returns the fingerprints that were recorded under version 1. */
  public Set<String> fingerprintsOfVersion1() throws LedgerException {
    return strings(
        "SELECT fingerprint FROM p15_key, p15_ledger WHERE reservation <= last_of_version_1");
  }

  /** Returns the device fingerprints that were recorded under version 1. */
  public Set<String> deviceFingerprintsOfVersion1() throws LedgerException {
    return strings("SELECT tag FROM p15_reservation, p15_ledger WHERE id <= last_of_version_1");
  }

  /** Returns the ids of all PIN letters that it has recorded. */
  public Set<String> letters() throws LedgerException {
    return strings("SELECT letter FROM p15_reservation WHERE letter IS NOT NULL");
  }

  /** Returns a number that grows with every change. */
  public long revision() throws LedgerException {
    return sql.query("SELECT MAX(revision) FROM p15_reservation", row -> row.getLong(1)).get(0);
  }

  /** Passes on the reservations that changed after a revision, the latest last. */
  public void forEachChangeSince(long revision, Consumer<Reservation> visitor)
      throws LedgerException {
    String page =
        "SELECT revision FROM p15_reservation WHERE revision > ? ORDER BY revision LIMIT ";
    long after = revision;
    while (true) {
      List<Long> revisions = sql.query(page + ROWS_PER_PAGE, row -> row.getLong(1), after);
      if (revisions.isEmpty()) {
        return;
      }
      long last = revisions.get(revisions.size() - 1);
      select("revision > ? AND revision <= ?", after, last).forEach(visitor);
      after = last;
    }
  }

  /** Returns the reservations of the card with this mark, void ones included. */
  public List<Reservation> withMark(String mark) throws LedgerException {
    return select("card_mark = ?", mark);
  }

  /** Returns the reservations of cards with this serial, void ones included. */
  public List<Reservation> withSerial(String serial) throws LedgerException {
    return select("card_serial = ?", serial);
  }

  /** Returns a reservation of the one issued card with this chip id, unless there are several. */
  public @Nullable Reservation onlyIssuedWithChip(String chip) throws LedgerException {
    List<String> serials =
        sql.strings(
            "SELECT DISTINCT card_serial FROM p15_reservation"
                + " WHERE card_chip = ? AND stage = 'ISSUED' AND erased = 0 LIMIT 2",
            chip);
    return serials.size() != 1
        ? null
        : withSerial(serials.get(0)).stream()
            .filter(known -> known.stage() == Stage.ISSUED && chip.equals(known.card().chip()))
            .findFirst()
            .orElse(null);
  }

  /** Returns the reservations whose cards, with this chip id, left a reader without a serial. */
  public List<Reservation> leftBlank(String chip) throws LedgerException {
    return select("card_chip = ? AND left_blank = 1 AND stage = 'RESERVED'", chip);
  }

  /** Returns the reservation of this chip, unless several have one: then the id is not unique. */
  public @Nullable Reservation onlyWithChip(String chip) throws LedgerException {
    List<Long> ids =
        sql.query(
            "SELECT id FROM p15_reservation WHERE card_chip = ? AND stage <> 'VOID' LIMIT 2",
            row -> row.getLong(1),
            chip);
    return ids.size() == 1 ? get(ids.get(0)) : null;
  }

  /** Reserves keys for a card. It fails if another reservation holds one of them. */
  public Reservation reserve(
      String device,
      String deviceFingerprint,
      Map<String, String> keys,
      CardId card,
      @Nullable PinLetter letter)
      throws LedgerException {
    long id = revision() + 1;
    sql.execute(
        "INSERT INTO p15_reservation VALUES (?, ?, 'RESERVED', ?, ?, ?, ?, NULL, ?, ?, ?, ?, 0, 0)",
        id,
        id,
        device,
        deviceFingerprint,
        card.serial(),
        card.chip(),
        letter == null ? null : letter.id(),
        letter != null && letter.holdsPin() ? 1 : 0,
        Objects.toString(station, ""),
        now());
    for (Map.Entry<String, String> key : keys.entrySet()) {
      sql.execute(
          "INSERT INTO p15_key VALUES (?, ?, ?, 1, NULL)", id, key.getKey(), key.getValue());
    }
    return get(id);
  }

  /** Records another PIN letter for a card that is initialised anew. */
  public Reservation setLetter(long id, PinLetter letter) throws LedgerException {
    sql.execute(
        "UPDATE p15_reservation SET letter = ?, letter_holds_pin = ? WHERE id = ?",
        letter.id(),
        letter.holdsPin() ? 1 : 0,
        id);
    return setStage(id, Stage.RESERVED);
  }

  /** Records that a reservation's card left its reader without a serial, or has come back. */
  public Reservation setLeftBlank(long id, boolean value) throws LedgerException {
    sql.execute("UPDATE p15_reservation SET left_blank = ? WHERE id = ?", value ? 1 : 0, id);
    return get(id);
  }

  /** Records that a card may hold the keys: the one with this mark, if it has one. */
  public Reservation startWriting(long id, CardId card) throws LedgerException {
    sql.execute(
        "UPDATE p15_reservation SET card_chip = ?, card_mark = ? WHERE id = ?",
        card.chip(),
        card.mark(),
        id);
    return setStage(id, Stage.WRITING);
  }

  /** Records that the keys were read back, with their counters by key id. */
  public Reservation issue(long id, Map<String, Long> counters) throws LedgerException {
    for (Map.Entry<String, Long> counter : counters.entrySet()) {
      sql.execute(
          "UPDATE p15_key SET counter = ? WHERE reservation = ? AND key_id = ?",
          counter.getValue(),
          id,
          counter.getKey());
    }
    return setStage(id, Stage.ISSUED);
  }

  /** Records that issued keys are no longer on their card. No other card may have them. */
  public Reservation erase(long id) throws LedgerException {
    return setStage(id, Stage.ERASED);
  }

  /** Frees a reservation's keys, and keeps the record. */
  public Reservation makeVoid(long id) throws LedgerException {
    sql.execute("UPDATE p15_key SET held = 0 WHERE reservation = ?", id);
    return setStage(id, Stage.VOID);
  }

  public Reservation get(long id) throws LedgerException {
    List<Reservation> found = select("id = ?", id);
    if (found.isEmpty()) {
      throw new LedgerException(
          "The ledger %s has lost reservation %d. Put its latest copy back.".formatted(this, id));
    }
    return found.get(0);
  }

  @Override
  public synchronized void close() {
    sql.close();
  }

  private Reservation setStage(long id, Stage stage) throws LedgerException {
    sql.execute(
        "UPDATE p15_reservation SET stage = ?, erased = ?, revision = ?, station = ?, changed = ?"
            + " WHERE id = ?",
        (stage == Stage.ERASED ? Stage.ISSUED : stage).name(),
        stage == Stage.ERASED ? 1 : 0,
        revision() + 1,
        Objects.toString(station, ""),
        now(),
        id);
    return get(id);
  }

  private Set<String> strings(String query) throws LedgerException {
    return new HashSet<>(sql.strings(query));
  }

  private List<Reservation> select(String condition, Object... values) throws LedgerException {
    Map<Long, Map<String, String>> keys = new HashMap<>();
    Map<Long, Map<String, Long>> counters = new HashMap<>();
    sql.query(
        "SELECT id, fingerprint, key_id, counter FROM p15_reservation"
            + " JOIN p15_key ON reservation = id WHERE "
            + condition,
        row -> {
          keys.computeIfAbsent(row.getLong(1), id -> new HashMap<>())
              .put(row.getString(2), row.getString(3));
          if (row.getObject(4) != null) {
            counters
                .computeIfAbsent(row.getLong(1), id -> new HashMap<>())
                .put(row.getString(3), row.getLong(4));
          }
          return true;
        },
        values);
    return sql.query(
        "SELECT * FROM p15_reservation WHERE " + condition + " ORDER BY revision",
        row -> read(row, keys, counters),
        values);
  }

  private static Reservation read(
      ResultSet row, Map<Long, Map<String, String>> keys, Map<Long, Map<String, Long>> counters)
      throws SQLException {
    String letter = row.getString("letter");
    try {
      return new Reservation(
          row.getLong("id"),
          row.getString("device"),
          row.getString("tag"),
          keys.getOrDefault(row.getLong("id"), Map.of()),
          counters.getOrDefault(row.getLong("id"), Map.of()),
          new CardId(
              row.getString("card_serial"), row.getString("card_chip"), row.getString("card_mark")),
          letter == null ? null : new PinLetter(letter, row.getInt("letter_holds_pin") == 1),
          row.getInt("erased") == 1 ? Stage.ERASED : Stage.valueOf(row.getString("stage")),
          row.getString("station"),
          Instant.parse(row.getString("changed")));
    } catch (DateTimeParseException | IllegalArgumentException e) {
      throw new SQLException("reservation " + row.getLong("id") + " is damaged", e);
    }
  }

  private static String now() {
    return Instant.now().truncatedTo(SECONDS).toString();
  }
}
