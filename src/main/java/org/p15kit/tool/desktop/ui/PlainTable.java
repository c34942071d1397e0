package org.p15kit.tool.desktop.ui;

import static org.p15kit.tool.desktop.model.DisplayText.printable;

import com.formdev.flatlaf.util.UIScale;
import java.awt.KeyboardFocusManager;
import java.awt.event.KeyEvent;
import java.awt.event.MouseAdapter;
import java.awt.event.MouseEvent;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import javax.swing.JTable;
import javax.swing.KeyStroke;
import javax.swing.SwingConstants;
import javax.swing.table.AbstractTableModel;
import javax.swing.table.DefaultTableCellRenderer;

/** A table of plain text, which formats a row only when it comes into view. */
public final class PlainTable<R> extends JTable {
  /** A column, whose width is relative to the others'. */
  public record ColumnSpec<R>(String title, int width, Function<R, String> text) {}

  private final List<ColumnSpec<R>> columns;
  private final Model model = new Model();
  private int rowCount;
  private IntFunction<R> rows = List.<R>of()::get;

  public PlainTable(String name, List<ColumnSpec<R>> columns) {
    this.columns = columns;
    setModel(model);
    setName(name);
    getAccessibleContext().setAccessibleName(name);
    setDefaultRenderer(Object.class, PlainLabel.disableHtml(new DefaultTableCellRenderer()));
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
    setRows(value.size(), value::get);
  }

  /** Shows so many rows, each of which is fetched when it comes into view. */
  public void setRows(int count, IntFunction<R> row) {
    rowCount = count;
    rows = row;
    model.fireTableDataChanged();
  }

  /** Sets what Enter and a double click do. */
  public void onOpen(Runnable action) {
    registerKeyboardAction(
        event -> action.run(), KeyStroke.getKeyStroke(KeyEvent.VK_ENTER, 0), WHEN_FOCUSED);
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

  private final class Model extends AbstractTableModel {
    @Override
    public int getRowCount() {
      return rowCount;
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
      return printable(columns.get(column).text().apply(rows.apply(row)));
    }
  }
}
