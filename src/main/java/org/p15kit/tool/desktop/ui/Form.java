package org.p15kit.tool.desktop.ui;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import javax.swing.JCheckBox;
import javax.swing.JPasswordField;
import javax.swing.JTextField;
import org.p15kit.keys.crypto.Wiper;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.pkcs15.model.RefusedException;

/** A sheet that asks for a value, and stays until the value is accepted or the user cancels. */
public abstract class Form<T> extends Sheet {
  /** What was typed cannot be right, so it is not tried. */
  public static final class Invalid extends IOException {
    public Invalid(String message) {
      super(message);
    }
  }

  /** Wipes what is added to it when the task ends. */
  protected final Wiper secrets = new Wiper();

  private final List<JPasswordField> secretFields = new ArrayList<>();

  protected Form(SvgIcon icon, String title, String button) {
    super(icon, title);
    confirmWith(button);
  }

  /** Returns what the user entered. */
  protected abstract T value() throws Invalid;

  /** Called when the value was refused. Returns whether the form stays open for another try. */
  protected boolean canRetry(IOException failure) {
    // By default it does if something that was typed is out of range or malformed.
    return (failure instanceof RefusedException refusal
            && refusal.reason() == RefusedException.Reason.INVALID)
        || (failure instanceof KeyPackageException e
            && e.reason() == KeyPackageException.Reason.INVALID_INPUT);
  }

  /** Returns a field that must be filled in while it is visible. */
  protected final JTextField textField(String label, String placeholder) {
    return required(InputFields.text(label, placeholder));
  }

  protected final JPasswordField passwordField(String label) {
    return required(optionalPasswordField(label));
  }

  protected final JPasswordField optionalPasswordField(String label) {
    JPasswordField field = InputFields.secret(label);
    secretFields.add(field);
    return field;
  }

  /** Returns a group of radio buttons in this panel, of which one must be chosen. */
  protected final <V> RadioGroup<V> radioGroup(MigPanel panel) {
    RadioGroup<V> group = new RadioGroup<>(panel, this::refresh);
    require(panel, () -> group.getSelection() != null);
    return group;
  }

  /** Adds a box, and below it fields that show only while it is ticked. */
  protected final void addOptional(JCheckBox box, MigPanel fields) {
    fields.setVisible(box.isSelected());
    box.addItemListener(
        event -> {
          fields.setVisible(box.isSelected());
          refresh();
        });
    addContent(box, fields);
  }

  protected final char[] read(JPasswordField field) {
    return secrets.add(field.getPassword());
  }

  /** Returns a new secret, if both fields hold the same. */
  protected final char[] read(JPasswordField field, JPasswordField again) throws Invalid {
    char[] value = read(field);
    if (!Arrays.equals(value, read(again))) {
      field.setText("");
      again.setText("");
      throw new Invalid("The two entries differ. Type both again.");
    }
    return value;
  }

  final void wipe() {
    secrets.close();
    secretFields.forEach(field -> field.setText(""));
  }

  private <F extends JTextField> F required(F field) {
    require(field, () -> field.getDocument().getLength() > 0);
    InputFields.onChange(field, this::refresh);
    return field;
  }
}
