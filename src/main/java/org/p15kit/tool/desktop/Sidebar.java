package org.p15kit.tool.desktop;

import static org.p15kit.tool.desktop.ui.ThemeColor.MUTED;

import com.formdev.flatlaf.FlatClientProperties;
import com.formdev.flatlaf.util.UIScale;
import java.awt.Dimension;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.p15kit.tool.desktop.model.CardState;
import org.p15kit.tool.desktop.model.DesktopModel;
import org.p15kit.tool.desktop.model.DesktopModel.Page;
import org.p15kit.tool.desktop.model.OpenKeyFile;
import org.p15kit.tool.desktop.model.ReaderModel;
import org.p15kit.tool.desktop.ui.Buttons;
import org.p15kit.tool.desktop.ui.FittedScrollPane;
import org.p15kit.tool.desktop.ui.MigPanel;
import org.p15kit.tool.desktop.ui.PlainLabel;
import org.p15kit.tool.desktop.ui.SvgIcon;
import org.p15kit.tool.desktop.ui.ThemeColor;

/** Lists the connected readers and the other pages. */
final class Sidebar extends MigPanel {
  private final DesktopModel model;
  private final MigPanel readers = MigPanel.column(2);
  private final Map<ReaderModel, SidebarButton> buttons = new LinkedHashMap<>();
  private final SidebarButton none;
  private final SidebarButton keys;
  private final SidebarButton batch;
  private final SidebarButton trace;

  Sidebar(DesktopModel model) {
    super(0);
    this.model = model;
    none = new SidebarButton("No reader", () -> model.show(Page.CARD));
    keys = new SidebarButton("Key file", () -> model.show(Page.KEYS));
    batch = new SidebarButton("Batch", () -> model.show(Page.BATCH));
    trace = new SidebarButton("Trace", () -> model.show(Page.TRACE));
    Runnable simulate =
        () -> {
          model.addSimulator();
          model.show(model.page() == Page.BATCH ? Page.BATCH : Page.CARD);
        };
    MigPanel add =
        MigPanel.row(0, Buttons.quiet("Add a simulated card", SvgIcon.PLUS, simulate)).pad(2, 4);
    MigPanel list =
        MigPanel.column(2, heading("Readers"), readers, add, heading("Work"), keys, batch, trace);
    grow(new FittedScrollPane(list.pad(4, 10)));
    putClientProperty(FlatClientProperties.STYLE_CLASS, "sidebar");
    setPreferredSize(UIScale.scale(new Dimension(236, 0)));
    model.changed.watch(() -> List.copyOf(model.readerModels()), this::listReaders);
    model.changed.subscribe(this::refresh);
  }

  private void listReaders() {
    buttons.keySet().retainAll(model.readerModels());
    readers.clear().with(none);
    for (ReaderModel reader : model.readerModels()) {
      String name = ReaderModel.shortName(reader.name());
      readers.with(
          buttons.computeIfAbsent(reader, r -> new SidebarButton(name, () -> model.show(r))));
    }
    none.setVisible(buttons.isEmpty());
  }

  private void refresh() {
    Page page = model.page();
    none.update(SvgIcon.READER, "Plug one in", MUTED, page == Page.CARD);
    buttons.forEach(this::update);
    OpenKeyFile file = model.keyFile();
    keys.update(
        SvgIcon.DOCUMENT, file == null ? "None open" : file.name(), MUTED, page == Page.KEYS);
    boolean running = model.isBatchRunning();
    String state = running ? "Running" : "A whole box of cards";
    batch.update(SvgIcon.BATCH, state, running ? ThemeColor.SUCCESS : MUTED, page == Page.BATCH);
    trace.update(SvgIcon.TRACE, "For support", MUTED, page == Page.TRACE);
  }

  private void update(ReaderModel reader, SidebarButton button) {
    boolean current = model.page() == Page.CARD && reader.equals(model.selected());
    ThemeColor color = reader.state() instanceof CardState.Unreadable ? ThemeColor.ERROR : MUTED;
    button.update(reader.hasCard() ? SvgIcon.CARD : SvgIcon.READER, status(reader), color, current);
  }

  private static String status(ReaderModel reader) {
    if (reader.state() instanceof CardState.Simple simple) {
      return switch (simple) {
        case EMPTY -> "No card";
        case READING -> "Reading…";
        case BLANK -> "Blank card";
        case IN_BATCH -> reader.hasCard() ? "Card inserted" : "No card";
      };
    }
    return reader.state() instanceof CardState.Ready card ? card.name() : "Unreadable card";
  }

  private static MigPanel heading(String text) {
    return MigPanel.column(0, PlainLabel.caption(text)).constrain("insets 17 12 5 12");
  }
}
