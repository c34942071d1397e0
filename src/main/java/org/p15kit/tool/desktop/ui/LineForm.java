package org.p15kit.tool.desktop.ui;

import java.io.IOException;
import java.util.function.Predicate;
import javax.swing.JTextField;

/** Asks for one line of text. */
public final class LineForm extends Form<String> {
  private final JTextField field;
  private Predicate<IOException> mendable = failure -> false;

  public LineForm(Glyph glyph, String title, String text, String label, String button) {
    super(glyph, Tone.ACCENT, title, button);
    field = text(label, "");
    say(text).put(Fields.labelled(field));
  }

  public LineForm proposing(String value) {
    field.setText(value);
    field.selectAll();
    return this;
  }

  /** Says which failures are the fault of the text, and so keep the form open. */
  public LineForm mending(Predicate<IOException> failures) {
    mendable = failures;
    return this;
  }

  @Override
  protected String value() {
    return field.getText().strip();
  }

  @Override
  protected boolean canMend(IOException failure) {
    return mendable.test(failure);
  }
}
