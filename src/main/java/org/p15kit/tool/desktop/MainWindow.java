package org.p15kit.tool.desktop;

import com.formdev.flatlaf.util.UIScale;
import java.awt.BorderLayout;
import java.awt.CardLayout;
import java.awt.Component;
import java.awt.Dimension;
import java.awt.GraphicsEnvironment;
import java.awt.Rectangle;
import java.awt.event.WindowAdapter;
import java.awt.event.WindowEvent;
import java.util.concurrent.CompletableFuture;
import javax.swing.JFrame;
import javax.swing.JLayeredPane;
import javax.swing.JPanel;
import javax.swing.SwingUtilities;
import org.p15kit.tool.desktop.batch.BatchPage;
import org.p15kit.tool.desktop.card.CardActions;
import org.p15kit.tool.desktop.card.CardPage;
import org.p15kit.tool.desktop.keys.KeyFileActions;
import org.p15kit.tool.desktop.keys.KeyFileDrop;
import org.p15kit.tool.desktop.keys.KeyFilePage;
import org.p15kit.tool.desktop.model.Desk;
import org.p15kit.tool.desktop.model.Desk.Page;
import org.p15kit.tool.desktop.model.Workers;
import org.p15kit.tool.desktop.trace.TracePage;
import org.p15kit.tool.desktop.ui.Glyph;
import org.p15kit.tool.desktop.ui.Sheet;
import org.p15kit.tool.desktop.ui.Sheets;
import org.p15kit.tool.desktop.ui.Text;
import org.p15kit.tool.desktop.ui.Tone;

/** The one window: the sidebar, the page beside it, and sheets over both. */
final class MainWindow extends JFrame {
  /**
   * Swing asks for heights before it sets widths, which does not suit wrapped text. So the first
   * pass sets the widths, the second the heights, and the third allows for a new scroll bar.
   */
  private static final int LAYOUT_PASSES = 3;

  final KeyFileActions files;

  private final CompletableFuture<CompletableFuture<Void>> closing = new CompletableFuture<>();

  /** Completes once the window has gone, every card is locked and the keys are wiped. */
  final CompletableFuture<Void> closed = closing.thenCompose(work -> work);

  private final Desk desk;
  private final Sheets sheets = new Sheets();
  private final CardLayout deck = new CardLayout();
  private final JPanel pages = new JPanel(deck);
  private final BatchPage batch;
  private final FocusKeeper focus;
  private Page shown = Page.CARD;

  MainWindow(Desk desk) {
    super("p15kit");
    this.desk = desk;
    files = new KeyFileActions(desk, sheets);
    CardActions cards = new CardActions(desk, sheets);
    KeyFilePage keys = new KeyFilePage(files, cards::personalise);
    batch = new BatchPage(files);
    pages.add(new CardPage(cards, files), Page.CARD.name());
    pages.add(keys, Page.KEYS.name());
    pages.add(batch, Page.BATCH.name());
    pages.add(new TracePage(desk, sheets), Page.TRACE.name());
    JPanel body = new JPanel(new BorderLayout());
    body.add(new Sidebar(desk), BorderLayout.LINE_START);
    body.add(pages);
    setContentPane(layers(body, sheets));

    focus = new FocusKeeper(body, pages, sheets);
    Runnable find =
        () -> {
          desk.show(Page.KEYS);
          SwingUtilities.invokeLater(() -> keys.search().ifPresent(focus::moveTo));
        };
    Menus menus = new Menus(files, cards, find, this::askToQuit);
    setJMenuBar(menus);
    sheets.onChange(
        open -> {
          menus.allow(!open);
          if (!open) {
            focus.restore();
          }
        });
    desk.changed.follow(this::turnPage);
    setTransferHandler(new KeyFileDrop(files));
    setIconImages(Glyph.windowIcons());
    setDefaultCloseOperation(DO_NOTHING_ON_CLOSE);
    addWindowListener(
        new WindowAdapter() {
          @Override
          public void windowOpened(WindowEvent event) {
            focus.enterPage();
          }

          @Override
          public void windowClosing(WindowEvent event) {
            askToQuit();
          }
        });
    fitScreen();
  }

  /** Closes the window at once. Writes that are under way still run to their end. */
  void quit() {
    if (!isDisplayable()) {
      return;
    }
    focus.close();
    dispose();
    CompletableFuture<Void> batchEnded = CompletableFuture.runAsync(batch::close, Workers.FILES);
    closing.complete(desk.close(batchEnded));
  }

  private void askToQuit() {
    if (desk.isLent() && !sheets.isOpen()) {
      sheets.ask(
          new Sheet(Glyph.BATCH, Tone.WARNING, "Quit during the batch?")
              .say("The ledger keeps what is done, so you can go on later. No report is saved now.")
              .asks("Quit"),
          this::quit);
    } else {
      quit();
    }
  }

  private void turnPage() {
    if (shown != desk.page()) {
      shown = desk.page();
      deck.show(pages, shown.name());
      focus.enterPage();
    } else {
      focus.viewChanged();
    }
  }

  private void fitScreen() {
    Rectangle screen = GraphicsEnvironment.getLocalGraphicsEnvironment().getMaximumWindowBounds();
    setMinimumSize(within(screen, 1020, 560));
    setSize(within(screen, 1100, 700));
    setLocationRelativeTo(null);
  }

  private static Dimension within(Rectangle screen, int width, int height) {
    return new Dimension(
        Math.min(screen.width, UIScale.scale(width)),
        Math.min(screen.height, UIScale.scale(height)));
  }

  private static JLayeredPane layers(Component below, Component above) {
    JLayeredPane layers =
        new JLayeredPane() {
          @Override
          public void doLayout() {
            below.setSize(getSize());
            above.setSize(getSize());
          }

          @Override
          protected void validateTree() {
            for (int pass = 0; pass < LAYOUT_PASSES; pass++) {
              Text.invalidateMisfits(this);
              super.validateTree();
            }
          }
        };
    layers.add(below, JLayeredPane.DEFAULT_LAYER);
    layers.add(above, JLayeredPane.MODAL_LAYER);
    return layers;
  }
}
