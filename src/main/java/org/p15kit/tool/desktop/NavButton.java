package org.p15kit.tool.desktop;

import com.formdev.flatlaf.FlatClientProperties;
import java.awt.BorderLayout;
import javax.swing.JButton;
import javax.swing.JLabel;
import org.p15kit.tool.desktop.ui.Glyph;
import org.p15kit.tool.desktop.ui.Pane;
import org.p15kit.tool.desktop.ui.Text;
import org.p15kit.tool.desktop.ui.Tone;

/** One entry of the sidebar: a place to go to, and how things stand there. */
final class NavButton extends JButton {
  private final JLabel icon = new JLabel();
  private final Text state = Text.caption("");
  private final String title;

  NavButton(String title, Runnable go) {
    this.title = title;
    setName("go " + title);
    putClientProperty(FlatClientProperties.STYLE_CLASS, "sidebar");
    setLayout(new BorderLayout());
    add(Pane.row(12, icon).grow(Pane.column(1, Text.strong(title).wrap(), state)));
    addActionListener(event -> go.run());
  }

  void update(Glyph glyph, String text, Tone tone, boolean current) {
    setSelected(current);
    icon.setIcon(glyph.icon(22, current ? Tone.ACCENT : Tone.MUTED));
    state.tone(tone).setText(text);
    getAccessibleContext().setAccessibleName(title + ", " + text);
  }
}
