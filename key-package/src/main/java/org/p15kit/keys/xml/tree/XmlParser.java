package org.p15kit.keys.xml.tree;

import com.ctc.wstx.exc.WstxEOFException;
import com.ctc.wstx.exc.WstxException;
import com.ctc.wstx.stax.WstxInputFactory;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.CharacterCodingException;
import java.security.DigestInputStream;
import java.security.MessageDigest;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.codehaus.stax2.XMLStreamReader2;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.crypto.Primitives;
import org.p15kit.keys.format.InputLimits;
import org.p15kit.keys.format.ReadPass;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.KeyPackageException.Option;
import org.p15kit.keys.model.KeyPackageException.Reason;
import org.p15kit.keys.text.FileText;
import org.p15kit.keys.xml.tree.XmlElement.Attribute;

/** One pass of Woodstox over a document. It enforces the limits, and words the errors. */
public final class XmlParser implements Closeable {
  private final ReadPass reading;
  private final InputStream stream;
  private final @Nullable MessageDigest fileHash;
  private final TagLimits limits = new TagLimits();
  private final XmlDecoder text;
  private final XMLStreamReader2 reader;
  private final int linesBefore;
  private final Deque<Map<String, String>> outerScopes = new ArrayDeque<>();
  private Map<String, String> scope = Map.of();
  private long ordinal;
  private int signatures;
  private boolean rootUnclosed;

  public XmlParser(ReadPass reading) throws IOException {
    this.reading = reading;
    linesBefore = reading.linesBefore();
    // The hash shows that the file did not change between the passes. Unless a signature is
    // demanded it is needless: whoever can change the file can also strip the signature.
    fileHash = reading.credentials().trusted().isEmpty() ? null : Primitives.sha256();
    stream = reading.source().open();
    try {
      InputStream in = fileHash == null ? stream : new DigestInputStream(stream, fileHash);
      text = new XmlDecoder(in, reading);
      reader = (XMLStreamReader2) factory().createXMLStreamReader(text);
    } catch (XMLStreamException | IOException e) {
      stream.close();
      throw translate(e, 1);
    }
  }

  /** Moves to the next event, and returns its {@link XMLStreamConstants} type. */
  public int next() throws IOException {
    try {
      text.startEvent();
      int event = reader.next();
      switch (event) {
        case XMLStreamConstants.START_ELEMENT -> enterElement();
        case XMLStreamConstants.END_ELEMENT -> scope = outerScopes.pop();
        case XMLStreamConstants.PROCESSING_INSTRUCTION -> checkLimits();
        case XMLStreamConstants.CDATA -> event = XMLStreamConstants.CHARACTERS;
        case XMLStreamConstants.DTD ->
            throw error(
                Reason.UNSUPPORTED,
                "it has a DOCTYPE, and DTDs and entities are never read; remove that declaration");
        default -> {}
      }
      return event;
    } catch (XMLStreamException e) {
      if (e instanceof WstxEOFException && depth() == 1 && endedBetweenEvents()) {
        return endOfOpenRoot();
      }
      throw translate(
          e, reader.getLocationInfo().getCurrentLocation().getLineNumber() + linesBefore);
    }
  }

  /** Returns the current start tag as an empty element. */
  public XmlElement tag() {
    XmlElement element =
        new XmlElement(
            orEmpty(reader.getPrefix()),
            orEmpty(reader.getNamespaceURI()),
            reader.getLocalName(),
            line());
    for (int i = 0; i < reader.getAttributeCount(); i++) {
      element.add(
          new Attribute(
              orEmpty(reader.getAttributePrefix(i)),
              orEmpty(reader.getAttributeNamespace(i)),
              reader.getAttributeLocalName(i),
              reader.getAttributeValue(i)));
    }
    return element;
  }

  /** Returns Woodstox's reader, to get the current text or instruction. Do not advance it. */
  public XMLStreamReader current() {
    return reader;
  }

  public Map<String, String> scope() {
    return scope;
  }

  /** Returns the number of open elements. */
  public int depth() {
    return outerScopes.size();
  }

  /** Returns the number of start tags so far, by which another pass can find an element again. */
  public long ordinal() {
    return ordinal;
  }

  /** Returns the number of XML signatures so far, wherever they stood. */
  public int signatures() {
    return signatures;
  }

