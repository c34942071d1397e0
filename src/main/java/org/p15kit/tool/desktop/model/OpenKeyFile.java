package org.p15kit.tool.desktop.model;

import static org.p15kit.tool.desktop.model.DisplayText.first;

import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.KeyPackage;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.pkcs15.selection.KeySelection;

/** The open key file. Making one builds a search index, which is too slow for the event thread. */
public final class OpenKeyFile {
  private final @Nullable Path path;
  private final KeyPackage content;
  private final Set<String> devices;
  private final String[] index;
  private final IssuedDevices real = new IssuedDevices();
  private final IssuedDevices simulated = new IssuedDevices();

  /** A null path stands for sample keys. */
  public OpenKeyFile(@Nullable Path path, KeyPackage content) {
    this.path = path;
    this.content = content;
    index = content.keys().stream().map(OpenKeyFile::searchText).toArray(String[]::new);
    devices = KeySelection.serials(content.keys());
  }

  public @Nullable Path path() {
    return path;
  }

  public String name() {
    return path == null ? "Sample keys" : String.valueOf(path.getFileName());
  }

  public KeyPackage content() {
    return content;
  }

  public List<SymmetricKey> keys() {
    return content.keys();
  }

  /** Returns the serials of the devices, in the order of the file. */
  public Set<String> devices() {
    return Collections.unmodifiableSet(devices);
  }

  /** Returns the keys that match every word. */
  public List<SymmetricKey> search(String query) {
    List<String> words = List.of(query.strip().toLowerCase(Locale.ROOT).split("\\s+", -1));
    IntStream found = IntStream.range(0, index.length);
    for (String word : words) {
      found = found.filter(position -> index[position].contains(word));
    }
    return found.mapToObj(keys()::get).toList();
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
            first(key.device().serial()),
            first(key.id()),
            KeyDescriptions.name(key),
            KeyDescriptions.algorithm(key.algorithmName()))
        .toLowerCase(Locale.ROOT);
  }
}
