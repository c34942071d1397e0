package org.p15kit.tool.desktop.model;

import static org.p15kit.tool.desktop.model.DisplayText.first;

import org.p15kit.keys.model.SymmetricKey;

/** The columns in which a key file is shown. None of them holds a secret. */
public enum KeyColumn {
  DEVICE("Device", 105),
  KEY("Key", 115),
  NAME("Name", 125),
  TYPE("Type", 72),
  CODES("Codes", 210),
  EXPIRES("Expires", 115);

  public final String title;
  public final int width;

  KeyColumn(String title, int width) {
    this.title = title;
    this.width = width;
  }

  public String text(SymmetricKey key) {
    return switch (this) {
      case DEVICE -> first(key.device().serial());
      case KEY -> first(key.id());
      case NAME -> KeyDescriptions.name(key);
      case TYPE -> KeyDescriptions.algorithm(key.algorithmName());
      case CODES -> KeyDescriptions.settings(key);
      case EXPIRES -> KeyDescriptions.expiry(key);
    };
  }
}
