package org.p15kit.tool.desktop.ui;

import com.formdev.flatlaf.ui.FlatUIUtils;
import com.formdev.flatlaf.util.UIScale;
import java.awt.Color;
import java.awt.Component;
import java.awt.Dimension;
import java.awt.Font;
import java.awt.FontMetrics;
import java.awt.Graphics;
import java.util.ArrayList;
import java.util.List;
import javax.swing.JComponent;
import javax.swing.JLabel;
import javax.swing.UIManager;
import javax.swing.text.Segment;
import javax.swing.text.Utilities;
import org.jspecify.annotations.Nullable;
import org.p15kit.tool.common.SafeText;

/**
 * The only label in the tool. It never takes its text for HTML and shows no control codes, so it is
 * safe for whatever a file or a card says.
 */
public final class Text extends JLabel {
  private static final int MAX_LENGTH = 2000;

  private @Nullable Tone tone;
  private boolean wraps;

  private Text(String text, String font, float larger, Tone tone) {
    this.tone = tone;
    plain(this);
    setFont(font(font, larger));
    setText(text);
  }

  public static Text body(String text) {
    return new Text(text, "defaultFont", 0, Tone.TEXT);
  }

  public static Text strong(String text) {
    return new Text(text, "semibold.font", 0, Tone.TEXT);
  }

  public static Text muted(String text) {
    return new Text(text, "defaultFont", 0, Tone.MUTED);
  }

  public static Text caption(String text) {
    return new Text(text, "defaultFont", -1, Tone.MUTED);
  }

  public static Text heading(String text) {
    return new Text(text, "semibold.font", 3, Tone.TEXT);
  }

  public static Text title(String text) {
    return new Text(text, "semibold.font", 9, Tone.TEXT);
  }

  /** Returns text to be read from across a desk. */
  public static Text figure(String text) {
    return new Text(text, "semibold.font", 21, Tone.TEXT);
  }

  /**
   * Keeps a button or a renderer from taking its text for HTML. Call it before setting the text.
   */
  public static <C extends JComponent> C plain(C component) {
    component.putClientProperty("html.disable", true);
    return component;
  }

  /** Spells out the codes that would move, hide or reverse other text, and cuts absurd lengths. */
  public static String printable(String text) {
    String cut = text.length() > MAX_LENGTH ? text.substring(0, MAX_LENGTH) + "…" : text;
    return SafeText.line(cut);
  }

  /** Makes a sentence of a message that was worded for a terminal. */
  public static String sentence(String message) {
    boolean startsWithWord = message.matches("(?s)[a-z]+ .*");
    String text =
        startsWithWord ? Character.toUpperCase(message.charAt(0)) + message.substring(1) : message;
    return text.matches("(?s).*[.?!…]") ? text : text + ".";
  }

  /** Returns "1 key" or "1,000 keys". */
  public static String count(long number, String noun) {
    return "%,d %s%s".formatted(number, noun, number == 1 ? "" : "s");
  }

  /** Invalidates the wrapped labels whose height does not suit their width. */
  public static void invalidateMisfits(Component root) {
    ComponentTree.visible(root)
        .filter(c -> c instanceof Text label && label.wraps)
        .filter(c -> c.getHeight() != c.getPreferredSize().height)
        .forEach(Component::invalidate);
  }

  public Text tone(Tone value) {
    tone = value;
    repaint();
    return this;
  }

  /** Breaks the text into lines where it would otherwise be cut short. */
  public Text wrap() {
    wraps = true;
    return this;
  }

  public Text centre() {
    setHorizontalAlignment(CENTER);
    return this;
  }

  public Text named(String name) {
    setName(name);
    return this;
  }

  @Override
  public void setText(@Nullable String text) {
    super.setText(text == null ? "" : printable(text));
  }

  @Override
  public Color getForeground() {
    return tone == null ? super.getForeground() : tone.color();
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

  private List<String> lines() {
    FontMetrics metrics = getFontMetrics(getFont());
    List<String> lines = new ArrayList<>();
    String rest = getText();
    while (getWidth() > 0 && rest.length() > 1 && metrics.stringWidth(rest) > getWidth()) {
      Segment text = new Segment(rest.toCharArray(), 0, rest.length());
      int end = Math.max(1, Utilities.getBreakLocation(text, metrics, 0f, getWidth(), null, 0));
      lines.add(rest.substring(0, end).stripTrailing());
      rest = rest.substring(end).stripLeading();
    }
    lines.add(rest);
    return lines;
  }

  private static Font font(String key, float larger) {
    Font base = UIManager.getFont(key);
    return base.deriveFont(base.getSize2D() + UIScale.scale(larger));
  }
}
