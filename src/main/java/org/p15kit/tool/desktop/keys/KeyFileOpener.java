package org.p15kit.tool.desktop.keys;

import static java.util.Objects.requireNonNull;
import static org.p15kit.tool.desktop.model.DisplayText.count;
import static org.p15kit.tool.desktop.model.DisplayText.sentence;

import java.io.IOException;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.security.PrivateKey;
import java.util.EnumSet;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.p15kit.keys.KeyPackages;
import org.p15kit.keys.crypto.Wiper;
import org.p15kit.keys.input.SpooledFile;
import org.p15kit.keys.model.Assumption.Parameter;
import org.p15kit.keys.model.Credentials;
import org.p15kit.keys.model.Credentials.DateOrder;
import org.p15kit.keys.model.Credentials.SecretEncoding;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.text.HexText;
import org.p15kit.tool.desktop.model.OpenKeyFile;
import org.p15kit.tool.desktop.ui.ChoiceForm;
import org.p15kit.tool.desktop.ui.DialogTask;
import org.p15kit.tool.desktop.ui.Form;
import org.p15kit.tool.desktop.ui.Sheet;
import org.p15kit.tool.desktop.ui.SvgIcon;

/** Reads a key file, and asks for each thing only when the file turns out to need it. */
final class KeyFileOpener {
  private static final String ENCRYPTED_TITLE = "This key file is encrypted";

  private final DialogTask dialog;
  private final Path file;
  private final Set<Parameter> answered = EnumSet.noneOf(Parameter.class);

  KeyFileOpener(DialogTask dialog, Path file) {
    this.dialog = dialog;
    this.file = file;
  }

  OpenKeyFile open(Credentials given) throws IOException {
    SpooledFile read = read(given);
    try {
      dialog.showProgress(SvgIcon.DOCUMENT, "Opening " + name(), "Listing the keys…");
      return new OpenKeyFile(
          file,
          read.keys(),
          read.report(),
          (keys, fraction) -> dialog.setProgress(fraction, "Listing the keys…"));
    } catch (RuntimeException e) {
      read.close();
      throw e;
    }
  }

  private SpooledFile read(Credentials given) throws IOException {
    SpooledFile keys;
    try {
      keys = readOnce(given);
    } catch (KeyPackageException need) {
      return switch (need.reason()) {
        case NEEDS_PASSWORD -> withPassword(given);
        case NEEDS_TRANSPORT_KEY ->
            withHex(
                ENCRYPTED_TITLE,
                "Enter the transport key that you share with the sender of " + name() + ".",
                "transport key",
                given::withTransportKey);
        case NEEDS_PRIVATE_KEY -> withPrivateKey(given);
        case NEEDS_OPTION -> withOption(need, given);
        default -> throw need;
      };
    }
    return withAnswers(keys, given);
  }

  /** Asks about all that the file leaves open, and reads it again with the answers. */
  private SpooledFile withAnswers(SpooledFile keys, Credentials given) throws IOException {
    Set<Parameter> open = EnumSet.noneOf(Parameter.class);
    keys.report().assumptions().forEach(assumption -> open.add(assumption.parameter()));
    open.removeAll(answered);
    if (open.isEmpty()) {
      return keys;
    }
    answered.addAll(open);
    boolean mayBeNoOtp;
    try (keys) {
      mayBeNoOtp = keys.keys().attributes().stream().anyMatch(key -> key.algorithmName() == null);
    }
    return read(dialog.ask(() -> new AssumptionForm(given, open, mayBeNoOtp)));
  }

  /** Reads the file. An error message loses the path, because the user has just chosen it. */
  private SpooledFile readOnce(Credentials given) throws IOException {
    dialog.showProgress(SvgIcon.DOCUMENT, "Opening " + name(), "Checking the file…");
    try {
      return SpooledFile.read(
          file, given, (keys, fraction) -> dialog.setProgress(fraction, count(keys, "key")));
    } catch (KeyPackageException e) {
      String brief =
          requireNonNull(e.getMessage())
              .replaceFirst("^" + Pattern.quote(file.toString()) + "[:,] ", "");
      KeyPackageException.Option option = e.option();
      throw option == null
          ? new KeyPackageException(e.reason(), brief, e)
          : new KeyPackageException(option, brief);
    }
  }

