package org.p15kit.tool.desktop;

import com.formdev.flatlaf.FlatClientProperties;
import java.awt.BorderLayout;
import javax.swing.JButton;
import javax.swing.JLabel;
import org.p15kit.tool.desktop.ui.MigPanel;
import org.p15kit.tool.desktop.ui.PlainLabel;
import org.p15kit.tool.desktop.ui.SvgIcon;
import org.p15kit.tool.desktop.ui.ThemeColor;

/** One entry of the sidebar: a reader or a page, and its status. */
final class SidebarButton extends JButton {
  private final JLabel iconLabel = new JLabel();
  private final PlainLabel status = PlainLabel.caption("");
  private final String title;

  SidebarButton(String title, Runnable go) {
    this.title = title;
    setName("go " + title);
    putClientProperty(FlatClientProperties.STYLE_CLASS, "sidebar");
    setLayout(new BorderLayout());
    add(
        MigPanel.row(12, iconLabel)
            .grow(MigPanel.column(1, PlainLabel.strong(title).wrap(), status)));
    addActionListener(event -> go.run());
  }

  void update(SvgIcon icon, String text, ThemeColor textColor, boolean current) {
    setSelected(current);
    iconLabel.setIcon(icon.icon(22, current ? ThemeColor.ACCENT : ThemeColor.MUTED));
    status.color(textColor).setText(text);
    getAccessibleContext().setAccessibleName(title + ", " + text);
  }
}
