package org.p15kit.tool.desktop.ui;

import static org.p15kit.tool.desktop.model.DisplayText.printable;

import com.formdev.flatlaf.FlatClientProperties;
import java.awt.Component;
import java.awt.Toolkit;
import java.awt.datatransfer.StringSelection;
import java.util.function.Supplier;
import javax.swing.JButton;
import javax.swing.JCheckBox;
import javax.swing.JMenuItem;
import javax.swing.JPopupMenu;
import javax.swing.JRadioButton;
import javax.swing.JToggleButton;
import javax.swing.Timer;

/** Makes the buttons. A button's name lets the focus return to it after its view is rebuilt. */
public final class Buttons {
  private static final int COPIED_MILLIS = 1500;

  private Buttons() {}

  public static JButton plain(String text, Runnable action) {
    JButton button = PlainLabel.disableHtml(new JButton());
    button.setText(text);
    button.setName(text);
    button.addActionListener(event -> action.run());
    return button;
  }

  public static JButton plain(String text, SvgIcon icon, Runnable action) {
    JButton button = plain(text, action);
    button.setIcon(icon.icon());
    return button;
  }

  public static JButton primary(String text, Runnable action) {
    JButton button = plain(text, action);
    button.putClientProperty(FlatClientProperties.STYLE_CLASS, "primary");
    return button;
  }

  public static boolean isPrimary(Component part) {
    return part instanceof JButton button
        && "primary".equals(button.getClientProperty(FlatClientProperties.STYLE_CLASS));
  }

  /** Returns a button without a frame, for a minor action. */
  public static JButton quiet(String text, SvgIcon icon, Runnable action) {
    JButton button = plain(text, icon, action);
    button.putClientProperty(
        FlatClientProperties.BUTTON_TYPE, FlatClientProperties.BUTTON_TYPE_BORDERLESS);
    button.putClientProperty(FlatClientProperties.STYLE, "margin: 6,8,6,8");
    button.setBackground(null);
    return button;
  }

  /** Returns a button without text. Tooltips can be HTML, so this one must be our own words. */
  public static JButton icon(String tooltip, SvgIcon icon, Runnable action) {
    JButton button = quiet(tooltip, icon, action);
    button.setText("");
    button.setIcon(icon.icon(17, ThemeColor.MUTED));
    button.setToolTipText(tooltip);
    button.getAccessibleContext().setAccessibleName(tooltip);
    return button;
  }

  public static JButton more(String tooltip, JMenuItem... items) {
    JPopupMenu menu = new JPopupMenu();
    for (JMenuItem item : items) {
      menu.add(item);
    }
    JButton button = icon(tooltip, SvgIcon.MORE, () -> {});
    button.setComponentPopupMenu(menu);
    button.addActionListener(
        event ->
            menu.show(
                button, button.getWidth() - menu.getPreferredSize().width, button.getHeight()));
    return button;
  }

  public static JMenuItem item(String text, Runnable action) {
    JMenuItem item = new JMenuItem(text);
    item.addActionListener(event -> action.run());
    return item;
  }

  /** Returns a button that fills the clipboard, and shows that it did. */
  public static JButton copy(Supplier<String> text) {
    JButton button = plain("Copy", SvgIcon.COPY, () -> {});
    Timer restore = new Timer(COPIED_MILLIS, event -> button.setIcon(SvgIcon.COPY.icon()));
    restore.setRepeats(false);
    button.addActionListener(
        event -> {
          var content = new StringSelection(text.get());
          Toolkit.getDefaultToolkit().getSystemClipboard().setContents(content, content);
          button.setIcon(SvgIcon.TICK.icon(16, ThemeColor.SUCCESS));
          restore.restart();
        });
    return button;
  }

  public static JCheckBox check(String text) {
    return toggle(new JCheckBox(), text);
  }

  public static JRadioButton radio(String text) {
    return toggle(new JRadioButton(), text);
  }

  private static <B extends JToggleButton> B toggle(B button, String text) {
    PlainLabel.disableHtml(button).setText(printable(text));
    button.setOpaque(false);
    return button;
  }
}
