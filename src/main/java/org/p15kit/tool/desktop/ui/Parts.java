package org.p15kit.tool.desktop.ui;

import java.awt.Component;
import java.util.List;
import javax.swing.JLabel;
import javax.swing.JTable;

/** The arrangements that several views use. */
public final class Parts {
  private static final int WARNINGS_SHOWN = 3;
  private static final String CENTRED = "growx 0, alignx center";

  private Parts() {}

  /** Returns a panel with an outline and a heading. */
  public static Pane section(String heading) {
    return Pane.column(12, Text.strong(heading)).pad(16, 18).surface();
  }

  /** Returns a table in an outlined scroll pane. */
  public static Pane framed(JTable table) {
    return Pane.column(0).grow(new Scroller(table)).pad(4, 4).surface();
  }

  /** Returns the top of a page: what it is about, and its actions on the right. */
  public static Pane header(String title, String subtitle, Component... actions) {
    return Pane.row(16)
        .grow(Pane.column(3, Text.title(title).named("title"), Text.muted(subtitle)))
        .with(Pane.row(4, actions));
  }

  /** Returns what a page shows when it has nothing to show: why, and what to do. */
  public static Pane empty(
      Glyph glyph, Tone tone, String title, String text, Component... actions) {
    Pane words =
        Pane.column(8, Text.title(title).centre().wrap(), Text.muted(text).centre().wrap());
    return Pane.column(20)
        .constrain("aligny 42%")
        .with(glyph.badge(88, tone), CENTRED)
        .with(words, CENTRED + ", width 460")
        .with(Pane.row(6, actions), CENTRED);
  }

  /** Returns a sentence on a tinted ground. */
  public static Pane banner(Tone tone, String text) {
    Glyph glyph =
        switch (tone) {
          case SUCCESS -> Glyph.SHIELD;
          case WARNING, ERROR -> Glyph.ALERT;
          default -> Glyph.INFO;
        };
    return Pane.row(10, new JLabel(glyph.icon(18, tone)))
        .grow(Text.body(Text.sentence(text)).wrap())
        .align("top")
        .pad(10, 12)
        .tint(tone, 0);
  }

  /** Returns a banner for each warning. Many fold into one, with a button that shows them all. */
  public static Pane warnings(List<String> warnings, Sheets sheets) {
    Pane pane = Pane.column(6);
    pane.setVisible(!warnings.isEmpty());
    if (warnings.size() < WARNINGS_SHOWN) {
      warnings.forEach(warning -> pane.with(banner(Tone.WARNING, warning)));
      return pane;
    }
    String title = Text.count(warnings.size(), "warning");
    Runnable showAll =
        () -> sheets.tell(new Sheet(Glyph.ALERT, Tone.WARNING, title).warn(warnings));
    return pane.with(
        banner(Tone.WARNING, warnings.get(0))
            .with(Buttons.plain("Show all " + title, showAll))
            .align("center"));
  }

  /** Returns one line of a list: an icon, a name above a detail, and its controls. */
  public static Pane entry(JLabel icon, Text name, Text detail, Component... controls) {
    return Pane.row(12, icon).grow(Pane.column(1, name, detail)).with(Pane.row(0, controls));
  }
}
