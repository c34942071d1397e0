package org.p15kit.keys.xml.pskc.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.CharConversionException;
import java.io.IOException;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.security.DigestOutputStream;
import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.KeyPackageException.Reason;
import org.p15kit.keys.model.Protection;
import org.p15kit.keys.xml.signature.DocumentSigner;
import org.p15kit.keys.xml.tree.CanonicalWriter;
import org.p15kit.keys.xml.tree.XmlElement;

/** A container that is written one child at a time, and signed if the protection asks for it. */
final class ContainerOutput {
  private final XmlElement root;
  private final CanonicalWriter xml;
  private final OutputStream stream;
  private final @Nullable DocumentSigner signer;

  /** Writes the root's start tag, which declares the given namespaces for the whole file. */
  ContainerOutput(
      OutputStream out, Protection protection, XmlElement root, Map<String, String> namespaces)
      throws IOException, GeneralSecurityException {
    this.root = root;
    PrivateKey signingKey = protection.signingKey();
    signer = signingKey == null ? null : new DocumentSigner(signingKey, protection.signerChain());
    out.write("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n".getBytes(UTF_8));
    stream = signer == null ? out : new DigestOutputStream(out, signer.digest());
    xml = new CanonicalWriter(new OutputStreamWriter(stream, UTF_8));
    xml.start(root, namespaces);
  }

  /** Writes a child of the root, then wipes it. The description is for an error message. */
  void write(XmlElement child, Supplier<String> description) throws IOException {
    try {
      xml.write(child, true);
    } catch (CharConversionException e) {
      throw new KeyPackageException(
          Reason.UNSUPPORTED,
          "%s holds the control character %s, which XML cannot; remove it, or write rfc6031"
              .formatted(description.get(), e.getMessage()));
    } finally {
      child.wipe();
    }
  }

  void writeHeader(XmlElement child) throws IOException {
    xml.write(child, true);
  }

  void finish() throws IOException {
    if (signer != null) {
      xml.newLine(1);
      xml.flush();
      // The signature also covers what will follow it.
      signer.digest().update(("\n</" + root.qualifiedName() + ">").getBytes(UTF_8));
      try {
        xml.write(signer.sign(), false);
      } catch (GeneralSecurityException e) {
        throw ContainerWriters.unusableKey(e);
      }
    }
    xml.newLine(0);
    xml.end();
    xml.newLine(0);
    xml.flush();
  }
}
