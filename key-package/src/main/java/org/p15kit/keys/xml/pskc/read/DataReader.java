package org.p15kit.keys.xml.pskc.read;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.attributes.KeyConventions;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.model.UnknownAttribute;
import org.p15kit.keys.otp.OtpScheme;
import org.p15kit.keys.text.FileText;
import org.p15kit.keys.xml.pskc.KeptElements;
import org.p15kit.keys.xml.tree.Base64Text;
import org.p15kit.keys.xml.tree.XmlElement;

/** Reads a key's secret, counter and times, in the clear or encrypted. */
final class DataReader {
  private static final Pattern DECIMAL = Pattern.compile("[-+]?\\d+");
  private static final Pattern FLOAT = Pattern.compile("[-+]?\\d{1,18}\\.\\d{1,30}(?:e-\\d\\d)?");

  private final PskcFields fields;
  private final ValueDecryptor decryptor;

  DataReader(PskcFields fields, ValueDecryptor decryptor) {
    this.fields = fields;
    this.decryptor = decryptor;
  }

  /**
   * Reads RFC 6030's one Data element, or the drafts' Data element for each value.
   *
   * @param byPrivacyIdea whether the key is spelled as privacyIDEA's export does
   */
  void read(
      List<XmlElement> elements,
      @Nullable String algorithm,
      boolean byPrivacyIdea,
      SymmetricKey.Builder key,
      List<UnknownAttribute> kept)
      throws IOException {
    Map<Item, XmlElement> holders = new EnumMap<>(Item.class);
    for (XmlElement data : elements) {
      String name = data.attribute("Name");
      if (name != null || data.take("Value", "Cipher") != null) {
        Item item = name == null ? Item.SECRET : Item.named(name);
        if (item != null) {
          putOnce(holders, item, data);
        } else {
          fields.warn(
              data, "the data " + FileText.quote(String.valueOf(name)) + " is not understood");
          fields.keep(data, KeptElements.DATA + name, kept);
        }
      } else {
        for (Item item : Item.ALL) {
          putOnce(holders, item, data.take(item.element));
        }
        fields.keepUnread(data, KeptElements.DATA, kept);
      }
    }
    for (Item item : Item.ALL) {
      XmlElement holder = holders.get(item);
      if (holder != null) {
        switch (item) {
          case SECRET -> readSecret(holder, algorithm, key);
          case COUNTER -> key.counter(integer(holder, item));
          case TIME -> key.time(integer(holder, item));
          case TIME_INTERVAL -> key.timeInterval(integer(holder, item));
          case TIME_DRIFT -> key.timeDrift(drift(holder, byPrivacyIdea, key));
        }
        refuseUnread(holder);
      }
    }
  }

  private void putOnce(Map<Item, XmlElement> holders, Item item, @Nullable XmlElement holder)
      throws KeyPackageException {
    if (holder != null && holders.put(item, holder) != null) {
      throw fields.malformed(holder, item.element + " is given twice");
    }
  }

  /** Refuses unread content, since skipping it would make the key seem to lack this value. */
  private void refuseUnread(XmlElement holder) throws KeyPackageException {
    List<XmlElement> rest = holder.unreadChildren();
    if (!rest.isEmpty()) {
      throw fields.malformed(holder, holder.name() + " has an unexpected " + rest.get(0).name());
    } else if (holder.text() != null) {
      throw fields.malformed(holder, "the value of " + holder.name() + " is not in a PlainValue");
    }
  }

  private void readSecret(XmlElement holder, @Nullable String algorithm, SymmetricKey.Builder key)
      throws KeyPackageException {
    byte[] value = decryptor.decryptSecret(holder, algorithm);
    if (value == null) {
      XmlElement plain = holder.take("PlainValue", "Value");
      value = plain == null ? new byte[0] : fields.bytes(plain);
      if (plain != null && value.length > 0) {
        plain.wipe();
        decryptor.checkPlainSecret(holder, value);
      }
    }
    if (value.length == 0) {
      fields.warn(holder, "the secret is empty");
    } else if ("MKEYLABEL".equalsIgnoreCase(algorithm) || "MKEYNAME".equalsIgnoreCase(algorithm)) {
      key.reference(new String(value, UTF_8));
    } else {
      key.secret(KeyConventions.take(value));
    }
  }

