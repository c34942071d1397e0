package org.p15kit.tool.desktop.keys;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import javax.swing.ButtonGroup;
import javax.swing.JRadioButton;
import javax.swing.JTextField;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.Algorithm;
import org.p15kit.keys.model.Assumption.Parameter;
import org.p15kit.keys.model.Credentials;
import org.p15kit.keys.model.Credentials.AssumedHash;
import org.p15kit.keys.otp.OtpScheme;
import org.p15kit.tool.desktop.ui.Buttons;
import org.p15kit.tool.desktop.ui.Fields;
import org.p15kit.tool.desktop.ui.Form;
import org.p15kit.tool.desktop.ui.Glyph;
import org.p15kit.tool.desktop.ui.Pane;
import org.p15kit.tool.desktop.ui.Text;
import org.p15kit.tool.desktop.ui.Tone;

/** Asks for what a key file leaves open. No type or hash is preselected, as that is a guess. */
final class AssumptionForm extends Form<Credentials> {
  private record Choice(JRadioButton button, UnaryOperator<Credentials> answer) {}

  private final Credentials given;
  private final List<List<Choice>> questions = new ArrayList<>();
  private @Nullable JTextField digits;
  private @Nullable JTextField step;

  /** The keys may be of no OTP type at all if their format holds keys of every kind. */
  AssumptionForm(Credentials given, Set<Parameter> open, boolean mayBeNoOtp) {
    super(Glyph.INFO, Tone.ACCENT, "How are the codes made?", "Continue");
    this.given = given;
    say(
        "The file leaves this open for some or all of its keys. A wrong answer gives codes that"
            + " the server rejects, so check with the sender. What the file does say is kept.");
    if (open.contains(Parameter.TYPE)) {
      List<Choice> types = new ArrayList<>();
      types.add(choice("By counter (HOTP)", c -> c.withAssumedType(Algorithm.HOTP)));
      types.add(choice("By time (TOTP)", c -> c.withAssumedType(Algorithm.TOTP)));
      if (mayBeNoOtp) {
        types.add(choice("Neither", c -> c));
      }
      ask("Type", types);
    }
    if (open.contains(Parameter.HASH)) {
      ask(
          "Hash",
          List.of(
              choice("SHA-1", c -> c.withAssumedHash(AssumedHash.SHA1)),
              choice("SHA-256", c -> c.withAssumedHash(AssumedHash.SHA256)),
              choice("SHA-512", c -> c.withAssumedHash(AssumedHash.SHA512)),
              choice("By length", c -> c.withAssumedHash(AssumedHash.BY_LENGTH))));
      put(Text.caption("By length: SHA-256 for 32 bytes, SHA-512 for 64, else SHA-1.").wrap());
    }
    if (open.contains(Parameter.DIGITS)) {
      digits = number("Digits", OtpScheme.DEFAULT_DIGITS);
    }
    if (open.contains(Parameter.STEP)) {
      step = number("Time step of TOTP, in seconds", OtpScheme.DEFAULT_TIME_STEP);
    }
  }

  @Override
  protected boolean isComplete() {
    return super.isComplete()
        && questions.stream().allMatch(all -> all.stream().anyMatch(c -> c.button().isSelected()));
  }

  @Override
  protected Credentials value() throws Invalid {
    Credentials answers = given;
    for (List<Choice> question : questions) {
      for (Choice choice : question) {
        answers = choice.button().isSelected() ? choice.answer().apply(answers) : answers;
      }
    }
    try {
      if (digits != null) {
        answers = answers.withAssumedDigits(Integer.valueOf(digits.getText().strip()));
      }
      return step == null ? answers : answers.withAssumedStep(Long.valueOf(step.getText().strip()));
    } catch (NumberFormatException e) {
      throw new Invalid("Type a whole number.");
    } catch (IllegalArgumentException outOfRange) {
      throw new Invalid(String.valueOf(outOfRange.getMessage()));
    }
  }

  private static Choice choice(String label, UnaryOperator<Credentials> answer) {
    return new Choice(Buttons.radio(label), answer);
  }

  private void ask(String title, List<Choice> choices) {
    ButtonGroup group = new ButtonGroup();
    Pane row = Pane.row(12);
    for (Choice choice : choices) {
      choice.button().addItemListener(event -> refresh());
      group.add(choice.button());
      row.with(choice.button());
    }
    questions.add(choices);
    put(Pane.column(4, Text.strong(title), row));
  }

  private JTextField number(String label, long usual) {
    JTextField field = text(label, "");
    field.setText(Long.toString(usual));
    put(Fields.labelled(field));
    return field;
  }
}
