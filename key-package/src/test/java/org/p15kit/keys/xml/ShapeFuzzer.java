package org.p15kit.keys.xml;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.p15kit.keys.format.ByteSource;
import org.p15kit.keys.format.ReadPass;
import org.p15kit.keys.model.Credentials;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.xml.tree.Element;
import org.p15kit.keys.xml.tree.XmlInput;

/** Whatever is read by its shape must be just what the XML parser makes of it. */
public final class ShapeFuzzer {
  private ShapeFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    List<String> parsed = pieces(input, false).descriptions();
    List<String> matched = pieces(input, true).descriptions();
    if (!parsed.equals(matched)) {
      throw new AssertionError("parsed " + parsed + ", but matched " + matched);
    }
  }

  /** Describes each child of the root, or else the refusal. */
  static Pieces pieces(byte[] file, boolean byShape) throws IOException {
    List<String> pieces = new ArrayList<>();
    int repeats = 0;
    ReadPass reading = new ReadPass(ByteSource.of("input", file), Credentials.none(), key -> {});
    try (XmlInput input = new XmlInput(reading)) {
      input.root();
      for (Element tag = input.nextChild(); tag != null; tag = input.nextChild()) {
        Element piece = input.complete(tag);
        while (piece != null) {
          pieces.add(input.parser().ordinal() + " " + describe(piece));
          piece.wipe();
          piece = byShape ? input.nextRepeat() : null;
          repeats += piece == null ? 0 : 1;
        }
      }
    } catch (KeyPackageException refused) {
      pieces = List.of(refused.reason().name());
    }
    return new Pieces(pieces, repeats);
  }

  private static String describe(Element element) {
    return List.of(
            element.line(),
            element.namespace(),
            element.qualifiedName(),
            element.attributes(),
            new String(element.characters()),
            element.children().stream().map(ShapeFuzzer::describe).toList())
        .toString();
  }

  record Pieces(List<String> descriptions, int repeats) {}
}
