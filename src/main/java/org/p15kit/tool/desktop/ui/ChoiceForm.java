package org.p15kit.tool.desktop.ui;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import javax.swing.ButtonGroup;
import javax.swing.ButtonModel;
import javax.swing.JRadioButton;

/** Asks for one of a few values. Nothing is preselected, since that would be a guess. */
public final class ChoiceForm<T> extends Form<T> {
  private final ButtonGroup group = new ButtonGroup();
  private final Pane choices = Pane.column(6);
  private final Map<ButtonModel, T> values = new HashMap<>();

  public ChoiceForm(String title, String text) {
    super(Glyph.INFO, Tone.ACCENT, title, "Continue");
    say(text).put(choices);
  }

  public ChoiceForm<T> or(String label, T value) {
    JRadioButton button = Buttons.radio(label);
    button.addItemListener(event -> refresh());
    values.put(button.getModel(), value);
    group.add(button);
    choices.with(button);
    return this;
  }

  @Override
  protected boolean isComplete() {
    return group.getSelection() != null;
  }

  @Override
  protected T value() {
    return requireNonNull(values.get(group.getSelection()));
  }
}
