package org.p15kit.tool.desktop.ui;

/** Asks for one of a few values. Nothing is preselected, since that would be a guess. */
public final class ChoiceForm<T> extends Form<T> {
  private final MigPanel choices = MigPanel.column(6);
  private final RadioGroup<T> group = radioGroup(choices);

  public ChoiceForm(String title, String text) {
    super(SvgIcon.INFO, title, "Continue");
    addText(text).addContent(choices);
  }

  public ChoiceForm<T> option(String label, T value) {
    group.option(label, value);
    return this;
  }

  @Override
  protected T value() {
    return group.value();
  }
}
