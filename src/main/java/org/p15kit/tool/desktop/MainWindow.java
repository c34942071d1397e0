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
import org.p15kit.tool.desktop.keys.KeyFileDropHandler;
import org.p15kit.tool.desktop.keys.KeyFilePage;
import org.p15kit.tool.desktop.model.BackgroundThreads;
import org.p15kit.tool.desktop.model.DesktopModel;
import org.p15kit.tool.desktop.model.DesktopModel.Page;
import org.p15kit.tool.desktop.ui.PlainLabel;
import org.p15kit.tool.desktop.ui.Sheet;
import org.p15kit.tool.desktop.ui.SheetLayer;
import org.p15kit.tool.desktop.ui.SvgIcon;
import org.p15kit.tool.desktop.ui.ThemeColor;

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

  private final DesktopModel model;
  private final SheetLayer sheets = new SheetLayer();
  private final BatchPage batch;
  private final FocusRestorer focus;

  MainWindow(DesktopModel model) {
    super("p15kit");
    this.model = model;
    files = new KeyFileActions(model, sheets);
    CardActions cards = new CardActions(model, sheets);
    batch = new BatchPage(files);
    CardLayout cardLayout = new CardLayout();
    JPanel pages = new JPanel(cardLayout);
    pages.add(new CardPage(cards, files), Page.CARD.name());
    pages.add(new KeyFilePage(files, cards::personalise), Page.KEYS.name());
    pages.add(batch, Page.BATCH.name());
    pages.add(new TracePage(model, sheets), Page.TRACE.name());
    JPanel body = new JPanel(new BorderLayout());
    body.add(new Sidebar(model), BorderLayout.LINE_START);
    body.add(pages);
    setContentPane(layers(body, sheets));

    focus = new FocusRestorer(body, pages, sheets);
    Runnable find =
        () -> {
          model.show(Page.KEYS);
          SwingUtilities.invokeLater(() -> focus.moveTo("Search"));
        };
    setJMenuBar(new MainMenuBar(files, cards, find, this::askToQuit));
    model.changed.watch(
        model::page,
        () -> {
          cardLayout.show(pages, model.page().name());
          focus.enterPage();
        });
    model.changed.subscribe(focus::viewChanged);
    setTransferHandler(new KeyFileDropHandler(files));
    setIconImages(SvgIcon.windowIcons());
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
    CompletableFuture<Void> batchEnded =
        CompletableFuture.runAsync(batch::close, BackgroundThreads.NEW_THREAD);
    closing.complete(model.close(batchEnded));
  }

  private void askToQuit() {
    if (model.isBatchRunning() && !sheets.isOpen()) {
      sheets.confirm(
          new Sheet(SvgIcon.BATCH, ThemeColor.WARNING, "Quit during the batch?")
              .addText(
                  "The ledger keeps what is done, so you can go on later. No report is saved now.")
              .confirmWith("Quit"),
          this::quit);
    } else {
      quit();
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
              PlainLabel.invalidateWrongHeights(this);
              super.validateTree();
            }
          }
        };
    layers.add(below, JLayeredPane.DEFAULT_LAYER);
    layers.add(above, JLayeredPane.MODAL_LAYER);
    return layers;
  }
}
