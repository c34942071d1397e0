package org.p15kit.tool.desktop;

import java.awt.Toolkit;
import java.awt.event.KeyEvent;
import java.util.function.BooleanSupplier;
import javax.swing.JCheckBoxMenuItem;
import javax.swing.JMenu;
import javax.swing.JMenuBar;
import javax.swing.JMenuItem;
import javax.swing.KeyStroke;
import org.p15kit.tool.desktop.card.CardActions;
import org.p15kit.tool.desktop.keys.KeyFileActions;
import org.p15kit.tool.desktop.model.CardState;
import org.p15kit.tool.desktop.model.DesktopModel;
import org.p15kit.tool.desktop.model.DesktopModel.Page;
import org.p15kit.tool.desktop.ui.Buttons;
import org.p15kit.tool.desktop.ui.SheetLayer;
import org.p15kit.tool.desktop.ui.Theme;

/** The menu bar, which also defines the keyboard shortcuts. */
final class MainMenuBar extends JMenuBar {
  private static final int NO_KEY = KeyEvent.VK_UNDEFINED;

  private final DesktopModel model;
  private final SheetLayer sheets;

  MainMenuBar(KeyFileActions files, CardActions cards, Runnable find, Runnable quit) {
    model = files.model();
    sheets = files.sheets();
    BooleanSupplier always = () -> true;
    BooleanSupplier noBatch = () -> !model.isBatchRunning();
    BooleanSupplier closable = () -> model.keyFile() != null && !model.isBatchRunning();
    BooleanSupplier readable = () -> model.selected() != null && !model.isBatchRunning();
    BooleanSupplier blank = () -> model.card() == CardState.Simple.BLANK;
    BooleanSupplier ready = () -> model.card() instanceof CardState.Ready;

    JMenu file = menu("File");
    item(file, "Open key file…", KeyEvent.VK_O, noBatch, files::choose);
    item(file, "Use sample keys", NO_KEY, noBatch, files::useSamples);
    item(file, "Find keys", KeyEvent.VK_F, () -> model.keyFile() != null, find);
    item(file, "Close key file", KeyEvent.VK_W, closable, files::close);
    file.addSeparator();
    item(file, "Quit", KeyEvent.VK_Q, always, quit);

    JMenu card = menu("Card");
    item(card, "Personalise…", KeyEvent.VK_P, noBatch, () -> cards.personalise());
    item(card, "Set up without keys…", NO_KEY, blank, cards::setUp);
    item(card, "Unlock or lock", KeyEvent.VK_L, ready, cards::toggleLock);
    item(card, "Read again", KeyEvent.VK_R, readable, cards::readAgain);
    item(card, "Check and repair…", KeyEvent.VK_K, ready, cards::check);
    item(card, "Erase…", NO_KEY, ready, cards::erase);
    card.addSeparator();
    item(card, "Add a simulated card", KeyEvent.VK_N, always, model::addSimulator);

    JMenu view = menu("View");
    item(view, "Card", KeyEvent.VK_1, always, () -> model.show(Page.CARD));
    item(view, "Key file", KeyEvent.VK_2, always, () -> model.show(Page.KEYS));
    item(view, "Batch", KeyEvent.VK_3, always, () -> model.show(Page.BATCH));
    item(view, "Trace", KeyEvent.VK_4, always, () -> model.show(Page.TRACE));
    view.addSeparator();
    JMenuItem dark = view.add(new JCheckBoxMenuItem("Dark theme", Theme.current() == Theme.DARK));
    dark.setAccelerator(shortcut(KeyEvent.VK_D));
    dark.addActionListener(event -> (dark.isSelected() ? Theme.DARK : Theme.LIGHT).apply());
  }

  private JMenu menu(String title) {
    JMenu menu = add(new JMenu(title));
    menu.setMnemonic(title.charAt(0));
    sheets.openedOrClosed.subscribe(() -> menu.setEnabled(!sheets.isOpen()));
    return menu;
  }

  private void item(JMenu menu, String text, int key, BooleanSupplier possible, Runnable action) {
    JMenuItem item = menu.add(Buttons.item(text, action));
    if (key != NO_KEY) {
      item.setAccelerator(shortcut(key));
    }
    model.changed.subscribe(() -> item.setEnabled(possible.getAsBoolean()));
  }

  private static KeyStroke shortcut(int key) {
    return KeyStroke.getKeyStroke(key, Toolkit.getDefaultToolkit().getMenuShortcutKeyMaskEx());
  }
}
