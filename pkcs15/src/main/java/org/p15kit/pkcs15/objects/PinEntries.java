package org.p15kit.pkcs15.objects;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.Encoding;
import org.p15kit.pkcs15.backend.Labels;
import org.p15kit.pkcs15.model.PinException;
import org.p15kit.pkcs15.model.PinInfo;
import org.p15kit.pkcs15.model.PinRole;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.PinAttributes;
import org.p15kit.pkcs15.syntax.PinFlag;
import org.p15kit.pkcs15.syntax.PinType;
import org.p15kit.pkcs15.syntax.Pkcs15Object;

/** What the entries of an AODF say about PINs. */
public final class PinEntries {
  /** Private elements of PinAttributes, for two of RFC 6031's encodings that no PinType covers. */
  private static final Bytes HEXADECIMAL = Bytes.fromHex("c20148");

  private static final Bytes ALPHANUMERIC = Bytes.fromHex("c20141");

  private PinEntries() {}

  public static PinAttributes rules(Pkcs15Object pin) {
    return requireNonNull(pin.pinAttributes());
  }

  /** Returns the authId that names a PIN, which is empty if the card gave it none. */
  public static Bytes id(Pkcs15Object pin) {
    return Objects.requireNonNullElse(pin.iD(), Bytes.EMPTY);
  }

  public static PinRole role(Pkcs15Object pin) {
    if (rules(pin).has(PinFlag.UNBLOCKING_PIN)) {
      return PinRole.PUK;
    }
    return rules(pin).has(PinFlag.SO_PIN) ? PinRole.SO : PinRole.USER;
  }

  public static @Nullable Pkcs15Object first(List<Pkcs15Object> objects, PinRole role) {
    return pins(objects).filter(pin -> role(pin) == role).findFirst().orElse(null);
  }

  public static @Nullable Pkcs15Object byId(List<Pkcs15Object> objects, @Nullable Bytes authId) {
    return pins(objects).filter(pin -> id(pin).equals(authId)).findFirst().orElse(null);
  }

  /** Returns those of an AODF's objects that are PINs. */
  public static Stream<Pkcs15Object> pins(List<Pkcs15Object> objects) {
    return objects.stream().filter(object -> object.pinAttributes() != null);
  }

  public static PinInfo info(Pkcs15Object pin) {
    PinAttributes rules = rules(pin);
    return new PinInfo(
        id(pin).hex(),
        pin.label(),
        role(pin),
        rules.pinType() != PinType.UTF8,
        rules.enforcedMinLength(),
        rules.maxLength());
  }

  /** Returns the extension of PinAttributes that restricts new values to an encoding. */
  public static Bytes extension(@Nullable Encoding encoding) {
    if (encoding == Encoding.HEXADECIMAL) {
      return HEXADECIMAL;
    }
    return encoding == Encoding.ALPHANUMERIC ? ALPHANUMERIC : Bytes.EMPTY;
  }

  /** Returns the encoding that a PIN's values must have, or null if any text will do. */
  public static @Nullable Encoding encoding(PinAttributes rules) {
    if (rules.pinType() != PinType.UTF8) {
      return Encoding.DECIMAL;
    }
    String extensions = rules.extensions().hex();
    if (extensions.endsWith(HEXADECIMAL.hex())) {
      return Encoding.HEXADECIMAL;
    }
    return extensions.endsWith(ALPHANUMERIC.hex()) ? Encoding.ALPHANUMERIC : null;
  }

  /** Returns the exception for an operation that needs a PIN which is not verified. */
  public static PinException required(Pkcs15Object pin, String purpose) {
    String message = "The %s is needed to %s. Give it and try again.".formatted(name(pin), purpose);
    return new PinException(PinException.Reason.REQUIRED, id(pin).hex(), -1, message);
  }

  /** Returns the exception for a value that was not sent, because it cannot be right. */
  public static PinException malformed(Pkcs15Object pin, String message) {
    return new PinException(PinException.Reason.MALFORMED, id(pin).hex(), -1, message);
  }

  /** Returns a phrase such as {@code SO PIN}. A label of digits must not read as the value. */
  public static String name(Pkcs15Object pin) {
    String label = pin.label();
    return switch (role(pin)) {
      case SO -> "SO PIN";
      case PUK -> "PUK";
      case USER ->
          label == null || label.equals("User PIN") ? "PIN" : "PIN labelled " + Labels.quote(label);
    };
  }
}
