package org.p15kit.tool.desktop;

import java.awt.AWTEvent;
import java.awt.Component;
import java.awt.Container;
import java.awt.Toolkit;
import java.awt.event.AWTEventListener;
import java.awt.event.FocusEvent;
import java.awt.event.KeyEvent;
import java.awt.event.MouseEvent;
import java.util.function.Predicate;
import javax.swing.AbstractButton;
import javax.swing.JComponent;
import javax.swing.SwingUtilities;
import javax.swing.text.JTextComponent;
import org.jspecify.annotations.Nullable;
import org.p15kit.tool.desktop.ui.Buttons;
import org.p15kit.tool.desktop.ui.ComponentTree;
import org.p15kit.tool.desktop.ui.SheetLayer;

/**
 * Restores the keyboard focus. Views are rebuilt as cards change, and sheets come and go; after
 * either, the focus returns to the control of the same name, or else to the page's primary button.
 */
final class FocusRestorer implements AWTEventListener, AutoCloseable {
  private final JComponent body;
  private final JComponent pages;
  private final SheetLayer sheets;

  /** The control that the user focused last. Focus that Swing moved by itself does not count. */
  private @Nullable Component lastFocused;

  private boolean userActed;

  FocusRestorer(JComponent body, JComponent pages, SheetLayer sheets) {
    this.body = body;
    this.pages = pages;
    this.sheets = sheets;
    long events = AWTEvent.FOCUS_EVENT_MASK | AWTEvent.KEY_EVENT_MASK | AWTEvent.MOUSE_EVENT_MASK;
    Toolkit.getDefaultToolkit().addAWTEventListener(this, events);
  }

  @Override
  public void eventDispatched(AWTEvent event) {
    if (event.getID() == KeyEvent.KEY_PRESSED || event.getID() == MouseEvent.MOUSE_PRESSED) {
      userActed = true;
    } else if (event.getID() == FocusEvent.FOCUS_GAINED
        && event.getSource() instanceof JComponent owner) {
      focusGained(owner);
    }
  }

  /** Moves the focus, if the control that had it is no longer showing. */
  void viewChanged() {
    if (lastFocused == null || !lastFocused.isShowing()) {
      restore();
    }
  }

  /** Moves the focus to the primary button of the page that has just been shown. */
  void enterPage() {
    lastFocused = null;
    restore();
  }

  /** Returns the focus to where it was, or to the control that replaced it. */
  void restore() {
    userActed = false;
    SwingUtilities.invokeLater(
        () -> {
          Component target = sheets.isOpen() ? null : findTarget();
          if (target != null) {
            moveTo(target);
          }
        });
  }

  void moveTo(Component control) {
    lastFocused = control;
    control.requestFocusInWindow();
  }

  @Override
  public void close() {
    Toolkit.getDefaultToolkit().removeAWTEventListener(this);
  }

  private void focusGained(JComponent owner) {
    if (body.isAncestorOf(owner) && sheets.isOpen()) {
      sheets.takeFocus();
    } else if (userActed) {
      lastFocused = body.isAncestorOf(owner) ? owner : lastFocused;
      if ((owner instanceof AbstractButton || owner instanceof JTextComponent)
          && owner.getParent() instanceof JComponent parent) {
        parent.scrollRectToVisible(owner.getBounds());
      }
    }
  }

  private @Nullable Component findTarget() {
    if (lastFocused != null && lastFocused.isShowing() && lastFocused.isEnabled()) {
      return lastFocused;
    }
    String name = lastFocused == null ? null : lastFocused.getName();
    Component sameName = name == null ? null : find(body, part -> name.equals(part.getName()));
    return sameName != null ? sameName : find(pages, Buttons::isPrimary);
  }

  private static @Nullable Component find(Container parent, Predicate<Component> wanted) {
    return ComponentTree.visible(parent)
        .filter(Component::isEnabled)
        .filter(wanted)
        .findFirst()
        .orElse(null);
  }
}
