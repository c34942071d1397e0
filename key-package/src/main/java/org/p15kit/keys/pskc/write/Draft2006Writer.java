package org.p15kit.keys.pskc.write;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.OutputStream;
import java.security.GeneralSecurityException;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.format.FormatWriter;
import org.p15kit.keys.format.KeyConventions;
import org.p15kit.keys.format.Losses;
import org.p15kit.keys.model.Device;
import org.p15kit.keys.model.Protection;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.pskc.KeptElements;
import org.p15kit.keys.xml.tree.Element;
import org.p15kit.keys.xml.tree.Namespaces;

/** Writes the SecretContainer of August 2006. Neighbouring keys of one device share its element. */
final class Draft2006Writer implements FormatWriter {
  private static final int MAX_KEYS_PER_DEVICE = 1000;

  private final ContainerOutput output;
  private final Draft2006Secrets secrets;
  private final Losses losses;
  private @Nullable Group group;

  Draft2006Writer(OutputStream out, Protection protection, Losses losses)
      throws IOException, GeneralSecurityException {
    Draft2006Protection sealing = new Draft2006Protection(protection);
    this.losses = losses;
    secrets = new Draft2006Secrets(sealing, losses);
    Element root = new Element("", Namespaces.PSKC_2006, "SecretContainer").set("version", "1.1");
    output = new ContainerOutput(out, protection, root, Map.of());
    for (Element part : sealing.header()) {
      output.writeHeader(part);
    }
  }

  @Override
  public void write(SymmetricKey key) throws IOException {
    Device device = key.device();
    if (group == null
        || device.serial() == null
        || !device.equals(group.first.device())
        || group.device.children().size() > MAX_KEYS_PER_DEVICE) {
      endDevice();
      group = startDevice(key);
    }
    group.device.add(secrets.element(key));
    group.leftovers.reportLost(key, losses);
    secrets.lose(key, device.binding(), "device binding");
    secrets.lose(key, device.start(), "device start date");
    secrets.lose(key, device.moduleId(), "module id");
    secrets.loseTimeOfDay(key, device.expiry());
  }

  @Override
  public void finish() throws IOException {
    endDevice();
    output.finish();
  }

  @Override
  public void wipe() {
    if (group != null) {
      group.device.wipe();
    }
  }

  private static Group startDevice(SymmetricKey key) throws IOException {
    Device device = key.device();
    Element element = new Element("", Namespaces.PSKC_2006, "Device");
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
    Leftovers leftovers = new Leftovers(device.unknownAttributes(), Namespaces.PSKC_2006);
    Element user = new Element("", Namespaces.PSKC_2006, "User").put("UserId", device.userId());
    for (String name : KeptElements.USER_DETAILS) {
      leftovers.restore(name, user);
    }
    return new Group(key, element, user, leftovers);
  }

  private void endDevice() throws IOException {
    Group ended = group;
    if (ended != null) {
      ended.device.addUnlessEmpty(ended.user);
      output.write(ended.device, () -> "the device of " + KeyConventions.describe(ended.first));
    }
  }

  private record Group(SymmetricKey first, Element device, Element user, Leftovers leftovers) {}
}
