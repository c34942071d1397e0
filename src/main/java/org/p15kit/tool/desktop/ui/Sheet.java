package org.p15kit.tool.desktop.ui;

import static org.p15kit.tool.desktop.model.DisplayText.sentence;

import com.formdev.flatlaf.FlatClientProperties;
import java.awt.Component;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Stream;
import javax.swing.JButton;
import javax.swing.JCheckBox;
import javax.swing.JProgressBar;
import javax.swing.JRadioButton;
import javax.swing.text.JTextComponent;
import org.p15kit.tool.common.Failure;

/** A modal dialog inside the window: a title, a body, and one or two buttons. */
public class Sheet extends MigPanel {
  private static final int MAX_WARNINGS = 200;

  final JButton accept = Buttons.primary("Close", () -> answer(true));

  private final JButton decline = Buttons.plain("Cancel", () -> answer(false));
  private final MigPanel body = MigPanel.column(14);
  private final MigPanel errorArea = MigPanel.column(0);
  private final MigPanel extraButtons = MigPanel.row(6);
  private final MigPanel consentArea = MigPanel.column(4);
  private final JProgressBar busyBar = new JProgressBar();
  private final Map<Component, BooleanSupplier> conditions = new HashMap<>();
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

  /** Asks about something that cannot be undone. */
  public static Sheet destructive(SvgIcon icon, String title, String text, String button) {
    Sheet sheet = new Sheet(icon, ThemeColor.ERROR, title);
    sheet.accept.putClientProperty(FlatClientProperties.STYLE_CLASS, "danger");
    return sheet.addText(text).confirmWith(button);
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
        .limit(MAX_WARNINGS)
        .forEach(w -> banners.with(Widgets.banner(ThemeColor.WARNING, w)));
    if (warnings.size() > MAX_WARNINGS) {
      banners.with(PlainLabel.muted("And %,d more.".formatted(warnings.size() - MAX_WARNINGS)));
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

  /** Adds a box that must be ticked before the sheet can be accepted. */
  public final Sheet requireConsent(String text) {
    return requireConsent(Buttons.check(text));
  }

  /** Adds such a box, which counts only while it is visible. */
  protected final Sheet requireConsent(JCheckBox box) {
    box.addItemListener(event -> refresh());
    require(box, box::isSelected);
    consentArea.with(box);
    return this;
  }

  /** Adds a button that does not answer the sheet. */
  public final Sheet addButton(JButton button) {
    extraButtons.with(button);
    return this;
  }

  /** While the control is visible, the sheet can be accepted only if the condition holds. */
  protected final void require(Component control, BooleanSupplier condition) {
    conditions.put(control, condition);
  }

  /** Shows why the last answer was refused. */
  protected final void showError(String message) {
    errorArea.clear().with(Widgets.banner(ThemeColor.ERROR, message)).setVisible(true);
  }

  /** Answers as a press of one of the buttons does. */
  final void answer(boolean accepted) {
    if (awaiting && (!accepted || accept.isEnabled())) {
      setAwaiting(false);
      listener.accept(accepted);
    }
  }

  protected final void refresh() {
    consentArea.setVisible(
        Arrays.stream(consentArea.getComponents()).anyMatch(Component::isVisible));
    Stream<BooleanSupplier> inForce =
        ComponentTree.visible(this).map(conditions::get).filter(Objects::nonNull);
    accept.setEnabled(awaiting && inForce.allMatch(BooleanSupplier::getAsBoolean));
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
            c ->
                c instanceof JTextComponent
                    || c instanceof JRadioButton
                    || consentArea.isAncestorOf(c))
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