  /** Ends the pass with the hash of the bytes read, or "" if no signature is demanded. */
  public String fileHash() {
    return fileHash == null ? "" : HexFormat.of().formatHex(fileHash.digest());
  }

  /** Returns an exception that names the current line. */
  public KeyPackageException error(Reason reason, String text) {
    return reading.error(reason, "line " + line(), text);
  }

  @Override
  public void close() throws IOException {
    text.close();
    stream.close();
  }

  /** Tells whether the document ended without the root's end tag. */
  public boolean rootUnclosed() {
    return rootUnclosed;
  }

  /** Returns the number of characters taken from the file, which is a little ahead of the event. */
  long charsRead() {
    return text.delivered();
  }

  KeyPackageException interrupted() {
    return reading.error(Reason.FILE_ACCESS, "the thread that read it was interrupted; try again");
  }

  private void enterElement() throws KeyPackageException {
    ordinal++;
    outerScopes.push(scope);
    if (reader.getNamespaceCount() > 0) {
      scope = new HashMap<>(scope);
      for (int i = 0; i < reader.getNamespaceCount(); i++) {
        scope.put(orEmpty(reader.getNamespacePrefix(i)), orEmpty(reader.getNamespaceURI(i)));
      }
    }
    checkLimits();
    if (reader.getLocalName().equalsIgnoreCase("SignedInfo")) {
      signatures++;
    }
  }

  private void checkLimits() throws KeyPackageException {
    String limit = limits.exceeded(reader, depth(), scope.size());
    if (limit != null) {
      throw error(Reason.OVER_LIMIT, limit + "; no key file needs that, so check its source");
    }
  }

  /** Tells whether the input ended where an event would start, and not inside a tag or comment. */
  private boolean endedBetweenEvents() {
    return reader.getLocationInfo().getStartingCharOffset() >= text.delivered();
  }

  private int endOfOpenRoot() throws KeyPackageException {
    if (!reading.credentials().unclosedXmlRecovery()) {
      throw reading.needs(
          Option.UNCLOSED_XML_RECOVERY,
          "line " + line(),
          "the XML ends without its closing tag, so keys may be missing; get a whole copy, or ask"
              + " to recover it if the tool that wrote it leaves it open, as Yubico's does");
    }
    rootUnclosed = true;
    scope = outerScopes.pop();
    return XMLStreamConstants.END_ELEMENT;
  }

  private IOException translate(Exception failure, int line) {
    Throwable cause = failure instanceof IOException ? failure : failure.getCause();
    if (cause instanceof CharacterCodingException) {
      return reading.needs(
          Option.CHARSET,
          "line " + line,
          "the text is not in the encoding that it claims (UTF-8 if none); say which one it is in");
    } else if (cause instanceof XmlDecoder.TooLongException) {
      return reading.error(
          Reason.OVER_LIMIT,
          "line " + line,
          "a tag, value or comment has more than " + InputLimits.TEXT_CHARS + " characters");
    } else if (cause instanceof IOException io) {
      return io;
    }
    String place = "line " + line;
    if (failure instanceof XMLStreamException xml && xml.getLocation() != null) {
      place = "line " + (xml.getLocation().getLineNumber() + linesBefore);
    }
    String what = firstLineOf(failure);
    // Woodstox throws a type of its own for bad XML, and the plain one only past its limits.
    if (!(failure instanceof WstxException)) {
      return reading.error(Reason.OVER_LIMIT, place, "the XML is too large in one part: " + what);
    }
    return reading.error(
        Reason.MALFORMED,
        place,
        failure instanceof WstxEOFException
            ? "the XML is cut short; get a whole copy"
            : "the XML is not well formed (" + what + "); get an undamaged copy");
  }

  private int line() {
    return reader.getLocation().getLineNumber() + linesBefore;
  }

  private static String firstLineOf(Exception failure) {
    return FileText.printable(
        String.valueOf(failure.getMessage()).lines().findFirst().orElse(""), 160);
  }

  private static String orEmpty(@Nullable String text) {
    return text == null ? "" : text;
  }

  private static XMLInputFactory factory() {
    XMLInputFactory factory = new WstxInputFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    // A lazy parser would throw unchecked exceptions from its getters.
    factory.setProperty("com.ctc.wstx.lazyParsing", false);
    return factory;
  }
}
