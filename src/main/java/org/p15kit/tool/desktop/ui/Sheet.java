package org.p15kit.tool.desktop.ui;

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

/** A dialog inside the window: a title, a body, and one or two buttons. */
public class Sheet extends Pane {
  private static final int MOST_WARNINGS = 200;

  protected final Pane body = Pane.column(14);
  final JButton accept = Buttons.primary("Close", () -> answer(true));

  private final JButton decline = Buttons.plain("Cancel", () -> answer(false));
  private final Pane problem = Pane.column(0).named("problem");
  private final Pane extras = Pane.row(6);
  private final Pane consentArea = Pane.column(4);
  private final JProgressBar waiting = new JProgressBar();
  private final List<JCheckBox> consents = new ArrayList<>();
  private Consumer<Boolean> listener = accepted -> {};
  private boolean open;

  /** Makes a sheet with a single button that closes it. */
  public Sheet(Glyph glyph, Tone tone, String title) {
    super(16);
    getAccessibleContext().setAccessibleName(title);
    accept.setName("accept");
    decline.setName("decline");
    for (Component hidden : List.of(decline, problem, consentArea, waiting)) {
      hidden.setVisible(false);
    }
    named("sheet").pad(22, 24).surface();
    with(Pane.row(14, glyph.badge(42, tone)).grow(Text.heading(title).wrap()));
    grow(new Scroller(body));
    with(problem, consentArea);
    with(Pane.row(6).grow(Pane.row(6, extras).with(waiting, "width 70!")).with(decline, accept));
  }

  /** Returns a sheet that tells of a failure. */
  public static Sheet failure(String title, String message) {
    return new Sheet(Glyph.ALERT, Tone.ERROR, title).say(Text.sentence(message));
  }

  public static Sheet failure(String title, Throwable cause) {
    return failure(title, Failure.of(cause).getMessage());
  }

  public final Sheet say(String text) {
    return put(Text.body(text).wrap());
  }

  public final Sheet put(Component... parts) {
    body.with(parts);
    return this;
  }

  public final Sheet warn(List<String> warnings) {
    Pane banners = Pane.column(6);
    warnings.stream()
        .limit(MOST_WARNINGS)
        .forEach(w -> banners.with(Parts.banner(Tone.WARNING, w)));
    if (warnings.size() > MOST_WARNINGS) {
      banners.with(Text.muted("And %,d more.".formatted(warnings.size() - MOST_WARNINGS)));
    }
    return warnings.isEmpty() ? this : put(banners);
  }

  /** Makes the sheet a question, which this button accepts and Cancel declines. */
  public final Sheet asks(String button) {
    return asks(button, "Cancel");
  }

  public final Sheet asks(String yes, String no) {
    accept.setText(yes);
    decline.setText(no);
    decline.setVisible(true);
    return this;
  }

  /** Asks about something that cannot be undone. */
  public final Sheet asksToDestroy(String button) {
    accept.putClientProperty(FlatClientProperties.STYLE_CLASS, "danger");
    return asks(button);
  }

  /** Adds a box that must be ticked, while it is visible, before the sheet can be accepted. */
  public final JCheckBox consent(String text) {
    JCheckBox box = Buttons.check(text);
    box.addItemListener(event -> refresh());
    consents.add(box);
    consentArea.with(box);
    return box;
  }

  /** Adds a button that does not answer the sheet. */
  public final Sheet extra(JButton button) {
    extras.with(button);
    return this;
  }

  /** Tells whether the sheet holds an answer that is worth trying. */
  protected boolean isComplete() {
    return true;
  }

  /** Called when the sheet leaves the screen for good. */
  protected void dismissed() {}

  /** Shows why the last answer will not do. */
  protected final void complain(String message) {
    problem.clear().with(Parts.banner(Tone.ERROR, message)).setVisible(true);
  }

  /** Answers as a press of one of the buttons does. */
  protected final void answer(boolean accepted) {
    if (open && (!accepted || accept.isEnabled())) {
      setOpen(false);
      listener.accept(accepted);
    }
  }

  protected final void refresh() {
    consentArea.setVisible(consents.stream().anyMatch(Component::isVisible));
    accept.setEnabled(
        open && isComplete() && consents.stream().allMatch(b -> b.isSelected() || !b.isVisible()));
    decline.setEnabled(open);
    Arrays.stream(extras.getComponents()).forEach(button -> button.setEnabled(open));
  }

  /** Takes one answer, and from then on waits for whatever comes next. */
  final void await(Consumer<Boolean> next) {
    listener = next;
    setOpen(true);
  }

  final void hideButtons() {
    accept.getParent().setVisible(false);
  }

  /** Returns where typing should start. A dangerous button is never the one. */
  final Component start() {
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

  final void setOpen(boolean value) {
    open = value;
    waiting.setIndeterminate(!value);
    waiting.setVisible(!value);
    refresh();
  }
}
