package org.p15kit.tool.desktop;

import static org.p15kit.tool.desktop.model.DisplayText.printable;

import com.formdev.flatlaf.FlatClientProperties;
import java.awt.Rectangle;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import javax.swing.SwingUtilities;
import org.p15kit.tool.common.OutputGuard;
import org.p15kit.tool.common.OutputKind;
import org.p15kit.tool.desktop.model.ApduTrace.TraceLine;
import org.p15kit.tool.desktop.model.DesktopModel;
import org.p15kit.tool.desktop.ui.Buttons;
import org.p15kit.tool.desktop.ui.DialogTask;
import org.p15kit.tool.desktop.ui.FileDialogs;
import org.p15kit.tool.desktop.ui.MigPanel;
import org.p15kit.tool.desktop.ui.PlainTable;
import org.p15kit.tool.desktop.ui.PlainTable.ColumnSpec;
import org.p15kit.tool.desktop.ui.Sheet;
import org.p15kit.tool.desktop.ui.SheetLayer;
import org.p15kit.tool.desktop.ui.SvgIcon;
import org.p15kit.tool.desktop.ui.Widgets;

/** The masked trace, to read, copy or save for support. */
public final class TracePage extends MigPanel {
  private final DesktopModel model;
  private final SheetLayer sheets;
  private final MigPanel filled = MigPanel.column(14);
  private final MigPanel empty =
      Widgets.placeholder(
          SvgIcon.TRACE,
          "Nothing has been sent to a card",
          "Each command and its reply will be listed here, with PINs and keys masked.");
  private final PlainTable<TraceLine> table =
      new PlainTable<>(
          "trace",
          List.of(
              new ColumnSpec<>("Time", 120, TraceLine::time),
              new ColumnSpec<>("Reader", 130, TraceLine::reader),
              new ColumnSpec<>("Command (>) or reply (<)", 490, TraceLine::text),
              new ColumnSpec<>("Status", 70, TracePage::status)));

  public TracePage(DesktopModel model, SheetLayer sheets) {
    super(0);
    this.model = model;
    this.sheets = sheets;
    table.putClientProperty(FlatClientProperties.STYLE, "font: -1 $monospaced.font; rowHeight: 22");
    Runnable save = () -> FileDialogs.save(this, "Save the trace", "p15-trace.txt", this::save);
    filled.with(
        Widgets.header(
            "Trace",
            "PINs and keys are masked. Serials and labels are not.",
            Buttons.plain("Clear", model.trace::clear),
            Buttons.copy(this::text),
            Buttons.primary("Save…", save)));
    filled.grow(Widgets.framed(table));
    grow(empty).grow(filled).pad(24, 28);
    model.trace.changed.subscribe(this::refresh);
    model.changed.subscribe(this::refresh);
  }

  private void refresh() {
    if (model.page() != DesktopModel.Page.TRACE) {
      return;
    }
    List<TraceLine> entries = model.trace.entries();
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

  /** Returns a reply's status word, which would be cut off the end of a long reply. */
  private static String status(TraceLine entry) {
    String text = entry.text();
    return text.startsWith("<") ? text.substring(text.lastIndexOf(' ') + 1) : "";
  }

  private String text() {
    return model.trace.entries().stream()
        .map(e -> e.time() + "  " + printable(e.reader()) + "  " + e.text() + "\n")
        .collect(Collectors.joining());
  }

  private void save(Path file) {
    DialogTask.start(
        sheets,
        failure -> Sheet.failure("The trace was not saved", failure),
        dialog -> {
          new OutputGuard().writes("the trace", file, OutputKind.TRACE).check();
          Files.writeString(file, text());
        });
  }
}
