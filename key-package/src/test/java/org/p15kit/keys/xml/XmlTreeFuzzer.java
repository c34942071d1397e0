package org.p15kit.keys.xml;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.p15kit.keys.format.ByteSource;
import org.p15kit.keys.format.ReadPass;
import org.p15kit.keys.model.Credentials;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.xml.tree.ReadAhead;
import org.p15kit.keys.xml.tree.XmlElement;
import org.p15kit.keys.xml.tree.XmlInput;
import org.w3c.dom.Node;
import org.w3c.dom.Text;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/** Where both accept a document, our elements must be those of the JDK's DOM parser. */
public final class XmlTreeFuzzer {
  private XmlTreeFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) throws Exception {
    String xml = new String(input, UTF_8);
    List<Tree> ours = ours(input);
    // The JDK is given text, so it would not follow a declared encoding.
    List<Tree> expected = ours == null || xml.contains("encoding") ? null : byJdk(xml);
    if (expected != null && !expected.equals(ours)) {
      throw new AssertionError("expected " + expected + ", but read " + ours);
    }
  }

  /** Returns the children of the root, or null if the file is refused. */
  static List<Tree> ours(byte[] file) throws IOException {
    List<Tree> children = new ArrayList<>();
    ReadPass reading = new ReadPass(ByteSource.of("input", file), Credentials.none(), key -> {});
    try (XmlInput input = new XmlInput(reading)) {
      input.root();
      ReadAhead.forEachChild(input, tag -> false, child -> children.add(tree(child)));
      return children;
    } catch (KeyPackageException refused) {
      return null;
    }
  }

  /** Returns the children of the root, or null if the text is not well formed. */
  static List<Tree> byJdk(String xml) throws IOException, ParserConfigurationException {
    DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultNSInstance();
    factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
    DocumentBuilder parser = factory.newDocumentBuilder();
    parser.setErrorHandler(new DefaultHandler());
    try {
      return tree(parser.parse(new InputSource(new StringReader(xml))).getDocumentElement())
          .children();
    } catch (SAXException refused) {
      return null;
    }
  }

  private static Tree tree(XmlElement element) {
    Map<String, String> attributes = new TreeMap<>();
    element.attributes().forEach(a -> attributes.put(a.namespace() + a.qualifiedName(), a.value()));
    return new Tree(
        element.namespace() + element.qualifiedName(),
        attributes,
        new String(element.characters()).stripLeading(),
        element.children().stream().map(XmlTreeFuzzer::tree).toList());
  }

  private static Tree tree(Node element) {
    Map<String, String> attributes = new TreeMap<>();
    for (int i = 0; i < element.getAttributes().getLength(); i++) {
      Node attribute = element.getAttributes().item(i);
      if (!XMLConstants.XMLNS_ATTRIBUTE_NS_URI.equals(attribute.getNamespaceURI())) {
        attributes.put(name(attribute), attribute.getNodeValue());
      }
    }
    StringBuilder text = new StringBuilder();
    List<Tree> children = new ArrayList<>();
    for (Node child = element.getFirstChild(); child != null; child = child.getNextSibling()) {
      if (child instanceof Text part) {
        text.append(part.getData());
      } else if (child.getNodeType() == Node.ELEMENT_NODE) {
        children.add(tree(child));
      }
    }
    return new Tree(name(element), attributes, text.toString().stripLeading(), children);
  }

  private static String name(Node node) {
    return requireNonNullElse(node.getNamespaceURI(), "") + node.getNodeName();
  }

  record Tree(String name, Map<String, String> attributes, String text, List<Tree> children) {}
}