  private SpooledFile withPassword(Credentials given) throws IOException {
    String text = "Enter the password that came with " + name() + ".";
    return dialog.ask(
        () -> new SecretForm(ENCRYPTED_TITLE, text, "Password"),
        answer -> readWithSecret("password", given.withPassword(answer.typed())));
  }

  /** Reports a wrong secret in plain words, without the check that failed and its line. */
  private SpooledFile readWithSecret(String secret, Credentials credentials) throws IOException {
    try {
      return read(credentials);
    } catch (KeyPackageException e) {
      if (e.reason() != KeyPackageException.Reason.WRONG_CREDENTIALS) {
        throw e;
      }
      throw new KeyPackageException(
          e.reason(),
          "The "
              + secret
              + " is wrong. Try again; if it is surely right, the file has been altered.",
          e);
    }
  }

  private SpooledFile withHex(
      String title, String text, String what, Function<byte[], Credentials> add)
      throws IOException {
    String label = Character.toUpperCase(what.charAt(0)) + what.substring(1) + ", in hex";
    return dialog.ask(
        () -> new SecretForm(title, text, label).orKeyFile(),
        answer -> {
          byte[] value = HexText.decode(CharBuffer.wrap(answer.typed()));
          if (value == null) {
            throw new Form.Invalid(
                "It must be pairs of the digits 0 to 9 and A to F. Type it again.");
          }
          try (Wiper wiper = new Wiper()) {
            return readWithSecret(what, add.apply(wiper.add(value)));
          }
        });
  }

  private SpooledFile withPrivateKey(Credentials given) throws IOException {
    String text =
        name() + " is encrypted to a certificate. Choose the private key that belongs to it.";
    return dialog.ask(
        () -> new SecretForm(ENCRYPTED_TITLE, text),
        answer -> readWithSecret("private key", given.withPrivateKey(privateKey(answer))));
  }

  private SpooledFile withOption(KeyPackageException need, Credentials given) throws IOException {
    String why = sentence(requireNonNull(need.getMessage()));
    return switch (requireNonNull(need.option())) {
      case SECRET_ENCODING -> read(given.withSecretEncoding(dialog.ask(() -> encodings(why))));
      case DATE_ORDER -> read(given.withDateOrder(dialog.ask(() -> dateOrders(why))));
      case CHARSET -> read(given.withCharset(Charset.forName(dialog.ask(() -> charsets(why)))));
      case IV -> withHex("This key file lacks its IV", why, "IV", given::withIv);
      case MAC_KEY -> withHex("This key file needs its MAC key", why, "MAC key", given::withMacKey);
      case UNCLOSED_XML_RECOVERY -> {
        dialog.confirm(
            () ->
                Sheet.warning("This key file may be cut short")
                    .addText(why)
                    .confirmWith("Read what is there"));
        yield read(given.withUnclosedXmlRecovery(true));
      }
      default -> throw need;
    };
  }

  private static ChoiceForm<SecretEncoding> encodings(String why) {
    return new ChoiceForm<SecretEncoding>("How are the secrets written?", why)
        .option("Hexadecimal", SecretEncoding.HEX)
        .option("Base32", SecretEncoding.BASE32)
        .option("Base64", SecretEncoding.BASE64);
  }

  private static ChoiceForm<DateOrder> dateOrders(String why) {
    return new ChoiceForm<DateOrder>("How are the dates written?", why)
        .option("Day first: 01/02 is the first of February", DateOrder.DAY_FIRST)
        .option("Month first: 01/02 is the second of January", DateOrder.MONTH_FIRST);
  }

  private static ChoiceForm<String> charsets(String why) {
    return new ChoiceForm<String>("Which alphabet does the file use?", why)
        .option("Western European (Windows-1252)", "windows-1252")
        .option("Central European (Windows-1250)", "windows-1250")
        .option("Cyrillic (Windows-1251)", "windows-1251")
        .option("Japanese (Shift JIS)", "windows-31j")
        .option("Simplified Chinese (GB 18030)", "GB18030");
  }

  private static PrivateKey privateKey(SecretForm.TypedSecret answer) throws IOException {
    try {
      return KeyPackages.readPrivateKey(
          requireNonNull(answer.file()), answer.typed().length == 0 ? null : answer.typed());
    } catch (KeyPackageException e) {
      throw new Form.Invalid(requireNonNull(e.getMessage()));
    }
  }

  private String name() {
    return String.valueOf(file.getFileName());
  }
}
