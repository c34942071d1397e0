package org.p15kit.tool.desktop.keys;

import java.io.IOException;
import java.io.InputStream;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HexFormat;
import javax.swing.JPasswordField;
import javax.swing.JTextField;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.tool.common.BinaryKey;
import org.p15kit.tool.common.Failure;
import org.p15kit.tool.common.TextFile;
import org.p15kit.tool.desktop.ui.Buttons;
import org.p15kit.tool.desktop.ui.FileDialogs;
import org.p15kit.tool.desktop.ui.Form;
import org.p15kit.tool.desktop.ui.InputFields;
import org.p15kit.tool.desktop.ui.SvgIcon;

/** Asks for what opens a key file: a password, a key in hex, or a private key and its password. */
final class SecretForm extends Form<SecretForm.TypedSecret> {
  /** What was typed, and the private key's file if one was asked for. */
  @SuppressWarnings("ArrayRecordComponent") // An array can be wiped.
  record TypedSecret(char[] typed, @Nullable Path file) {}

  private static final int MAX_KEY_FILE_BYTES = 1024;

  private final JPasswordField secret;
  private @Nullable JTextField file;

  SecretForm(String title, String text, String label) {
    super(SvgIcon.LOCK, title, "Open");
    secret = passwordField(label);
    addText(text).addContent(InputFields.labelled(secret));
  }

  /** Asks for a private key. */
  SecretForm(String title, String text) {
    super(SvgIcon.LOCK, title, "Open");
    JTextField path = textField("Private key file", "PEM, DER or PKCS #12");
    Runnable browse =
        () -> FileDialogs.open(this, "Private key", key -> path.setText(key.toString()));
    file = path;
    secret = optionalPasswordField("Its password, if it has one");
    addText(text);
    addContent(InputFields.withBrowse(path, browse), InputFields.labelled(secret));
  }

  /** Offers to fill in the field from a file that holds the key, in hex or as its bytes. */
  SecretForm orKeyFile() {
    addButton(Buttons.plain("From a file…", () -> FileDialogs.open(this, "Key", this::fillFrom)));
    return this;
  }

  private void fillFrom(Path key) {
    byte[] content = secrets.add(new byte[MAX_KEY_FILE_BYTES]);
    try (InputStream in = Files.newInputStream(key)) {
      int length = in.readNBytes(content, 0, content.length);
      if (BinaryKey.isIn(content, length)) {
        secret.setText(HexFormat.of().formatHex(content, 0, length));
      } else {
        CharBuffer text = TextFile.decode(content, length);
        secrets.add(text.array());
        secret.setText(text.toString().strip());
      }
    } catch (CharacterCodingException e) {
      showError(key.getFileName() + " is neither text nor a binary key of 16, 24 or 32 bytes.");
    } catch (IOException e) {
      showError(Failure.describe(e));
    }
  }

  @Override
  protected TypedSecret value() throws Invalid {
    try {
      return new TypedSecret(read(secret), file == null ? null : Path.of(file.getText().strip()));
    } catch (InvalidPathException e) {
      throw new Invalid("That is not the name of a file. Choose one with Browse.");
    }
  }

  @Override
  protected boolean canRetry(IOException failure) {
    secret.setText("");
    return failure instanceof KeyPackageException refusal
        && refusal.reason() == KeyPackageException.Reason.WRONG_CREDENTIALS;
  }
}
