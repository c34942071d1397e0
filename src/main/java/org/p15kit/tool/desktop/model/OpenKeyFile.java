package org.p15kit.tool.desktop.model;

import static org.p15kit.tool.desktop.model.DisplayText.first;

import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.Progress;
import org.p15kit.keys.model.ReadReport;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.otp.Hash;
import org.p15kit.keys.spool.KeySpool;
import org.p15kit.pkcs15.selection.DeviceIndex;

/**
 * The open key file. Making one and searching it read every key, which is too slow for the event
 * thread; it may read single keys.
 */
public final class OpenKeyFile {
  private static final int KEYS_PER_UPDATE = 10_000;

  private final @Nullable Path path;
  private final KeySpool spool;
  private final @Nullable ReadReport report;
  private final DeviceIndex devices;
  private final Set<KeyColumn> unusedColumns = EnumSet.allOf(KeyColumn.class);
  private final Set<Hash> hashes = EnumSet.noneOf(Hash.class);
  private final IssuedDevices real = new IssuedDevices();
  private final IssuedDevices simulated = new IssuedDevices();

  /** Takes over the spool. Sample keys have no path and no report. */
  public OpenKeyFile(
      @Nullable Path path, KeySpool spool, @Nullable ReadReport report, Progress progress) {
    this.path = path;
    this.spool = spool;
    this.report = report;
    int count = keys().size();
    for (int position = 0; position < count; position++) {
      SymmetricKey key = keys().get(position);
      unusedColumns.removeIf(column -> !column.text(key).isEmpty());
      Optional.ofNullable(Hash.of(key)).ifPresent(hashes::add);
      if (position % KEYS_PER_UPDATE == 0) {
        progress.update(position, (double) position / count);
      }
    }
    devices = new DeviceIndex(keys());
  }

  public @Nullable Path path() {
    return path;
  }

  public String name() {
    return path == null ? "Sample keys" : String.valueOf(path.getFileName());
  }

  public @Nullable ReadReport report() {
    return report;
  }

  public KeySpool spool() {
    return spool;
  }

  /** Returns the keys, without their secrets. */
  public List<SymmetricKey> keys() {
    return spool.attributes();
  }

  public DeviceIndex devices() {
    return devices;
  }

  /** Returns the columns that at least one key fills. */
  public List<KeyColumn> columns() {
    return Stream.of(KeyColumn.values()).filter(column -> !unusedColumns.contains(column)).toList();
  }

  /** Returns the hashes that its OTP keys use. */
  public Stream<Hash> hashes() {
    return hashes.stream();
  }

  /** Returns the positions of the keys that match every word. It ends early once it is unwanted. */
  public int[] search(String query, BooleanSupplier wanted) {
    List<String> words = List.of(query.strip().toLowerCase(Locale.ROOT).split("\\s+", -1));
    return IntStream.range(0, keys().size())
        .takeWhile(position -> wanted.getAsBoolean())
        .filter(position -> words.stream().allMatch(searchText(keys().get(position))::contains))
        .toArray();
  }

  /** Returns the devices written to simulated cards, or those written to real ones. */
  public IssuedDevices issued(boolean toSimulators) {
    return toSimulators ? simulated : real;
  }

  /** Returns the name that a key is accounted for under: its device's serial, or else its id. */
  public static String deviceOf(SymmetricKey key) {
    return first(key.device().serial(), key.id());
  }

  private static String searchText(SymmetricKey key) {
    return String.join(
            "\n",
            KeyColumn.DEVICE.text(key),
            KeyColumn.KEY.text(key),
            KeyColumn.NAME.text(key),
            KeyColumn.TYPE.text(key))
        .toLowerCase(Locale.ROOT);
  }
}
