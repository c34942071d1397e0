package org.p15kit.tool.desktop.ui;

import com.formdev.flatlaf.util.UIScale;
import java.awt.Component;
import java.awt.Dimension;
import javax.swing.BorderFactory;
import javax.swing.JScrollPane;
import javax.swing.JViewport;
import javax.swing.Scrollable;

/** A scroll pane without a frame. It scrolls only up and down, and its view takes its width. */
public final class FittedScrollPane extends JScrollPane {
  public FittedScrollPane(Component view) {
    super(view, VERTICAL_SCROLLBAR_AS_NEEDED, HORIZONTAL_SCROLLBAR_NEVER);
    setBorder(BorderFactory.createEmptyBorder());
    setOpaque(false);
    getViewport().setOpaque(false);
    getVerticalScrollBar().setOpaque(false);
    if (!(view instanceof Scrollable)) {
      getVerticalScrollBar().setUnitIncrement(UIScale.scale(20));
    }
  }

  /** A sheet grows with its content, so a change inside must reach the parents' layouts. */
  @Override
  public boolean isValidateRoot() {
    return false;
  }

  @Override
  protected JViewport createViewport() {
    return new JViewport() {
      @Override
      public void setViewSize(Dimension size) {
        super.setViewSize(new Dimension(getWidth(), size.height));
      }
    };
  }
}
