package org.p15kit.tool.desktop.ui;

import static org.p15kit.tool.desktop.model.DisplayText.printable;

import com.formdev.flatlaf.FlatClientProperties;
import com.formdev.flatlaf.ui.FlatUIUtils;
import com.formdev.flatlaf.util.UIScale;
import java.awt.Component;
import java.awt.Dimension;
import java.awt.FontMetrics;
import java.awt.Graphics;
import java.util.ArrayList;
import java.util.List;
import javax.swing.JComponent;
import javax.swing.JLabel;
import org.jspecify.annotations.Nullable;

/**
 * The label for all text in the window. It never takes its text for HTML and shows no control
 * codes, so it is safe for whatever a file or a card says.
 */
public final class PlainLabel extends JLabel {
  private boolean wraps;

  private PlainLabel(String text, String styleClass) {
    disableHtml(this);
    putClientProperty(FlatClientProperties.STYLE_CLASS, styleClass);
    setText(text);
  }

  /** This factory and the next ones each choose a style class of the theme. */
  public static PlainLabel body(String text) {
    return new PlainLabel(text, "body");
  }

  public static PlainLabel strong(String text) {
    return new PlainLabel(text, "strong");
  }

  public static PlainLabel muted(String text) {
    return new PlainLabel(text, "muted");
  }

  public static PlainLabel caption(String text) {
    return new PlainLabel(text, "caption");
  }

  public static PlainLabel heading(String text) {
    return new PlainLabel(text, "heading");
  }

  public static PlainLabel title(String text) {
    return new PlainLabel(text, "title");
  }

  /** Returns very large text, for codes and counts. */
  public static PlainLabel figure(String text) {
    return new PlainLabel(text, "figure");
  }

  /** Keeps a component from taking its text for HTML. Call it before setting the text. */
  public static <C extends JComponent> C disableHtml(C component) {
    component.putClientProperty("html.disable", true);
    return component;
  }

  /** Invalidates the wrapped labels whose height does not suit their width. */
  public static void invalidateWrongHeights(Component root) {
    ComponentTree.visible(root)
        .filter(c -> c instanceof PlainLabel label && label.wraps)
        .filter(c -> c.getHeight() != c.getPreferredSize().height)
        .forEach(Component::invalidate);
  }

  public PlainLabel color(ThemeColor value) {
    putClientProperty(FlatClientProperties.STYLE, "foreground: $" + value.key());
    return this;
  }

  /** Breaks the text into lines where it would otherwise be cut short. */
  public PlainLabel wrap() {
    wraps = true;
    return this;
  }

  public PlainLabel centre() {
    setHorizontalAlignment(CENTER);
    return this;
  }

  public PlainLabel named(String name) {
    setName(name);
    return this;
  }

  @Override
  public void setText(@Nullable String text) {
    super.setText(text == null ? "" : printable(text));
  }

  @Override
  public Dimension getPreferredSize() {
    Dimension size = super.getPreferredSize();
    if (wraps) {
      size.height = lines().size() * lineHeight();
    }
    return size;
  }

  @Override
  protected void paintComponent(Graphics g) {
    if (!wraps) {
      super.paintComponent(g);
      return;
    }
    FontMetrics metrics = getFontMetrics(getFont());
    int y = metrics.getAscent() + (lineHeight() - metrics.getHeight()) / 2;
    for (String line : lines()) {
      int x = getHorizontalAlignment() == CENTER ? (getWidth() - metrics.stringWidth(line)) / 2 : 0;
      FlatUIUtils.drawString(this, g, line, x, y);
      y += lineHeight();
    }
  }

  private int lineHeight() {
    return getFontMetrics(getFont()).getHeight() + UIScale.scale(2);
  }

  /** Breaks the text by hand, since Swing's getBreakLocation lets a last character overflow. */
  List<String> lines() {
    FontMetrics metrics = getFontMetrics(getFont());
    List<String> lines = new ArrayList<>();
    String rest = getText();
    while (getWidth() > 0 && rest.length() > 1 && metrics.stringWidth(rest) > getWidth()) {
      int fits = 1;
      while (metrics.stringWidth(rest.substring(0, fits + 1)) <= getWidth()) {
        fits++;
      }
      int space = rest.lastIndexOf(' ', fits);
      int end = space > 0 ? space : fits;
      lines.add(rest.substring(0, end));
      rest = rest.substring(end).stripLeading();
    }
    lines.add(rest);
    return lines;
  }
}
