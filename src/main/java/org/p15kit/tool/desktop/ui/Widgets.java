package org.p15kit.tool.desktop.ui;

import static org.p15kit.tool.desktop.model.DisplayText.count;
import static org.p15kit.tool.desktop.model.DisplayText.sentence;

import java.awt.Component;
import java.util.List;
import java.util.function.Function;
import javax.swing.JLabel;
import javax.swing.JTable;

/** Groups of components that several views use. */
public final class Widgets {
  private static final int WARNINGS_SHOWN = 3;
  private static final String CENTRED = "growx 0, alignx center";

  private Widgets() {}

  public static MigPanel section(String heading) {
    return MigPanel.column(12, PlainLabel.strong(heading)).pad(16, 18).surface();
  }

  /** Returns a section with a line for each item, or with a note if there is none. */
  public static <T> MigPanel section(
      String heading, String ifEmpty, List<T> items, Function<T, Component> line) {
    MigPanel section = section(heading);
    items.forEach(item -> section.with(line.apply(item)));
    return items.isEmpty() ? section.with(PlainLabel.muted(ifEmpty).wrap()) : section;
  }

  public static MigPanel framed(JTable table) {
    return MigPanel.column(0).grow(new FittedScrollPane(table)).pad(4, 4).surface();
  }

  /** Returns the top of a page: what it is about, and its actions on the right. */
  public static MigPanel header(String title, String subtitle, Component... actions) {
    return MigPanel.row(16)
        .grow(
            MigPanel.column(3, PlainLabel.title(title).named("title"), PlainLabel.muted(subtitle)))
        .with(MigPanel.row(4, actions));
  }

  /** Returns what a page shows when it has nothing to show: why, and what to do. */
  public static MigPanel placeholder(
      SvgIcon icon, String title, String text, Component... actions) {
    ThemeColor usual = actions.length > 0 ? ThemeColor.ACCENT : ThemeColor.MUTED;
    ThemeColor color = icon == SvgIcon.ALERT ? ThemeColor.ERROR : usual;
    MigPanel message =
        MigPanel.column(
            8, PlainLabel.title(title).centre().wrap(), PlainLabel.muted(text).centre().wrap());
    return MigPanel.column(20)
        .constrain("aligny 42%")
        .with(icon.badge(88, color), CENTRED)
        .with(message, CENTRED + ", width 460")
        .with(MigPanel.row(6, actions), CENTRED);
  }

  /** Returns a message with an icon, on a tinted background. */
  public static MigPanel banner(ThemeColor color, String text) {
    SvgIcon icon =
        switch (color) {
          case SUCCESS -> SvgIcon.SHIELD;
          case WARNING, ERROR -> SvgIcon.ALERT;
          default -> SvgIcon.INFO;
        };
    return MigPanel.row(10, new JLabel(icon.icon(18, color)))
        .grow(PlainLabel.body(sentence(text)).wrap())
        .align("top")
        .pad(10, 12)
        .tint(color, 0);
  }

  /** Returns a banner for each warning. Many fold into one, with a button that shows them all. */
  public static MigPanel warnings(List<String> warnings, SheetLayer sheets) {
    MigPanel pane = MigPanel.column(6);
    pane.setVisible(!warnings.isEmpty());
    if (warnings.size() < WARNINGS_SHOWN) {
      warnings.forEach(warning -> pane.with(banner(ThemeColor.WARNING, warning)));
      return pane;
    }
    String title = count(warnings.size(), "warning");
    Runnable showAll = () -> sheets.showMessage(Sheet.warning(title).addWarnings(warnings));
    return pane.with(
        banner(ThemeColor.WARNING, warnings.get(0))
            .with(Buttons.plain("Show all " + title, showAll))
            .align("center"));
  }

  /** Returns one line of a list: an icon, a name above a detail, and its controls. */
  public static MigPanel listItem(
      JLabel icon, PlainLabel name, Component detail, Component... controls) {
    return MigPanel.row(12, icon)
        .grow(MigPanel.column(1, name, detail))
        .with(MigPanel.row(0, controls));
  }
}
