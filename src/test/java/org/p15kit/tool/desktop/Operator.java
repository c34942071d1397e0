package org.p15kit.tool.desktop;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.Component;
import java.awt.Container;
import java.awt.EventQueue;
import java.awt.KeyboardFocusManager;
import java.awt.datatransfer.DataFlavor;
import java.awt.datatransfer.Transferable;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.swing.AbstractButton;
import javax.swing.JComboBox;
import javax.swing.JComponent;
import javax.swing.JFileChooser;
import javax.swing.JLabel;
import javax.swing.JMenu;
import javax.swing.JMenuItem;
import javax.swing.TransferHandler;
import javax.swing.plaf.basic.BasicHTML;
import javax.swing.text.JTextComponent;
import org.assertj.swing.core.Robot;
import org.assertj.swing.edt.GuiActionRunner;
import org.assertj.swing.timing.Condition;
import org.assertj.swing.timing.Pause;
import org.assertj.swing.timing.Timeout;
import org.p15kit.tool.desktop.ui.SheetLayer;

/**
 * Drives the window as a user would: only what is showing, enabled and not behind a sheet. Each
 * step waits until it can be taken. Finding a control and using it are one event, so that a view
 * which is rebuilt in between cannot make a test flake.
 */
final class Operator {
  private static final Timeout TIMEOUT = Timeout.timeout(Long.getLong("p15kit.patience", 120_000));

  final MainWindow window;
  final Robot robot;

  Operator(MainWindow window, Robot robot) {
    this.window = window;
    this.robot = robot;
  }

  /** Presses the button, box or menu entry with this text or name. */
  Operator press(String label) {
    return use(AbstractButton.class, label, button -> button.doClick(0));
  }

  /** Chooses an entry of the menu bar. */
  Operator menu(String label) {
    until(
        "the menu entry " + label,
        () ->
            Arrays.stream(window.getJMenuBar().getComponents())
                .filter(Component::isEnabled)
                .anyMatch(menu -> click(((JMenu) menu).getMenuComponents(), label)));
    return this;
  }

  /** Chooses an entry of the menu that a button opens. */
  Operator menu(String button, String label) {
    return use(
        JComponent.class,
        button,
        owner -> assertThat(click(owner.getComponentPopupMenu().getComponents(), label)).isTrue());
  }

  /** Presses a button that opens a file dialog, and chooses this file in it. */
  Operator choose(String label, Path file) {
    use(AbstractButton.class, label, button -> EventQueue.invokeLater(button::doClick));
    until(
        "the file dialog",
        () -> {
          Component found =
              Stream.of(window.getOwnedWindows())
                  .flatMap(Operator::all)
                  .filter(part -> part instanceof JFileChooser && part.isShowing())
                  .findFirst()
                  .orElse(null);
          if (found instanceof JFileChooser chooser) {
            chooser.setSelectedFile(file.toFile());
            chooser.approveSelection();
          }
          return found != null;
        });
    return this;
  }

  Operator type(String field, String text) {
    return use(JTextComponent.class, field, found -> found.setText(text));
  }

  Operator select(String list, String entry) {
    return use(JComboBox.class, list, box -> box.setSelectedItem(entry));
  }

  String content(String field) {
    return query(JTextComponent.class, field, found -> found.getText());
  }

  Operator drop(Path... files) {
    until(
        "the window to take a drop",
        () -> {
          var drop = new TransferHandler.TransferSupport(window, new Dropped(List.of(files)));
          boolean possible = window.getTransferHandler().canImport(drop);
          if (possible) {
            window.getTransferHandler().importData(drop);
          }
          return possible;
        });
    return this;
  }

  /** Waits until all these texts are in view. */
  Operator sees(String... texts) {
    until(List.of(texts).toString(), () -> Stream.of(texts).allMatch(visibleText()::contains));
    assertThat(onEventThread(() -> all(window).filter(Operator::isHtml).toList())).isEmpty();
    return this;
  }

  /** Waits until the label with this name has just this text. */
  Operator reads(String name, String text) {
    until(
        name + " = " + text,
        () -> find(JLabel.class, name).anyMatch(l -> l.getText().equals(text)));
    return this;
  }

  /** Waits until the labels with these names stand in this order. */
  Operator seesInOrder(String... names) {
    List<String> expected = List.of(names);
    until(
        "the order " + expected,
        () ->
            reachable()
                .flatMap(part -> expected.stream().filter(name -> hasNameOrText(part, name)))
                .toList()
                .equals(expected));
    return this;
  }

