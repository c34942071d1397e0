package org.p15kit.tool.desktop.ui;

import java.awt.Color;
import java.util.Locale;
import javax.swing.UIManager;

/** The theme's colours by their meaning. */
public enum ThemeColor {
  BORDER,
  TEXT,
  MUTED,
  ACCENT,
  SUCCESS,
  WARNING,
  ERROR;

  /** Returns the current value. Call it while painting, to follow a change of theme. */
  public Color color() {
    return UIManager.getColor(key());
  }

  /** Returns the colour's key in the theme's properties. */
  String key() {
    return "ThemeColor." + name().toLowerCase(Locale.ROOT);
  }
}
