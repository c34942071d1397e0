package org.p15kit.tool.desktop.ui;

import static org.p15kit.tool.desktop.model.DisplayText.sentence;

import com.formdev.flatlaf.FlatClientProperties;
import java.awt.Component;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import javax.swing.JButton;
import javax.swing.JCheckBox;
import javax.swing.JProgressBar;
import javax.swing.JRadioButton;
import javax.swing.text.JTextComponent;
import org.p15kit.tool.common.Failure;

/** A modal dialog inside the window: a title, a body, and one or two buttons. */
public class Sheet extends MigPanel {
  private static final int MOST_WARNINGS = 200;

  final JButton accept = Buttons.primary("Close", () -> answer(true));

  private final JButton decline = Buttons.plain("Cancel", () -> answer(false));
  private final MigPanel body = MigPanel.column(14);
  private final MigPanel errorArea = MigPanel.column(0);
  private final MigPanel extraButtons = MigPanel.row(6);
  private final MigPanel consentArea = MigPanel.column(4);
  private final JProgressBar busyBar = new JProgressBar();
  private final List<JCheckBox> consents = new ArrayList<>();
  private Consumer<Boolean> listener = accepted -> {};
  private boolean awaiting;

  /** Makes a sheet with a single button that closes it. */
  public Sheet(SvgIcon icon, ThemeColor color, String title) {
    super(16);
    getAccessibleContext().setAccessibleName(title);
    accept.setName("accept");
    decline.setName("decline");
    for (Component hidden : List.of(decline, errorArea, consentArea, busyBar)) {
      hidden.setVisible(false);
    }
    pad(22, 24).surface();
    with(MigPanel.row(14, icon.badge(42, color)).grow(PlainLabel.heading(title).wrap()));
    grow(new FittedScrollPane(body));
    with(errorArea, consentArea);
    with(
        MigPanel.row(6)
            .grow(MigPanel.row(6, extraButtons).with(busyBar, "width 70!"))
            .with(decline, accept));
  }

  public Sheet(SvgIcon icon, String title) {
    this(icon, ThemeColor.ACCENT, title);
  }

  public static Sheet success(String title) {
    return new Sheet(SvgIcon.TICK, ThemeColor.SUCCESS, title);
  }

  public static Sheet warning(String title) {
    return new Sheet(SvgIcon.ALERT, ThemeColor.WARNING, title);
  }

  public static Sheet failure(String title, String message) {
    return new Sheet(SvgIcon.ALERT, ThemeColor.ERROR, title).addText(sentence(message));
  }

  public static Sheet failure(String title, Throwable cause) {
    return failure(title, Failure.of(cause).getMessage());
  }

  public final Sheet addText(String text) {
    return addContent(PlainLabel.body(text).wrap());
  }

  public final Sheet addContent(Component... parts) {
    body.with(parts);
    return this;
  }

  public final Sheet addWarnings(List<String> warnings) {
    MigPanel banners = MigPanel.column(6);
    warnings.stream()
        .limit(MOST_WARNINGS)
        .forEach(w -> banners.with(Widgets.banner(ThemeColor.WARNING, w)));
    if (warnings.size() > MOST_WARNINGS) {
      banners.with(PlainLabel.muted("And %,d more.".formatted(warnings.size() - MOST_WARNINGS)));
    }
    return warnings.isEmpty() ? this : addContent(banners);
  }

  /** Makes the sheet a question, which this button accepts and Cancel declines. */
  public final Sheet confirmWith(String button) {
    return confirmWith(button, "Cancel");
  }

  public final Sheet confirmWith(String yes, String no) {
    accept.setText(yes);
    decline.setText(no);
    decline.setVisible(true);
    return this;
  }

  /** Asks about something that cannot be undone. */
  public final Sheet confirmDestructive(String button) {
    accept.putClientProperty(FlatClientProperties.STYLE_CLASS, "danger");
    return confirmWith(button);
  }

  /** Adds a box that must be ticked, while it is visible, before the sheet can be accepted. */
  public final JCheckBox requireConsent(String text) {
    JCheckBox box = Buttons.check(text);
    box.addItemListener(event -> refresh());
    consents.add(box);
    consentArea.with(box);
    return box;
  }

  /** Adds a button that does not answer the sheet. */
  public final Sheet addButton(JButton button) {
    extraButtons.with(button);
    return this;
  }

  /** Tells whether the sheet holds an answer that is worth trying. */
  protected boolean isComplete() {
    return true;
  }

  /** Shows why the last answer was refused. */
  protected final void showError(String message) {
    errorArea.clear().with(Widgets.banner(ThemeColor.ERROR, message)).setVisible(true);
  }

  /** Answers as a press of one of the buttons does. */
  protected final void answer(boolean accepted) {
    if (awaiting && (!accepted || accept.isEnabled())) {
      setAwaiting(false);
      listener.accept(accepted);
    }
  }

  protected final void refresh() {
    consentArea.setVisible(consents.stream().anyMatch(Component::isVisible));
    accept.setEnabled(
        awaiting
            && isComplete()
            && consents.stream().allMatch(b -> b.isSelected() || !b.isVisible()));
    decline.setEnabled(awaiting);
    Arrays.stream(extraButtons.getComponents()).forEach(button -> button.setEnabled(awaiting));
  }

  /** Enables the buttons for one answer. After it they are disabled, and a busy bar shows. */
  final void awaitAnswer(Consumer<Boolean> next) {
    listener = next;
    setAwaiting(true);
  }

  /** Returns the control that gets the focus first. That is never a destructive button. */
  final Component initialFocus() {
    List<Component> controls = ComponentTree.visible(this).toList();
    for (Component control : controls) {
      if (control instanceof JTextComponent field && field.getDocument().getLength() == 0) {
        return field;
      }
    }
    boolean dangerous = !Buttons.isPrimary(accept);
    return controls.stream()
        .filter(
            c -> c instanceof JTextComponent || c instanceof JRadioButton || consents.contains(c))
        .findFirst()
        .orElse(dangerous || !accept.isEnabled() ? decline : accept);
  }

  final void setAwaiting(boolean value) {
    awaiting = value;
    busyBar.setIndeterminate(!value);
    busyBar.setVisible(!value);
    refresh();
  }
}