  /** Returns the drift in time steps. privacyIDEA writes seconds, often with a fraction. */
  private @Nullable Long drift(XmlElement holder, boolean byPrivacyIdea, SymmetricKey.Builder key)
      throws KeyPackageException {
    String text = PskcFields.text(holder.take("PlainValue"));
    BigDecimal seconds;
    if (text != null && FLOAT.matcher(text).matches()) {
      decryptor.checkPlain(holder, () -> text.getBytes(UTF_8));
      seconds = new BigDecimal(text);
    } else {
      Long whole = integer(holder, Item.TIME_DRIFT);
      if (whole == null || !byPrivacyIdea) {
        return whole;
      }
      seconds = BigDecimal.valueOf(whole);
    }
    if (seconds.signum() != 0) {
      fields.warn(holder, "TimeDrift is read as seconds, as privacyIDEA writes it, not as steps");
    }
    Long stated = key.build().timeInterval();
    long step = stated == null || stated == 0 ? OtpScheme.DEFAULT_TIME_STEP : stated;
    return seconds.divide(BigDecimal.valueOf(step), 0, RoundingMode.HALF_UP).longValue();
  }

  private @Nullable Long integer(XmlElement holder, Item item) throws KeyPackageException {
    byte[] decrypted = decryptor.decryptNumber(holder);
    if (decrypted != null) {
      return decode(holder, item, decrypted);
    }
    XmlElement plain = holder.take("PlainValue", "Value");
    String text = PskcFields.text(plain);
    // Python prints a missing value as None, which would pass for base64.
    if (plain == null || text == null || text.equals("None")) {
      return null;
    }
    boolean base64 =
        text.length() % 4 == 0 && (plain.is("Value") || !DECIMAL.matcher(text).matches());
    byte[] bytes = base64 ? Base64Text.decode(plain.characters()) : null;
    if (bytes == null) {
      decryptor.checkPlain(holder, () -> text.getBytes(UTF_8));
      return fields.number(plain, item.element, text, item.min(), Long.MAX_VALUE);
    }
    if (holder.is(item.element)) {
      fields.warn(holder, item.element + " is not a decimal number, and is read as base64");
    }
    decryptor.checkPlain(holder, () -> bytes);
    return decode(holder, item, bytes);
  }

  /** Reads big-endian bytes or ASCII digits. Where both fit, the likelier one is taken. */
  private long decode(XmlElement holder, Item item, byte[] bytes) throws KeyPackageException {
    String ascii = new String(bytes, ISO_8859_1);
    if (DECIMAL.matcher(ascii).matches()) {
      // A random byte is a digit once in 26 times, but three all are only once in 16,000.
      boolean digits = bytes.length > (item == Item.TIME_INTERVAL ? 1 : 2);
      fields.warn(
          holder,
          item.element
              + " could be a binary number or ASCII digits, and is read as "
              + (digits ? "digits" : "binary"));
      if (digits) {
        return fields.number(holder, item.element, ascii, item.min(), Long.MAX_VALUE);
      }
    }
    boolean signed = item == Item.TIME_DRIFT && (bytes.length == 4 || bytes.length == 8);
    BigInteger value = signed ? new BigInteger(bytes) : new BigInteger(1, bytes);
    if (bytes.length == 0 || value.bitLength() >= Long.SIZE) {
      throw fields.malformed(holder, item.element + " is not a whole number of 63 bits");
    }
    return value.longValue();
  }

  private enum Item {
    SECRET("Secret"),
    COUNTER("Counter"),
    TIME("Time"),
    TIME_INTERVAL("TimeInterval"),
    TIME_DRIFT("TimeDrift");

    static final List<Item> ALL = List.of(values());

    final String element;

    Item(String element) {
      this.element = element;
    }

    static @Nullable Item named(String name) {
      String joined = name.replace("_", "");
      return ALL.stream().filter(i -> i.element.equalsIgnoreCase(joined)).findAny().orElse(null);
    }

    long min() {
      return this == TIME_DRIFT ? Long.MIN_VALUE : 0;
    }
  }
}
