package org.p15kit.keys.xml;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.nio.CharBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.attributes.KeyConventions;
import org.p15kit.keys.format.FormatDefaults;
import org.p15kit.keys.format.ReadPass;
import org.p15kit.keys.model.Algorithm;
import org.p15kit.keys.model.Device;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.KeyPackageException.Reason;
import org.p15kit.keys.model.Secret;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.model.UnknownAttribute;
import org.p15kit.keys.model.UnknownAttribute.Syntax;
import org.p15kit.keys.text.FileText;
import org.p15kit.keys.text.HexText;
import org.p15kit.keys.xml.tree.XmlElement;
import org.p15kit.keys.xml.tree.XmlElement.Attribute;
import org.p15kit.keys.xml.tree.XmlInput;

/** Reads SafeNet's token list, in which an application with a counter is an HOTP key. */
final class SafeNetReader {
  private final ReadPass reading;

  SafeNetReader(ReadPass reading) {
    this.reading = reading;
  }

  /** Reads the children of the Tokens element that the input has entered. */
  void read(XmlInput input) throws IOException {
    for (XmlElement child = input.nextChild(); child != null; child = input.nextChild()) {
      input.complete(child);
      if (child.is("Token")) {
        readToken(child);
      } else {
        reading.warn("the element " + child.name() + " is left out", "line " + child.line());
      }
    }
    if (input.parser().signatures() > 0) {
      throw reading.error(Reason.UNSUPPORTED, "a signature on a token list cannot be checked");
    }
  }

  private void readToken(XmlElement token) throws IOException {
    String serial = token.attribute("serial");
    String place = "line " + token.line() + (serial == null ? "" : ", token " + serial);
    XmlElement model = token.take("ProductName", "Model");
    XmlElement list = token.take("Applications");
    Device device =
        Device.builder()
            .serial(serial)
            .model(model == null ? null : model.text())
            .unknownAttributes(unknownAttributes(token))
            .build();
    List<XmlElement> applications = list == null ? List.of() : list.takeAll("Application");
    if (applications.isEmpty()) {
      reading.warn("a token holds no key", place);
    }
    for (XmlElement application : applications) {
      Long counter = counter(application.take("MovingFactor"), place);
      Secret seed = seed(application.take("Seed"), place);
      SymmetricKey.Builder key =
          SymmetricKey.builder().device(device).counter(counter).secret(seed);
      key.algorithmName(counter == null ? null : Algorithm.HOTP.text());
      reading.key(
          key.unknownAttributes(unknownAttributes(application)).build(),
          FormatDefaults.SERVER_LIST);
    }
  }

  private Secret seed(@Nullable XmlElement element, String place) throws KeyPackageException {
    char[] text = element == null ? new char[0] : element.characters();
    byte[] seed = HexText.decode(CharBuffer.wrap(text));
    Arrays.fill(text, ' ');
    if (seed == null) {
      throw reading.error(
          Reason.MALFORMED,
          place,
          "the Seed is not an even number of hex digits; ask the sender for a corrected file");
    }
    return KeyConventions.take(seed);
  }

  private @Nullable Long counter(@Nullable XmlElement element, String place)
      throws KeyPackageException {
    String text = element == null ? null : element.text();
    if (text != null && !text.matches("\\d{1,18}")) {
      throw reading.error(
          Reason.MALFORMED,
          place,
          "the MovingFactor " + FileText.quote(text) + " is not a counter");
    }
    return text == null ? null : Long.valueOf(text);
  }

  private List<UnknownAttribute> unknownAttributes(XmlElement element) throws KeyPackageException {
    List<UnknownAttribute> unknown = new ArrayList<>();
    for (Attribute attribute : element.unreadAttributes()) {
      unknown.add(new UnknownAttribute(Syntax.TEXT, attribute.name(), attribute.value()));
    }
    for (XmlElement child : element.unreadChildren()) {
      if (child.isRepeated()) {
        throw reading.error(
            Reason.MALFORMED, "line " + child.line(), child.name() + " is given twice");
      }
      unknown.add(
          new UnknownAttribute(Syntax.TEXT, child.name(), requireNonNullElse(child.text(), "")));
    }
    return unknown;
  }
}
