package org.p15kit.tool.desktop.keys;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import javax.swing.JTextField;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.Algorithm;
import org.p15kit.keys.model.Assumption.Parameter;
import org.p15kit.keys.model.Credentials;
import org.p15kit.keys.model.Credentials.AssumedHash;
import org.p15kit.keys.otp.OtpScheme;
import org.p15kit.tool.desktop.ui.Form;
import org.p15kit.tool.desktop.ui.InputFields;
import org.p15kit.tool.desktop.ui.MigPanel;
import org.p15kit.tool.desktop.ui.PlainLabel;
import org.p15kit.tool.desktop.ui.RadioGroup;
import org.p15kit.tool.desktop.ui.SvgIcon;

/** Asks for what a key file leaves open. No type or hash is preselected, as that is a guess. */
final class AssumptionForm extends Form<Credentials> {

  private final Credentials given;
  private final List<RadioGroup<UnaryOperator<Credentials>>> questions = new ArrayList<>();
  private @Nullable JTextField digits;
  private @Nullable JTextField step;

  /** The keys may be of no OTP type at all if their format holds keys of every kind. */
  AssumptionForm(Credentials given, Set<Parameter> open, boolean mayBeNoOtp) {
    super(SvgIcon.INFO, "How are the codes made?", "Continue");
    this.given = given;
    addText(
        "The file leaves this open for some or all of its keys. A wrong answer gives codes that"
            + " the server rejects, so check with the sender. What the file does say is kept.");
    if (open.contains(Parameter.TYPE)) {
      var types = addQuestion("Type");
      types.option("By counter (HOTP)", c -> c.withAssumedType(Algorithm.HOTP));
      types.option("By time (TOTP)", c -> c.withAssumedType(Algorithm.TOTP));
      if (mayBeNoOtp) {
        types.option("Neither", c -> c);
      }
    }
    if (open.contains(Parameter.HASH)) {
      addQuestion("Hash")
          .option("SHA-1", c -> c.withAssumedHash(AssumedHash.SHA1))
          .option("SHA-256", c -> c.withAssumedHash(AssumedHash.SHA256))
          .option("SHA-512", c -> c.withAssumedHash(AssumedHash.SHA512))
          .option("By length", c -> c.withAssumedHash(AssumedHash.BY_LENGTH));
      addContent(
          PlainLabel.caption("By length: SHA-256 for 32 bytes, SHA-512 for 64, else SHA-1.")
              .wrap());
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
    return super.isComplete() && questions.stream().allMatch(q -> q.getSelection() != null);
  }

  @Override
  protected Credentials value() throws Invalid {
    Credentials answers = given;
    for (var question : questions) {
      answers = question.value().apply(answers);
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

  private RadioGroup<UnaryOperator<Credentials>> addQuestion(String title) {
    MigPanel row = MigPanel.row(12);
    addContent(MigPanel.column(4, PlainLabel.strong(title), row));
    var question = new RadioGroup<UnaryOperator<Credentials>>(row, this::refresh);
    questions.add(question);
    return question;
  }

  private JTextField number(String label, long usual) {
    JTextField field = textField(label, "");
    field.setText(Long.toString(usual));
    addContent(InputFields.labelled(field));
    return field;
  }
}
