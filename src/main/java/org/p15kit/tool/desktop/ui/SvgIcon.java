package org.p15kit.tool.desktop.ui;

import com.formdev.flatlaf.FlatClientProperties;
import com.formdev.flatlaf.extras.FlatSVGIcon;
import com.formdev.flatlaf.extras.FlatSVGUtils;
import com.formdev.flatlaf.util.UIScale;
import java.awt.Dimension;
import java.awt.Image;
import java.util.List;
import java.util.Locale;
import javax.swing.Icon;
import javax.swing.JLabel;

/** The icons. Each has an SVG file of its name in the resource folder "icons". */
public enum SvgIcon {
  ALERT,
  BATCH,
  CARD,
  CLOCK,
  COPY,
  COUNTER,
  CROSS,
  DELETE,
  DOCUMENT,
  EDIT,
  EJECT,
  INFO,
  INSERT,
  KEY,
  LOCK,
  MORE,
  PLUS,
  READER,
  SEARCH,
  SHIELD,
  TICK,
  TRACE,
  UNLOCK;

  /** Returns the program's icon in the sizes that the task bar may want. */
  public static List<Image> windowIcons() {
    return FlatSVGUtils.createWindowIconImages(SvgIcon.class.getResource("icons/logo.svg"));
  }

  /** Returns a small icon in the colour of its component's text. */
  public Icon icon() {
    return load(16);
  }

  public Icon icon(int size, ThemeColor color) {
    return load(size).setColorFilter(new FlatSVGIcon.ColorFilter(drawn -> color.color()));
  }

  /** Returns a label that shows the icon on a tinted disc. */
  public JLabel badge(int diameter, ThemeColor color) {
    // About half the diameter, and even, so that it is centred on whole pixels.
    JLabel badge = new JLabel(icon(2 * Math.round(diameter * 0.26f), color));
    badge.setPreferredSize(UIScale.scale(new Dimension(diameter, diameter)));
    badge.putClientProperty(
        FlatClientProperties.STYLE, "arc: 999; background: fade($" + color.key() + ",13%)");
    return badge;
  }

  private FlatSVGIcon load(int size) {
    String file = "icons/" + name().toLowerCase(Locale.ROOT) + ".svg";
    return new FlatSVGIcon(SvgIcon.class.getResource(file)).derive(size, size);
  }
}
