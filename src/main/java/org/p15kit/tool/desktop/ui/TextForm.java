package org.p15kit.tool.desktop.ui;

import javax.swing.JTextField;

/** Asks for one line of text. */
public final class TextForm extends Form<String> {
  private final JTextField field;

  public TextForm(SvgIcon icon, String title, String text, String label, String button) {
    super(icon, title, button);
    field = textField(label, "");
    addText(text).addContent(InputFields.labelled(field));
  }

  public TextForm withDefault(String value) {
    field.setText(value);
    field.selectAll();
    return this;
  }

  @Override
  protected String value() {
    return field.getText().strip();
  }
}
