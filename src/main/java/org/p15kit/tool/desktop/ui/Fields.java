package org.p15kit.tool.desktop.ui;

import com.formdev.flatlaf.FlatClientProperties;
import javax.swing.JComponent;
import javax.swing.JPasswordField;
import javax.swing.JTextField;
import javax.swing.event.DocumentEvent;
import javax.swing.event.DocumentListener;

/** Makes the fields that people type into. A field's name is also its label. */
public final class Fields {
  private Fields() {}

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
  public static Pane labelled(JComponent field, String... hints) {
    Text label = Text.body(field.getName());
    label.setLabelFor(field);
    Pane pane = Pane.column(3).with(label, "gapx 2 2").with(field);
    for (String hint : hints) {
      pane.with(Text.caption(hint).wrap(), "gapx 2 2");
    }
    return pane;
  }

  /** Returns two fields side by side. */
  public static Pane pair(Pane left, Pane right) {
    return Pane.row(12).align("top").grow(left).grow(right);
  }

  /** Returns the field under its label, with a button that opens a file dialog. */
  public static Pane withBrowse(JTextField field, Runnable browse) {
    return Pane.row(4).grow(labelled(field)).with(Buttons.plain("Browse…", browse)).align("bottom");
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