  Operator waitsForSheetToClose() {
    until("the sheet to close", () -> !sheets().isOpen());
    return this;
  }

  Operator cannotPress(String label) {
    until(
        label + " to be disabled",
        () -> find(AbstractButton.class, label).anyMatch(b -> !b.isEnabled()));
    return this;
  }

  /** Waits until the control with this text or name has the keyboard. */
  Operator hasFocusOn(String label) {
    until(
        "the focus on " + label, () -> focusOwner() != null && hasNameOrText(focusOwner(), label));
    return this;
  }

  /** Presses a real key. */
  Operator key(int code, int... modifiers) {
    robot.pressAndReleaseKey(code, modifiers);
    return this;
  }

  <C extends Component, T> T query(Class<C> type, String name, Function<C, T> property) {
    until(name, () -> find(type, name).findAny().isPresent());
    return onEventThread(() -> property.apply(find(type, name).findFirst().orElseThrow()));
  }

  <C extends Component> Operator use(Class<C> type, String label, Consumer<C> action) {
    until(
        label + " to be usable",
        () -> {
          C found = find(type, label).filter(Component::isEnabled).findFirst().orElse(null);
          if (found != null) {
            action.accept(found);
          }
          return found != null;
        });
    return this;
  }

  /** Checks that no label is cut off at the bottom, and saves a picture if those were asked for. */
  Operator picture(String name) {
    until("every label to have its height", () -> reachable().noneMatch(Operator::isTooLow));
    Screenshots.take(this, name);
    return this;
  }

  String allVisibleText() {
    return onEventThread(this::visibleText);
  }

  void until(String what, Callable<Boolean> condition) {
    Pause.pause(
        new Condition(what) {
          @Override
          public boolean test() {
            return onEventThread(condition);
          }

          @Override
          protected String descriptionAddendum() {
            return "; in view:\n" + allVisibleText();
          }
        },
        TIMEOUT);
  }

  static <T> T onEventThread(Callable<T> query) {
    return GuiActionRunner.execute(query);
  }

  static Component focusOwner() {
    return KeyboardFocusManager.getCurrentKeyboardFocusManager().getFocusOwner();
  }

  /** Returns what can be reached: the sheet if there is one, else the whole window. */
  Stream<Component> reachable() {
    return all(sheets().isOpen() ? sheets() : window.getContentPane()).filter(Component::isShowing);
  }

  private String visibleText() {
    return reachable()
        .map(Operator::text)
        .filter(t -> !t.isEmpty())
        .collect(Collectors.joining("\n"));
  }

  private <C extends Component> Stream<C> find(Class<C> type, String label) {
    return reachable()
        .filter(type::isInstance)
        .map(type::cast)
        .filter(c -> hasNameOrText(c, label));
  }

  private SheetLayer sheets() {
    return window.files.sheets();
  }

  private static boolean click(Component[] entries, String label) {
    for (Component entry : entries) {
      if (entry instanceof JMenuItem item && item.isEnabled() && item.getText().equals(label)) {
        item.doClick(0);
        return true;
      }
    }
    return false;
  }

  private static boolean hasNameOrText(Component part, String label) {
    return label.equals(part.getName()) || label.equals(text(part));
  }

  private static String text(Component part) {
    if (part instanceof JLabel label) {
      return Objects.toString(label.getText(), "");
    }
    return part instanceof AbstractButton button ? button.getText() : "";
  }

  private static boolean isTooLow(Component part) {
    return part instanceof JLabel && part.getHeight() < part.getPreferredSize().height;
  }

  private static boolean isHtml(Component part) {
    return part instanceof JComponent c
        && (c.getClientProperty(BasicHTML.propertyKey) != null
            || BasicHTML.isHTMLString(c.getToolTipText()));
  }

  static Stream<Component> all(Component part) {
    Component[] children = part instanceof Container c ? c.getComponents() : new Component[0];
    return Stream.concat(Stream.of(part), Stream.of(children).flatMap(Operator::all));
  }

  private record Dropped(List<Path> files) implements Transferable {
    @Override
    public DataFlavor[] getTransferDataFlavors() {
      return new DataFlavor[] {DataFlavor.javaFileListFlavor};
    }

    @Override
    public boolean isDataFlavorSupported(DataFlavor flavor) {
      return flavor.isFlavorJavaFileListType();
    }

    @Override
    public Object getTransferData(DataFlavor flavor) {
      return files.stream().map(Path::toFile).toList();
    }
  }
}
