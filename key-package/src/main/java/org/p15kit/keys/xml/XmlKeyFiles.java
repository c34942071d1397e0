package org.p15kit.keys.xml;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.format.ByteSource;
import org.p15kit.keys.format.ReadPass;
import org.p15kit.keys.model.KeyFormat;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.KeyPackageException.Option;
import org.p15kit.keys.model.KeyPackageException.Reason;
import org.p15kit.keys.text.FileText;
import org.p15kit.keys.xml.DocumentSpans.Span;
import org.p15kit.keys.xml.pskc.read.ContainerReader;
import org.p15kit.keys.xml.tree.XmlElement;
import org.p15kit.keys.xml.tree.XmlInput;

/** Reads the XML key files: PSKC, its drafts, and SafeNet's token list. */
public final class XmlKeyFiles {
  private static final Pattern START_OF_DOCUMENT =
      Pattern.compile(
          "(?im)^\\h*+<(?:"
              + DocumentSpans.DECLARATION
              + "|"
              + DocumentSpans.CONTAINER
              + ")[\\s>]");
  private static final int MAX_DOCUMENTS = 100_000;

  private XmlKeyFiles() {}

  public static boolean recognises(String preview) {
    return preview.stripLeading().startsWith("<");
  }

  /** Tells whether PSKC starts further down, as after the banner of privacyIDEA's export tool. */
  public static boolean followsBanner(String preview) {
    return START_OF_DOCUMENT.matcher(preview).find();
  }

  /** Gives the keys of a file to the pass, and returns the file's format. */
  public static KeyFormat read(ReadPass reading) throws IOException {
    return read(reading, false);
  }

  public static KeyFormat readAfterBanner(ReadPass reading) throws IOException {
    return read(reading, true);
  }

  private static KeyFormat read(ReadPass reading, boolean hasBanner) throws IOException {
    boolean recover = reading.credentials().unclosedXmlRecovery();
    ByteSource file = reading.source();
    List<Span> documents =
        hasBanner || recover
            ? DocumentSpans.find(file, hasBanner, recover ? MAX_DOCUMENTS : 1)
            : List.of(new Span(file, 0));
    if (hasBanner) {
      reading.warn("the text before the XML is skipped");
    }
    if (documents.size() > 1) {
      reading.warn("it holds " + documents.size() + " XML documents, which are read as one");
    }
    try {
      List<KeyFormat> formats = new ArrayList<>();
      for (Span document : documents) {
        reading.continueWith(document.source(), document.linesBefore());
        formats.add(readDocument(reading, documents.size() == 1));
      }
      return formats.get(0);
    } catch (KeyPackageException e) {
      if (!recover && e.reason() == Reason.MALFORMED) {
        refuseSeveralDocuments(reading, DocumentSpans.find(file, hasBanner, 2));
      }
      throw e;
    }
  }

  private static void refuseSeveralDocuments(ReadPass reading, List<Span> documents)
      throws KeyPackageException {
    if (documents.size() > 1) {
      throw reading.needs(
          Option.UNCLOSED_XML_RECOVERY,
          "line " + (documents.get(1).linesBefore() + 1),
          "a second XML document starts here; put each in a file of its own, or ask to recover"
              + " them if a tool appended it, as Yubico's does");
    }
  }

  private static KeyFormat readDocument(ReadPass reading, boolean onlyDocument) throws IOException {
    try (XmlInput input = new XmlInput(reading)) {
      XmlElement root = input.root();
      if (root.is("Tokens")) {
        new SafeNetReader(reading).read(input);
        readToEnd(reading, input);
        return KeyFormat.SAFENET;
      }
      // A protocol's response may wrap the container.
      XmlElement container = ContainerReader.isContainer(root) ? root : nextContainer(input);
      if (container == null) {
        throw reading.error(
            Reason.UNSUPPORTED,
            "it is XML, but its "
                + FileText.quote(root.name())
                + " is no KeyContainer, SecretContainer or Tokens; check that it is the right file");
      }
      try (ContainerReader reader = new ContainerReader(reading, input, container)) {
        KeyFormat format = reader.read();
        readToEnd(reading, input);
        if (!onlyDocument && input.parser().signatures() > 0) {
          throw reading.error(
              Reason.BAD_SIGNATURE,
              "a signature covers only one of its XML documents; put each in a file of its own");
        }
        reader.verifySignature();
        return format;
      }
    }
  }

  private static void readToEnd(ReadPass reading, XmlInput input) throws IOException {
    if (nextContainer(input) != null) {
      throw input
          .parser()
          .error(Reason.UNSUPPORTED, "it holds a second container; put each in a file of its own");
    } else if (input.parser().rootUnclosed()) {
      reading.warn("the XML has no closing tag: check that the number of keys is right");
    }
  }

  /** Enters the next container at any depth, or reads to the end of the document. */
  private static @Nullable XmlElement nextContainer(XmlInput input) throws IOException {
    while (true) {
      boolean outsideRoot = input.parser().depth() == 0;
      XmlElement tag = input.nextChild();
      if (tag == null ? outsideRoot : ContainerReader.isContainer(tag)) {
        return tag;
      }
    }
  }
}
