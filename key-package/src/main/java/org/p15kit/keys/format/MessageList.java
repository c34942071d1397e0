package org.p15kit.keys.format;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.text.FileText;

/** Warnings or losses, each listed once with the places it concerns, in bounded memory. */
public final class MessageList {
  private static final int MAX_TEXTS = 200;
  private static final int MAX_PLACES = 3;

  private final Map<String, Places> entries = new LinkedHashMap<>();
  private long overflow;

  /** Counts one occurrence. The place, such as "key 12" or "line 3", may be null. */
  public void add(String text, @Nullable String place) {
    Places places = entries.get(text);
    if (places == null) {
      if (entries.size() == MAX_TEXTS) {
        overflow++;
        return;
      }
      places = new Places();
      entries.put(text, places);
    }
    if (place != null && places.count++ < MAX_PLACES) {
      places.first.add(FileText.printable(place, 80));
    }
  }

  /** Returns one printable line for each distinct text. */
  public List<String> lines() {
    List<String> lines = new ArrayList<>();
    entries.forEach((text, places) -> lines.add(FileText.printable(text, 500) + places.suffix()));
    if (overflow > 0) {
      lines.add("and " + overflow + " more");
    }
    return List.copyOf(lines);
  }

  private static final class Places {
    private final List<String> first = new ArrayList<>();
    private long count;

    String suffix() {
      String more = count > MAX_PLACES ? " and " + (count - MAX_PLACES) + " more" : "";
      return count == 0 ? "" : " (" + String.join(", ", first) + more + ")";
    }
  }
}
