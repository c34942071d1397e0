package org.p15kit.tool.desktop.ui;

import com.formdev.flatlaf.util.UIScale;
import java.awt.KeyboardFocusManager;
import java.awt.event.ActionEvent;
import java.awt.event.KeyEvent;
import java.awt.event.MouseAdapter;
import java.awt.event.MouseEvent;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import javax.swing.AbstractAction;
import javax.swing.JTable;
import javax.swing.KeyStroke;
import javax.swing.SwingConstants;
import javax.swing.table.AbstractTableModel;
import javax.swing.table.DefaultTableCellRenderer;

/** A table of plain text, which puts a row into words only when it comes into view. */
public final class Table<R> extends JTable {
  /** A column, whose width is relative to the others'. */
  public record Column<R>(String title, int width, Function<R, String> text) {}

  private final Rows<R> rows;

  public Table(String name, List<Column<R>> columns) {
    rows = new Rows<>(columns);
    setModel(rows);
    setName(name);
    getAccessibleContext().setAccessibleName(name);
    setDefaultRenderer(Object.class, Text.plain(new DefaultTableCellRenderer()));
    for (int i = 0; i < columns.size(); i++) {
      getColumnModel().getColumn(i).setPreferredWidth(UIScale.scale(columns.get(i).width()));
    }
    setFillsViewportHeight(true);
    getTableHeader().setReorderingAllowed(false);
    // Tab leaves the table, in place of walking through every cell.
    setFocusTraversalKeys(KeyboardFocusManager.FORWARD_TRAVERSAL_KEYS, null);
    setFocusTraversalKeys(KeyboardFocusManager.BACKWARD_TRAVERSAL_KEYS, null);
  }

  /** Shows these rows. The list is not copied. */
  public void setRows(List<R> value) {
    rows.shown = value;
    rows.fireTableDataChanged();
  }

  public List<R> selection() {
    return Arrays.stream(getSelectedRows()).mapToObj(rows.shown::get).toList();
  }

  /** Sets what Enter and a double click do. */
  public void onOpen(Runnable action) {
    getInputMap(WHEN_FOCUSED).put(KeyStroke.getKeyStroke(KeyEvent.VK_ENTER, 0), "open");
    getActionMap()
        .put(
            "open",
            new AbstractAction() {
              @Override
              public void actionPerformed(ActionEvent event) {
                action.run();
              }
            });
    addMouseListener(
        new MouseAdapter() {
          @Override
          public void mouseClicked(MouseEvent event) {
            if (event.getClickCount() == 2 && rowAtPoint(event.getPoint()) >= 0) {
              action.run();
            }
          }
        });
  }

  @Override
  public void updateUI() {
    super.updateUI();
    if (getTableHeader().getDefaultRenderer() instanceof DefaultTableCellRenderer header) {
      header.setHorizontalAlignment(SwingConstants.LEADING);
    }
  }

  private static final class Rows<R> extends AbstractTableModel {
    private final List<Column<R>> columns;
    private List<R> shown = List.of();

    Rows(List<Column<R>> columns) {
      this.columns = columns;
    }

    @Override
    public int getRowCount() {
      return shown.size();
    }

    @Override
    public int getColumnCount() {
      return columns.size();
    }

    @Override
    public String getColumnName(int column) {
      return columns.get(column).title();
    }

    @Override
    public String getValueAt(int row, int column) {
      return Text.printable(columns.get(column).text().apply(shown.get(row)));
    }
  }
}
