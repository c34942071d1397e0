package org.p15kit.tool.desktop.keys;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import javax.swing.JTextField;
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

  /** One for each question. Each adds what the user has chosen or typed to the credentials. */
  private final List<UnaryOperator<Credentials>> answers = new ArrayList<>();

  /** {@code mayBeNoOtp} adds the answer "Neither", for formats that hold other keys too. */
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
      JTextField digits = number("Digits", OtpScheme.DEFAULT_DIGITS);
      answers.add(c -> c.withAssumedDigits(Integer.valueOf(digits.getText().strip())));
    }
    if (open.contains(Parameter.STEP)) {
      JTextField step = number("Time step of TOTP, in seconds", OtpScheme.DEFAULT_TIME_STEP);
      answers.add(c -> c.withAssumedStep(Long.valueOf(step.getText().strip())));
    }
  }

  @Override
  protected Credentials value() throws Invalid {
    try {
      Credentials credentials = given;
      for (var answer : answers) {
        credentials = answer.apply(credentials);
      }
      return credentials;
    } catch (NumberFormatException e) {
      throw new Invalid("Type a whole number.");
    } catch (IllegalArgumentException outOfRange) {
      throw new Invalid(String.valueOf(outOfRange.getMessage()));
    }
  }

  private RadioGroup<UnaryOperator<Credentials>> addQuestion(String title) {
    MigPanel row = MigPanel.row(12);
    addContent(MigPanel.column(4, PlainLabel.strong(title), row));
    RadioGroup<UnaryOperator<Credentials>> question = radioGroup(row);
    answers.add(c -> question.value().apply(c));
    return question;
  }

  private JTextField number(String label, long usual) {
    JTextField field = textField(label, "");
    field.setText(Long.toString(usual));
    addContent(InputFields.labelled(field));
    return field;
  }
}
