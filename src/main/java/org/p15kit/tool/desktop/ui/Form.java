package org.p15kit.tool.desktop.ui;

import java.awt.Component;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import javax.swing.JPasswordField;
import javax.swing.JTextField;

/** A sheet that gives a value, and stays until the value is accepted or the user gives up. */
public abstract class Form<T> extends Sheet {
  /** What was typed cannot be right, so it is not tried. */
  public static final class Invalid extends IOException {
    public Invalid(String message) {
      super(message);
    }
  }

  private final List<JTextField> required = new ArrayList<>();
  private final List<JPasswordField> secretFields = new ArrayList<>();
  private final List<char[]> secrets = new ArrayList<>();

  protected Form(Glyph glyph, Tone tone, String title, String button) {
    super(glyph, tone, title);
    asks(button);
  }

  /** Returns what the user entered. */
  protected abstract T value() throws Invalid;

  /** Hears that the value failed. Returns whether another value could succeed. */
  protected boolean canMend(IOException failure) {
    return false;
  }

  /** Returns a field that must be filled in while it is visible. */
  protected final JTextField text(String label, String placeholder) {
    return require(Fields.text(label, placeholder));
  }

  /** Returns such a field for a secret. */
  protected final JPasswordField secret(String label) {
    return require(optionalSecret(label));
  }

  protected final JPasswordField optionalSecret(String label) {
    JPasswordField field = Fields.secret(label);
    secretFields.add(field);
    return field;
  }

  /** Has the array wiped when the conversation ends. */
  protected final char[] wipeLater(char[] secret) {
    secrets.add(secret);
    return secret;
  }

  protected final char[] read(JPasswordField field) {
    return wipeLater(field.getPassword());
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

  @Override
  protected boolean isComplete() {
    return required.stream().allMatch(f -> f.getDocument().getLength() > 0 || !isAsked(f));
  }

  final void wipe() {
    secrets.forEach(secret -> Arrays.fill(secret, '\0'));
    secretFields.forEach(field -> field.setText(""));
  }

  private boolean isAsked(JTextField field) {
    Component part = field;
    while (part != null && part.isVisible() && !part.equals(this)) {
      part = part.getParent();
    }
    return equals(part);
  }

  private <F extends JTextField> F require(F field) {
    required.add(field);
    Fields.onChange(field, this::refresh);
    return field;
  }
}
