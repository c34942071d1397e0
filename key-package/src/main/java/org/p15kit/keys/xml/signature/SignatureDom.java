package org.p15kit.keys.xml.signature;

import java.io.IOException;
import java.security.Key;
import java.util.Map;
import javax.xml.XMLConstants;
import javax.xml.crypto.MarshalException;
import javax.xml.crypto.dsig.XMLSignature;
import javax.xml.crypto.dsig.XMLSignatureFactory;
import javax.xml.crypto.dsig.dom.DOMValidateContext;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamReader;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.KeyPackageException.Reason;
import org.p15kit.keys.xml.tree.Namespaces;
import org.p15kit.keys.xml.tree.XmlElement;
import org.p15kit.keys.xml.tree.XmlElement.Attribute;
import org.p15kit.keys.xml.tree.XmlParser;
import org.w3c.dom.DOMException;
import org.w3c.dom.Document;
import org.w3c.dom.Node;

/** A Signature element and its parent's tag: all of a file that the JDK's verifier gets to see. */
final class SignatureDom {
  private static final int MAX_EVENTS = 10_000;
  private static final int MAX_CHARS = 4 << 20;

  private final Document document;
  private final XmlElement tag;
  private final Node signature;
  private long characters;

  /** Reads the signature whose start tag the parser has just met. */
  SignatureDom(XmlParser parser, XmlElement parent, XmlElement tag) throws IOException {
    this.tag = tag;
    try {
      document = DocumentBuilderFactory.newDefaultNSInstance().newDocumentBuilder().newDocument();
      Node outer = append(document, parent, Map.of());
      signature = append(outer, tag, parser.scope());
      readContent(parser);
    } catch (ParserConfigurationException | DOMException e) {
      throw parser.error(Reason.BAD_SIGNATURE, "the signature is damaged; ask for a new file");
    }
  }

  DOMValidateContext context(Key key) {
    DOMValidateContext context = new DOMValidateContext(key, signature);
    // This mode refuses SHA-1, which RFC 6030 uses. EnvelopedSignature applies its other rules.
    context.setProperty("org.jcp.xml.dsig.secureValidation", false);
    return context;
  }

  /** Parses the signature. The JDK caches the result of validating it, so it serves one key. */
  XMLSignature parse(DOMValidateContext context) throws MarshalException {
    // The schemas of RFC 6030 and of the drafts put the element in their own namespace.
    document.renameNode(signature, Namespaces.SIGNATURE, tag.qualifiedName());
    try {
      return XMLSignatureFactory.getInstance("DOM").unmarshalXMLSignature(context);
    } finally {
      document.renameNode(signature, orNull(tag.namespace()), tag.qualifiedName());
    }
  }

  boolean hasId(String id) {
    return document.getElementById(id) != null;
  }

  private void readContent(XmlParser parser) throws IOException {
    int depth = parser.depth();
    Node open = signature;
    for (int events = 0; parser.depth() >= depth; events++) {
      if (events > MAX_EVENTS || characters > MAX_CHARS) {
        throw parser.error(Reason.OVER_LIMIT, "the signature is larger than any real one");
      }
      XMLStreamReader at = parser.current();
      switch (parser.next()) {
        case XMLStreamConstants.START_ELEMENT -> open = append(open, parser.tag(), parser.scope());
        case XMLStreamConstants.END_ELEMENT -> open = close(open);
        case XMLStreamConstants.CHARACTERS ->
            open.appendChild(document.createTextNode(count(at.getText())));
        case XMLStreamConstants.COMMENT ->
            open.appendChild(document.createComment(count(at.getText())));
        case XMLStreamConstants.PROCESSING_INSTRUCTION ->
            open.appendChild(
                document.createProcessingInstruction(at.getPITarget(), count(at.getPIData())));
        default -> {}
      }
    }
  }

  private static Node close(Node element) {
    // The schema allows white space around this number, but the JDK does not.
    if ("X509SerialNumber".equals(element.getLocalName())) {
      element.setTextContent(element.getTextContent().strip());
    }
    return element.getParentNode();
  }

  private Node append(Node parent, XmlElement start, Map<String, String> scope) {
    var element = document.createElementNS(orNull(start.namespace()), start.qualifiedName());
    scope.forEach(
        (prefix, uri) ->
            element.setAttributeNS(
                XMLConstants.XMLNS_ATTRIBUTE_NS_URI,
                prefix.isEmpty() ? "xmlns" : "xmlns:" + prefix,
                uri));
    parent.appendChild(element);
    for (Attribute attribute : start.attributes()) {
      String name = attribute.qualifiedName();
      element.setAttributeNS(orNull(attribute.namespace()), name, count(attribute.value()));
      if (name.equals("Id") && parent.getNodeType() != Node.DOCUMENT_NODE) {
        element.setIdAttributeNS(null, name, true);
      }
    }
    return element;
  }

  private String count(String text) {
    characters += text.length();
    return text;
  }

  private static @Nullable String orNull(String namespace) {
    return namespace.isEmpty() ? null : namespace;
  }
}
