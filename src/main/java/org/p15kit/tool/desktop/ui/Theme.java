package org.p15kit.tool.desktop.ui;

import com.formdev.flatlaf.FlatDarkLaf;
import com.formdev.flatlaf.FlatLaf;
import com.formdev.flatlaf.FlatLightLaf;
import com.formdev.flatlaf.fonts.inter.FlatInterFont;
import javax.swing.UIManager;

/** The two themes. Their colours, sizes and style classes are in the resource folder "themes". */
public enum Theme {
  LIGHT,
  DARK;

  public static Theme current() {
    return FlatLaf.isLafDark() ? DARK : LIGHT;
  }

  /** Gives every window this theme. Call it on the event thread. */
  public void apply() {
    // Not in a static initialiser, because the command line loads this enum without a window.
    if (!(UIManager.getLookAndFeel() instanceof FlatLaf)) {
      FlatInterFont.installLazy();
      FlatLaf.setPreferredFontFamily(FlatInterFont.FAMILY);
      FlatLaf.setPreferredSemiboldFontFamily(FlatInterFont.FAMILY_SEMIBOLD);
      FlatLaf.registerCustomDefaultsSource(Theme.class.getResource("themes"));
    }
    FlatLaf.setup(this == DARK ? new FlatDarkLaf() : new FlatLightLaf());
    FlatLaf.updateUI();
  }
}
