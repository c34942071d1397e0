package org.p15kit.tool.desktop.ui;

import com.formdev.flatlaf.FlatClientProperties;
import javax.swing.JComponent;
import javax.swing.JPasswordField;
import javax.swing.JTextField;
import javax.swing.event.DocumentEvent;
import javax.swing.event.DocumentListener;

/** Makes the fields that people type into. A field's name is also its label. */
public final class InputFields {
  private InputFields() {}

  public static JTextField text(String name, String placeholder) {
    JTextField field = new JTextField();
    field.setName(name);
    field.putClientProperty(FlatClientProperties.PLACEHOLDER_TEXT, placeholder);
    return field;
  }

  public static JPasswordField secret(String name) {
    JPasswordField field = new JPasswordField();
    field.setName(name);
    return field;
  }

  /** Returns the field under its label, and above any hints. */
  public static MigPanel labelled(JComponent field, String... hints) {
    PlainLabel label = PlainLabel.body(field.getName());
    label.setLabelFor(field);
    MigPanel pane = MigPanel.column(3).with(label, "gapx 2 2").with(field);
    for (String hint : hints) {
      pane.with(PlainLabel.caption(hint).wrap(), "gapx 2 2");
    }
    return pane;
  }

  /** Returns two fields side by side, each under its label. */
  public static MigPanel pair(JTextField left, JTextField right) {
    return pair(labelled(left), labelled(right));
  }

  public static MigPanel pair(MigPanel left, MigPanel right) {
    return MigPanel.row(12).align("top").grow(left).grow(right);
  }

  /** Returns the field under its label, with a button that opens a file dialog. */
  public static MigPanel withBrowse(JTextField field, Runnable browse) {
    return MigPanel.row(4)
        .grow(labelled(field))
        .with(Buttons.plain("Browse…", browse))
        .align("bottom");
  }

  public static void onChange(JTextField field, Runnable action) {
    field
        .getDocument()
        .addDocumentListener(
            new DocumentListener() {
              @Override
              public void insertUpdate(DocumentEvent event) {
                action.run();
              }

              @Override
              public void removeUpdate(DocumentEvent event) {
                action.run();
              }

              @Override
              public void changedUpdate(DocumentEvent event) {}
            });
  }
}
