package org.p15kit.tool.desktop;

import com.formdev.flatlaf.FlatClientProperties;
import com.formdev.flatlaf.util.UIScale;
import java.awt.Dimension;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.p15kit.tool.desktop.model.CardState;
import org.p15kit.tool.desktop.model.Desk;
import org.p15kit.tool.desktop.model.Desk.Page;
import org.p15kit.tool.desktop.model.KeyFile;
import org.p15kit.tool.desktop.model.Slot;
import org.p15kit.tool.desktop.ui.Buttons;
import org.p15kit.tool.desktop.ui.Glyph;
import org.p15kit.tool.desktop.ui.Pane;
import org.p15kit.tool.desktop.ui.Scroller;
import org.p15kit.tool.desktop.ui.Text;
import org.p15kit.tool.desktop.ui.Tone;

/** The readers as they come and go, and the way to the other pages. */
final class Sidebar extends Pane {
  private final Desk desk;
  private final Pane readers = Pane.column(2);
  private final Map<Slot, NavButton> buttons = new LinkedHashMap<>();
  private final NavButton none;
  private final NavButton keys;
  private final NavButton batch;
  private final NavButton trace;

  Sidebar(Desk desk) {
    super(0);
    this.desk = desk;
    none = new NavButton("No reader", () -> desk.show(Page.CARD));
    keys = new NavButton("Key file", () -> desk.show(Page.KEYS));
    batch = new NavButton("Batch", () -> desk.show(Page.BATCH));
    trace = new NavButton("Trace", () -> desk.show(Page.TRACE));
    Runnable simulate =
        () -> {
          desk.addSimulator();
          desk.show(desk.page() == Page.BATCH ? Page.BATCH : Page.CARD);
        };
    Pane add = Pane.row(0, Buttons.quiet("Add a simulated card", Glyph.PLUS, simulate)).pad(2, 4);
    Pane list =
        Pane.column(
            2, heading("Readers"), readers.with(none), add, heading("Work"), keys, batch, trace);
    grow(new Scroller(list.pad(4, 10)));
    putClientProperty(FlatClientProperties.STYLE_CLASS, "sidebar");
    setPreferredSize(UIScale.scale(new Dimension(236, 0)));
    desk.changed.follow(this::refresh);
  }

  private void refresh() {
    if (!desk.slots().equals(List.copyOf(buttons.keySet()))) {
      buttons.keySet().retainAll(desk.slots());
      readers.clear().with(none);
      for (Slot slot : desk.slots()) {
        readers.with(
            buttons.computeIfAbsent(
                slot, s -> new NavButton(Slot.shortName(s.name()), () -> desk.show(s))));
      }
    }
    Page page = desk.page();
    none.setVisible(buttons.isEmpty());
    none.update(Glyph.READER, "Plug one in", Tone.MUTED, page == Page.CARD);
    buttons.forEach(
        (slot, button) -> update(button, slot, page == Page.CARD && slot.equals(desk.selected())));
    KeyFile file = desk.keyFile();
    keys.update(
        Glyph.DOCUMENT, file == null ? "None open" : file.name(), Tone.MUTED, page == Page.KEYS);
    batch.update(
        Glyph.BATCH,
        desk.isLent() ? "Running" : "A whole box of cards",
        desk.isLent() ? Tone.SUCCESS : Tone.MUTED,
        page == Page.BATCH);
    trace.update(Glyph.TRACE, "For support", Tone.MUTED, page == Page.TRACE);
  }

  private static void update(NavButton button, Slot slot, boolean current) {
    CardState state = slot.state();
    Glyph glyph = slot.hasCard() ? Glyph.CARD : Glyph.READER;
    if (state instanceof CardState.Ready card) {
      button.update(glyph, card.name(), Tone.MUTED, current);
    } else if (state instanceof CardState.Bare bare) {
      String text =
          switch (bare) {
            case EMPTY -> "No card";
            case READING -> "Reading…";
            case BLANK -> "Blank card";
            case IN_BATCH -> slot.hasCard() ? "Card inserted" : "No card";
          };
      button.update(glyph, text, Tone.MUTED, current);
    } else {
      button.update(glyph, "Unreadable card", Tone.ERROR, current);
    }
  }

  private static Pane heading(String text) {
    return Pane.column(0, Text.caption(text)).constrain("insets 17 12 5 12");
  }
}
