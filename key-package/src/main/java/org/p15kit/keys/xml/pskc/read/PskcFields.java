package org.p15kit.keys.xml.pskc.read;

import java.io.IOException;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.format.Dates;
import org.p15kit.keys.format.ReadPass;
import org.p15kit.keys.model.Credentials.DateOrder;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.KeyPackageException.Option;
import org.p15kit.keys.model.KeyPackageException.Reason;
import org.p15kit.keys.model.UnknownAttribute;
import org.p15kit.keys.model.UnknownAttribute.Syntax;
import org.p15kit.keys.text.FileText;
import org.p15kit.keys.xml.pskc.KeptElements;
import org.p15kit.keys.xml.tree.Base64Text;
import org.p15kit.keys.xml.tree.CanonicalWriter;
import org.p15kit.keys.xml.tree.XmlElement;
import org.p15kit.keys.xml.tree.XmlElement.Attribute;

/** Reads numbers, dates, base64 and unknown elements, and names the line and key in messages. */
final class PskcFields {
  private static final int MAX_CACHED_DATES = 64;

  private final ReadPass reading;
  private final boolean dayFirst;

  /** Parsing a date is slow, and a file has few distinct ones. */
  private final Map<String, Instant> dates = new HashMap<>();

  private @Nullable String keyId;

  /** Creates a reader of values, for a format that may define its dates as DD/MM/YYYY. */
  PskcFields(ReadPass reading, boolean dayFirst) {
    this.reading = reading;
    this.dayFirst = dayFirst;
  }

  ReadPass reading() {
    return reading;
  }

  void setKeyId(@Nullable String id) {
    keyId = id;
  }

  static @Nullable String text(@Nullable XmlElement element) {
    return element == null ? null : element.text();
  }

  @Nullable Long number(@Nullable XmlElement element, long min) throws KeyPackageException {
    String text = text(element);
    return element == null || text == null
        ? null
        : number(element, element.name(), text, min, Long.MAX_VALUE);
  }

  @Nullable Integer count(XmlElement element, String attribute) throws KeyPackageException {
    String text = element.attribute(attribute);
    return text == null ? null : (int) number(element, attribute, text, 0, Integer.MAX_VALUE);
  }

  long number(XmlElement at, String what, String text, long min, long max)
      throws KeyPackageException {
    try {
      long value = Long.parseLong(text);
      if (value >= min && value <= max) {
        return value;
      }
    } catch (NumberFormatException e) {
      throw malformed(at, what + " is " + FileText.quote(text) + ", not a whole number of 63 bits");
    }
    throw malformed(at, what + " is " + FileText.quote(text) + ", which is out of range");
  }

  boolean flag(XmlElement element, String... attribute) throws KeyPackageException {
    String text = element.attribute(attribute);
    return text != null
        && switch (text.toLowerCase(Locale.ROOT)) {
          case "true", "1" -> true;
          case "false", "0" -> false;
          default ->
              throw malformed(
                  element, attribute[0] + " is " + FileText.quote(text) + ", not true or false");
        };
  }

  @Nullable Instant date(@Nullable XmlElement element) throws KeyPackageException {
    String text = text(element);
    if (element == null || text == null) {
      return null;
    }
    Instant date = dates.get(text);
    if (date == null) {
      if (dates.size() == MAX_CACHED_DATES) {
        dates.clear();
      }
      date = parseDate(element, text);
      dates.put(text, date);
    }
    return date;
  }

  private Instant parseDate(XmlElement element, String text) throws KeyPackageException {
    if (text.endsWith("Z") && text.indexOf('T') == "2030-12-31".length()) {
      try {
        return Instant.parse(text);
      } catch (DateTimeException e) {
        return Dates.parse(text, reading, place(element));
      }
    }
    if (dayFirst && reading.credentials().dateOrder() == null) {
      Instant date = Dates.parse(text, DateOrder.DAY_FIRST);
      if (date != null) {
        return date;
      }
      warn(element, "a date is not DD/MM/YYYY, so others may have day and month swapped");
    }
    return Dates.parse(text, reading, place(element));
  }

  /** Decodes base64. The text could be a secret, so no message shows it. */
  byte[] bytes(XmlElement element) throws KeyPackageException {
    byte[] value = Base64Text.decode(element.characters());
    if (value == null) {
      throw malformed(element, element.name() + " is not base64");
    }
    return value;
  }

  /** Keeps what was not taken from an element as unknown attributes, named by their path. */
  void keepUnread(XmlElement element, String path, List<UnknownAttribute> kept) throws IOException {
    for (Attribute attribute : element.unreadAttributes()) {
      kept.add(new UnknownAttribute(Syntax.TEXT, path + attribute.name(), attribute.value()));
    }
    for (XmlElement child : element.unreadChildren()) {
      refuseIfRepeated(child);
      if (!KeptElements.isExpected(path + child.name())) {
        warn(child, "the element " + path + child.name() + " is not understood");
      }
      keep(child, path + child.name(), kept);
    }
  }

  void keep(XmlElement element, String name, List<UnknownAttribute> kept) throws IOException {
    if (element.find("CipherValue") != null || element.find("ValueDigest") != null) {
      warn(element, name + " is left out: it is unknown, and bound to this file's key");
    } else {
      kept.add(new UnknownAttribute(Syntax.XML, name, CanonicalWriter.toXml(element)));
    }
  }

  void refuseIfRepeated(XmlElement element) throws KeyPackageException {
    if (element.isRepeated()) {
      throw malformed(element, element.name() + " is given twice");
    }
  }

  void warn(XmlElement at, String text) {
    reading.warn(text, keyId != null ? "key " + keyId : "line " + at.line());
  }

  KeyPackageException malformed(XmlElement at, String text) {
    return error(Reason.MALFORMED, at, text + "; ask the sender for a corrected file");
  }

  KeyPackageException unsupported(XmlElement at, String what, String name) {
    return error(
        Reason.UNSUPPORTED,
        at,
        "the " + what + " " + FileText.quote(name) + " is not supported; ask for a standard one");
  }

  KeyPackageException error(Reason reason, XmlElement at, String text) {
    return reading.error(reason, place(at), text);
  }

  KeyPackageException needs(Option option, XmlElement at, String text) {
    return reading.needs(option, place(at), text);
  }

  private String place(XmlElement at) {
    return "line " + at.line() + (keyId == null ? "" : ", key " + FileText.printable(keyId, 80));
  }
}
