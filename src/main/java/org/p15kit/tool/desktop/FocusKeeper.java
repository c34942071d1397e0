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
import org.p15kit.tool.desktop.ui.Sheets;

/**
 * Keeps the keyboard's place. Views are rebuilt as cards change, and sheets come and go; after
 * either, the focus returns to the control of the same name, or else to the page's next step.
 */
final class FocusKeeper implements AWTEventListener, AutoCloseable {
  private final JComponent body;
  private final JComponent pages;
  private final Sheets sheets;

  /** The control that the user was at. Where Swing puts the focus when that goes does not count. */
  private @Nullable Component place;

  private boolean userActed;

  FocusKeeper(JComponent body, JComponent pages, Sheets sheets) {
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
      arrivedAt(owner);
    }
  }

  /** Finds a new place, if the view has changed under the old one. */
  void viewChanged() {
    if (place == null || !place.isShowing()) {
      restore();
    }
  }

  /** Moves the focus to the next step of the page that has just been shown. */
  void enterPage() {
    place = null;
    restore();
  }

  /** Returns the focus to where it was, or to what stands there now. */
  void restore() {
    userActed = false;
    SwingUtilities.invokeLater(
        () -> {
          Component heir = sheets.isOpen() ? null : heir();
          if (heir != null) {
            moveTo(heir);
          }
        });
  }

  void moveTo(Component control) {
    place = control;
    control.requestFocusInWindow();
  }

  @Override
  public void close() {
    Toolkit.getDefaultToolkit().removeAWTEventListener(this);
  }

  private void arrivedAt(JComponent owner) {
    if (body.isAncestorOf(owner) && sheets.isOpen()) {
      sheets.takeFocus();
    } else if (userActed) {
      place = body.isAncestorOf(owner) ? owner : place;
      if ((owner instanceof AbstractButton || owner instanceof JTextComponent)
          && owner.getParent() instanceof JComponent parent) {
        parent.scrollRectToVisible(owner.getBounds());
      }
    }
  }

  private @Nullable Component heir() {
    if (place != null && place.isShowing() && place.isEnabled()) {
      return place;
    }
    String name = place == null ? null : place.getName();
    Component namesake = name == null ? null : find(body, part -> name.equals(part.getName()));
    return namesake != null ? namesake : find(pages, Buttons::isPrimary);
  }

  private static @Nullable Component find(Container parent, Predicate<Component> wanted) {
    return ComponentTree.visible(parent)
        .filter(Component::isEnabled)
        .filter(wanted)
        .findFirst()
        .orElse(null);
  }
}
