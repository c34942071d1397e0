package org.p15kit.keys.xml.pskc.read;

import java.io.IOException;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.format.ReadPass;
import org.p15kit.keys.model.KeyFormat;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.KeyPackageException.Reason;
import org.p15kit.keys.xml.signature.EnvelopedSignature;
import org.p15kit.keys.xml.tree.ReadAhead;
import org.p15kit.keys.xml.tree.XmlElement;
import org.p15kit.keys.xml.tree.XmlInput;

/** Reads RFC 6030's KeyContainer and the containers of its drafts, one device at a time. */
public final class ContainerReader implements AutoCloseable {
  private static final Pattern VERSION_ONE = Pattern.compile("0*1(\\.0*)?");
  private static final Pattern ANY_MINOR_VERSION = Pattern.compile("0*1(\\.\\d*)?");

  private final XmlInput input;
  private final XmlElement container;
  private final long ordinal;
  private final PskcFields fields;
  private final ContainerKeys keys;
  private final ValueDecryptor decryptor;
  private final DeviceReader devices;
  private KeyFormat format;
  private boolean keysBegun;
  private @Nullable EnvelopedSignature signature;

  public ContainerReader(ReadPass reading, XmlInput input, XmlElement container) {
    this.input = input;
    this.container = container;
    ordinal = input.parser().ordinal();
    boolean is2006 = container.is("SecretContainer");
    format = is2006 ? KeyFormat.PSKC_2006 : KeyFormat.PSKC;
    fields = new PskcFields(reading, is2006);
    keys = new ContainerKeys(fields);
    decryptor = new ValueDecryptor(fields, keys);
    devices = new DeviceReader(fields, new DataReader(fields, decryptor));
  }

  public static boolean isContainer(XmlElement tag) {
    return tag.is("KeyContainer") || tag.is("SecretContainer");
  }

  /** Reads to the container's end tag, and returns the dialect that it turned out to be. */
  public KeyFormat read() throws IOException {
    checkVersion();
    XmlElement tag = ReadAhead.forEachChild(input, child -> child.is("Signature"), this::read);
    if (tag != null) {
      signature = new EnvelopedSignature(fields.reading(), input.parser(), container, ordinal, tag);
      ReadAhead.forEachChild(input, child -> false, this::read);
    }
    return format;
  }

  /** Verifies the signature, once the input is at the end of the document. */
  public void verifySignature() throws IOException {
    if (input.parser().signatures() > (signature == null ? 0 : 1)) {
      throw fields
          .reading()
          .error(
              Reason.BAD_SIGNATURE,
              "it has a signature other than the one that a container may hold as its child;"
                  + " ask for a file with one enveloped signature");
    }
    if (signature != null) {
      signature.verify(input.parser().fileHash(), () -> keys.sharedKey(container));
    }
  }

  @Override
  public void close() {
    keys.wipe();
  }

  private void read(XmlElement child) throws IOException {
    if (child.is("KeyPackage") || child.is("Device")) {
      if (format == KeyFormat.PSKC && child.is("Device")) {
        format = KeyFormat.PSKC_DRAFT;
      }
      keysBegun = true;
      devices.read(child);
    } else {
      readOther(child);
    }
  }

  private void readOther(XmlElement child) throws KeyPackageException {
    switch (child.name().toLowerCase(Locale.ROOT)) {
      case "encryptionkey", "encryptionmethod" -> keys.declare(requireBeforeKeys(child));
      case "macmethod", "macalgorithm", "digestmethod" ->
          decryptor.declareMac(requireBeforeKeys(child));
      case "keyproperties" ->
          throw fields.error(
              Reason.UNSUPPORTED,
              child,
              "keys that inherit from KeyProperties are not supported; ask for an RFC 6030 file");
      default -> {
        if (child.is("Key") || child.find("Key") != null) {
          throw fields.malformed(child, "a key stands in " + child.name() + ", not in a package");
        }
        fields.warn(child, "the container's " + child.name() + " is left out");
      }
    }
  }

  private XmlElement requireBeforeKeys(XmlElement child) throws KeyPackageException {
    if (keysBegun) {
      throw fields.malformed(child, child.name() + " comes after the keys that it protects");
    }
    return child;
  }

  private void checkVersion() throws KeyPackageException {
    String version = container.attribute("Version");
    boolean draft = format == KeyFormat.PSKC_2006 || container.namespace().contains(":container");
    if (version != null && !(draft ? ANY_MINOR_VERSION : VERSION_ONE).matcher(version).matches()) {
      throw fields.unsupported(container, "PSKC version", version);
    }
  }
}
