package org.p15kit.tool.desktop;

import java.util.HashMap;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.Logger;
import java.util.prefs.BackingStoreException;
import java.util.prefs.Preferences;

/** Keeps the operator's choices from one run to the next, as text in the user's preferences. */
final class SavedPreferences {
  /** Turned off, or Java would print a line for each new folder and read-only home. */
  private static final Logger PREFERENCES_LOG = Logger.getLogger("java.util.prefs");

  private final Preferences store;

  SavedPreferences() {
    PREFERENCES_LOG.setLevel(Level.OFF);
    store = Preferences.userRoot().node("org/p15kit/desktop");
  }

  /** Returns what was kept, or nothing if it cannot be read. */
  Map<String, String> load() {
    Map<String, String> choices = new HashMap<>();
    try {
      for (String name : store.keys()) {
        choices.put(name, store.get(name, ""));
      }
      return choices;
    } catch (BackingStoreException unreadable) {
      return Map.of();
    }
  }

  void save(String name, String value) {
    if (value.length() <= Preferences.MAX_VALUE_LENGTH && !value.equals(store.get(name, null))) {
      store.put(name, value);
      try {
        // Else a crash could forget which ledger is in use.
        store.flush();
      } catch (BackingStoreException readOnly) {
        // The choice then holds until the window is closed.
      }
    }
  }
}
