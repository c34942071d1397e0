package org.p15kit.tool.desktop.ui;

import java.awt.Component;
import java.awt.Graphics;
import java.awt.event.KeyEvent;
import java.awt.event.MouseAdapter;
import java.util.function.Consumer;
import javax.swing.JPanel;
import javax.swing.KeyStroke;
import javax.swing.LayoutFocusTraversalPolicy;
import javax.swing.UIManager;
import net.miginfocom.swing.MigLayout;
import org.jspecify.annotations.Nullable;
import org.p15kit.tool.desktop.model.ChangeNotifier;

/** The layer that dims the window and shows one sheet at a time. Use it on the event thread. */
public final class SheetLayer extends JPanel {
  public final ChangeNotifier openedOrClosed = new ChangeNotifier();

  private @Nullable Sheet sheet;

  public SheetLayer() {
    super(new MigLayout("insets 16 0 24 0, align 50% 40%"));
    setOpaque(false);
    setVisible(false);
    setFocusable(true);
    setFocusCycleRoot(true);
    setFocusTraversalPolicy(
        new LayoutFocusTraversalPolicy() {
          @Override
          protected boolean accept(Component part) {
            // The layer holds the focus between sheets, but is no stop for Tab.
            return !(part instanceof SheetLayer) && super.accept(part);
          }
        });
    MouseAdapter blocker = new MouseAdapter() {};
    addMouseListener(blocker);
    addMouseWheelListener(blocker);
    registerKeyboardAction(
        event -> {
          if (sheet != null) {
            sheet.answer(false);
          }
        },
        KeyStroke.getKeyStroke(KeyEvent.VK_ESCAPE, 0),
        WHEN_IN_FOCUSED_WINDOW);
  }

  public boolean isOpen() {
    return isVisible();
  }

  /** Takes the focus back from the page behind. */
  public void takeFocus() {
    if (sheet == null
        || !sheet.initialFocus().isEnabled()
        || !sheet.initialFocus().requestFocusInWindow()) {
      requestFocusInWindow();
    }
  }

  /** Shows a sheet that asks nothing, until it is closed. */
  public void showMessage(Sheet message) {
    confirm(message, () -> {});
  }

  /** Shows a question, and acts if the answer is yes. */
  public void confirm(Sheet question, Runnable ifAccepted) {
    confirm(question, ifAccepted, () -> {});
  }

  public void confirm(Sheet question, Runnable ifAccepted, Runnable ifDeclined) {
    showSheet(
        question,
        accepted -> {
          close();
          (accepted ? ifAccepted : ifDeclined).run();
        });
  }

  /** Blocks all input until the next sheet comes. A sheet that is showing turns busy. */
  void open() {
    if (!isOpen()) {
      setVisible(true);
      openedOrClosed.fire();
    }
    requestFocusInWindow();
    if (sheet != null) {
      sheet.setAwaiting(false);
    }
  }

  void showSheet(Sheet next, Consumer<Boolean> answer) {
    open();
    if (!next.equals(sheet)) {
      removeAll();
      sheet = next;
      add(next, "width 500!, hmin 0");
    }
    next.awaitAnswer(
        accepted -> {
          requestFocusInWindow();
          answer.accept(accepted);
        });
    getRootPane().setDefaultButton(next.accept);
    revalidate();
    repaint();
    takeFocus();
  }

  boolean isEmpty() {
    return sheet == null;
  }

  void close() {
    removeAll();
    sheet = null;
    getRootPane().setDefaultButton(null);
    setVisible(false);
    openedOrClosed.fire();
  }

  @Override
  protected void paintComponent(Graphics g) {
    if (sheet != null) {
      g.setColor(UIManager.getColor("SheetLayer.dimColor"));
      g.fillRect(0, 0, getWidth(), getHeight());
    }
  }
}
