package org.p15kit.keys.xml.pskc.write;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.OutputStream;
import java.security.GeneralSecurityException;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.attributes.KeyConventions;
import org.p15kit.keys.format.FormatWriter;
import org.p15kit.keys.format.Losses;
import org.p15kit.keys.model.Device;
import org.p15kit.keys.model.Protection;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.xml.pskc.KeptElements;
import org.p15kit.keys.xml.tree.Namespaces;
import org.p15kit.keys.xml.tree.XmlElement;

/** Writes the SecretContainer of August 2006. Neighbouring keys of one device share its element. */
final class Draft2006Writer implements FormatWriter {
  private static final int MAX_KEYS_PER_DEVICE = 1000;

  private final ContainerOutput output;
  private final Draft2006Secrets secrets;
  private final Losses losses;
  private @Nullable OpenDevice open;

  Draft2006Writer(OutputStream out, Protection protection, Losses losses)
      throws IOException, GeneralSecurityException {
    Draft2006Protection encryption = new Draft2006Protection(protection);
    this.losses = losses;
    secrets = new Draft2006Secrets(encryption, losses);
    XmlElement root =
        new XmlElement("", Namespaces.PSKC_2006, "SecretContainer").set("version", "1.1");
    output = new ContainerOutput(out, protection, root, Map.of());
    for (XmlElement part : encryption.header()) {
      output.writeHeader(part);
    }
  }

  @Override
  public void write(SymmetricKey key) throws IOException {
    Device device = key.device();
    if (open == null
        || device.serial() == null
        || !device.equals(open.first.device())
        || open.device.children().size() > MAX_KEYS_PER_DEVICE) {
      endDevice();
      open = startDevice(key);
    }
    open.device.add(secrets.element(key));
    open.unknown.reportLost(key, losses);
    losses.addIfSet(key, device.binding(), "device binding");
    losses.addIfSet(key, device.start(), "device start date");
    losses.addIfSet(key, device.moduleId(), "module id");
    secrets.reportTimeOfDay(key, device.expiry());
  }

  @Override
  public void finish() throws IOException {
    endDevice();
    output.finish();
  }

  @Override
  public void wipe() {
    if (open != null) {
      open.device.wipe();
    }
  }

  private static OpenDevice startDevice(SymmetricKey key) throws IOException {
    Device device = key.device();
    XmlElement element = new XmlElement("", Namespaces.PSKC_2006, "Device");
    if (Stream.of(
            device.manufacturer(),
            device.serial(),
            device.model(),
            device.issueNumber(),
            device.expiry())
        .anyMatch(Objects::nonNull)) {
      element
          .child("DeviceId")
          .put("Manufacturer", requireNonNullElse(device.manufacturer(), ""))
          .put("SerialNo", requireNonNullElse(device.serial(), ""))
          .put("Model", device.model())
          .put("IssueNo", device.issueNumber())
          .put("Expiry", Draft2006Secrets.day(device.expiry()));
    }
    UnknownElements unknown = new UnknownElements(device.unknownAttributes(), Namespaces.PSKC_2006);
    XmlElement user =
        new XmlElement("", Namespaces.PSKC_2006, "User").put("UserId", device.userId());
    for (String name : KeptElements.USER_DETAILS) {
      unknown.restore(name, user);
    }
    return new OpenDevice(key, element, user, unknown);
  }

  private void endDevice() throws IOException {
    OpenDevice ended = open;
    if (ended != null) {
      ended.device.addUnlessEmpty(ended.user);
      output.write(ended.device, () -> "the device of " + KeyConventions.describe(ended.first));
    }
  }

  private record OpenDevice(
      SymmetricKey first, XmlElement device, XmlElement user, UnknownElements unknown) {}
}
