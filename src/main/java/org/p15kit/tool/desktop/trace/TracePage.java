package org.p15kit.tool.desktop.trace;

import com.formdev.flatlaf.FlatClientProperties;
import java.awt.Rectangle;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import javax.swing.SwingUtilities;
import org.p15kit.tool.common.OutputGuard;
import org.p15kit.tool.common.OutputKind;
import org.p15kit.tool.desktop.model.Desk;
import org.p15kit.tool.desktop.model.Trace.Entry;
import org.p15kit.tool.desktop.model.Workers;
import org.p15kit.tool.desktop.ui.Buttons;
import org.p15kit.tool.desktop.ui.Choosers;
import org.p15kit.tool.desktop.ui.Conversation;
import org.p15kit.tool.desktop.ui.Glyph;
import org.p15kit.tool.desktop.ui.Pane;
import org.p15kit.tool.desktop.ui.Parts;
import org.p15kit.tool.desktop.ui.Sheet;
import org.p15kit.tool.desktop.ui.Sheets;
import org.p15kit.tool.desktop.ui.Table;
import org.p15kit.tool.desktop.ui.Text;
import org.p15kit.tool.desktop.ui.Tone;

/** The masked trace, to read, copy or save for support. */
public final class TracePage extends Pane {
  private final Desk desk;
  private final Sheets sheets;
  private final Pane filled = Pane.column(14);
  private final Pane empty =
      Parts.empty(
          Glyph.TRACE,
          Tone.MUTED,
          "Nothing has been sent to a card",
          "Each command and its reply will be listed here, with PINs and keys masked.");
  private final Table<Entry> table =
      new Table<>(
          "trace",
          List.of(
              new Table.Column<>("Time", 120, Entry::time),
              new Table.Column<>("Reader", 130, Entry::reader),
              new Table.Column<>("Command (>) or reply (<)", 490, Entry::text),
              new Table.Column<>("Status", 70, TracePage::status)));

  public TracePage(Desk desk, Sheets sheets) {
    super(0);
    this.desk = desk;
    this.sheets = sheets;
    table.putClientProperty(FlatClientProperties.STYLE, "font: -1 $monospaced.font; rowHeight: 22");
    Runnable save = () -> Choosers.save(this, "Save the trace", "p15-trace.txt", this::save);
    filled.with(
        Parts.header(
            "Trace",
            "PINs and keys are masked. Serials and labels are not.",
            Buttons.plain("Clear", desk.trace::clear),
            Buttons.copy(this::text),
            Buttons.primary("Save…", save)));
    filled.grow(Parts.framed(table));
    grow(empty).grow(filled).pad(24, 28);
    desk.trace.changed.follow(this::refresh);
    desk.changed.follow(this::refresh);
  }

  private void refresh() {
    if (desk.page() != Desk.Page.TRACE) {
      return;
    }
    List<Entry> entries = desk.trace.entries();
    empty.setVisible(entries.isEmpty());
    filled.setVisible(!entries.isEmpty());
    Rectangle seen = table.getVisibleRect();
    boolean atEnd = seen.getMaxY() >= table.getHeight() - table.getRowHeight();
    table.setRows(entries);
    if (atEnd) {
      SwingUtilities.invokeLater(
          () -> table.scrollRectToVisible(table.getCellRect(table.getRowCount() - 1, 0, true)));
    }
  }

  /** A long reply is cut short in its column, and its end matters most. */
  private static String status(Entry entry) {
    String text = entry.text();
    return text.startsWith("<") ? text.substring(text.lastIndexOf(' ') + 1) : "";
  }

  private String text() {
    return desk.trace.entries().stream()
        .map(e -> e.time() + "  " + Text.printable(e.reader()) + "  " + e.text() + "\n")
        .collect(Collectors.joining());
  }

  private void save(Path file) {
    new Conversation(sheets)
        .start(
            Workers.FILES,
            failure -> Sheet.failure("The trace was not saved", failure),
            () -> {
              new OutputGuard().writes("the trace", file, OutputKind.TRACE).check();
              Files.writeString(file, text());
            });
  }
}
