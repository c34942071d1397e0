package org.p15kit.tool.desktop.ui;

import com.formdev.flatlaf.util.UIScale;
import java.awt.Component;
import java.awt.Dimension;
import java.awt.Rectangle;
import javax.swing.BorderFactory;
import javax.swing.JScrollPane;
import javax.swing.Scrollable;

/** A scroll pane without a frame. What cannot scroll by itself is fitted to its width. */
public final class FittedScrollPane extends JScrollPane {
  public FittedScrollPane(Component view) {
    super(view instanceof Scrollable ? view : new FittedView().grow(view));
    setBorder(BorderFactory.createEmptyBorder());
    setOpaque(false);
    getViewport().setOpaque(false);
    getVerticalScrollBar().setOpaque(false);
  }

  /** A sheet grows with its content, so a change inside must reach the parents' layouts. */
  @Override
  public boolean isValidateRoot() {
    return false;
  }

  private static final class FittedView extends MigPanel implements Scrollable {
    FittedView() {
      super(0);
    }

    @Override
    public Dimension getPreferredScrollableViewportSize() {
      return getPreferredSize();
    }

    @Override
    public int getScrollableUnitIncrement(Rectangle visible, int orientation, int direction) {
      return UIScale.scale(20);
    }

    @Override
    public int getScrollableBlockIncrement(Rectangle visible, int orientation, int direction) {
      return visible.height;
    }

    @Override
    public boolean getScrollableTracksViewportWidth() {
      return true;
    }

    @Override
    public boolean getScrollableTracksViewportHeight() {
      return getPreferredSize().height <= getParent().getHeight();
    }
  }
}
