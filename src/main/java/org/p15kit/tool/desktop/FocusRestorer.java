package org.p15kit.tool.desktop;

import java.awt.AWTEvent;
import java.awt.Component;
import java.awt.Toolkit;
import java.awt.event.AWTEventListener;
import java.awt.event.FocusEvent;
import java.awt.event.KeyEvent;
import java.awt.event.MouseEvent;
import java.util.Optional;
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
    sheets.openedOrClosed.subscribe(this::restore);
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

  /** Moves the focus to the control of this name, if it is showing. */
  void moveTo(String name) {
    named(name).ifPresent(this::focus);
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

  /** Returns the focus to where it was, or to the control that replaced it. */
  private void restore() {
    userActed = false;
    SwingUtilities.invokeLater(
        () -> {
          if (!sheets.isOpen()) {
            previous().or(() -> find(pages, Buttons::isPrimary)).ifPresent(this::focus);
          }
        });
  }

  private void focus(Component control) {
    lastFocused = control;
    control.requestFocusInWindow();
  }

  private Optional<Component> previous() {
    Optional<Component> last = Optional.ofNullable(lastFocused);
    return last.filter(control -> control.isShowing() && control.isEnabled())
        .or(() -> last.map(Component::getName).flatMap(this::named));
  }

  private Optional<Component> named(String name) {
    return find(body, part -> name.equals(part.getName()));
  }

  private static Optional<Component> find(Component parent, Predicate<Component> wanted) {
    return ComponentTree.visible(parent).filter(Component::isEnabled).filter(wanted).findFirst();
  }
}
