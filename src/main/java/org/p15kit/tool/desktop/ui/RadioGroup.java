package org.p15kit.tool.desktop.ui;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import javax.swing.ButtonGroup;
import javax.swing.ButtonModel;
import javax.swing.JRadioButton;

/** Radio buttons that each stand for a value. None is selected at first. */
public final class RadioGroup<T> extends ButtonGroup {
  private final Map<ButtonModel, T> values = new HashMap<>();
  private final MigPanel panel;
  private final Runnable onChange;

  /** The buttons will be added to this panel. */
  public RadioGroup(MigPanel panel, Runnable onChange) {
    this.panel = panel;
    this.onChange = onChange;
  }

  public RadioGroup<T> option(String label, T value) {
    JRadioButton button = Buttons.radio(label);
    button.addItemListener(event -> onChange.run());
    values.put(button.getModel(), value);
    add(button);
    panel.with(button);
    return this;
  }

  public T value() {
    return requireNonNull(values.get(getSelection()));
  }
}
