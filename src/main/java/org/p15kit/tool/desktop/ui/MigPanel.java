package org.p15kit.tool.desktop.ui;

import com.formdev.flatlaf.FlatClientProperties;
import java.awt.Component;
import javax.swing.JPanel;
import net.miginfocom.swing.MigLayout;

/** A transparent row or column, laid out by MigLayout. Sizes are in pixels at a scale of 100%. */
public class MigPanel extends JPanel {
  private final MigLayout layout;
  private final boolean isRow;

  protected MigPanel(int gap) {
    this(false, gap);
  }

  private MigPanel(boolean isRow, int gap) {
    this.isRow = isRow;
    layout = new MigLayout("", isRow ? "" : "[grow, fill]", isRow ? "[grow, center]" : "");
    setLayout(layout);
    setOpaque(false);
    constrain("insets 0, hidemode 3, novisualpadding, gap " + gap + (isRow ? "" : ", flowy"));
  }

  public static MigPanel column(int gap, Component... children) {
    return new MigPanel(false, gap).with(children);
  }

  public static MigPanel row(int gap, Component... children) {
    return new MigPanel(true, gap).with(children);
  }

  /** Adds children at their preferred width in a row, or their preferred height in a column. */
  public final MigPanel with(Component... children) {
    for (Component child : children) {
      with(child, "");
    }
    return this;
  }

  /** Adds a child with further component constraints of MigLayout. */
  public final MigPanel with(Component child, String constraints) {
    add(child, (isRow ? "wmin pref, " : "wmin 0, hmin pref, ") + constraints);
    return this;
  }

  /** Adds a child that takes the room that the others leave. In a row, several share it equally. */
  public final MigPanel grow(Component child) {
    return with(child, isRow ? "width 0:0, pushx, growx" : "hmin 0, pushy, growy");
  }

  public final MigPanel clear() {
    removeAll();
    revalidate();
    repaint();
    return this;
  }

  /** Adds to MigLayout's layout constraints. */
  public final MigPanel constrain(String constraints) {
    layout.setLayoutConstraints(layout.getLayoutConstraints() + ", " + constraints);
    return this;
  }

  public final MigPanel pad(int vertical, int horizontal) {
    return constrain("insets %s %s %1$s %2$s".formatted(vertical, horizontal));
  }

  /** Aligns the children of a row: "top", "center", "baseline", "bottom" or "fill". */
  public final MigPanel align(String alignment) {
    layout.setRowConstraints("[grow, " + alignment + "]");
    return this;
  }

  /** Gives the panel a background and an outline that set it off from the page. */
  public final MigPanel surface() {
    putClientProperty(FlatClientProperties.STYLE_CLASS, "surface");
    return this;
  }

  /** Gives the panel a faint background of this colour, and an outline if it has a width. */
  public final MigPanel tint(ThemeColor color, int outlineWidth) {
    putClientProperty(
        FlatClientProperties.STYLE,
        "background: $%s.tint; border: 0,0,0,0,$%1$s,%s,16".formatted(color.key(), outlineWidth));
    return this;
  }
}
