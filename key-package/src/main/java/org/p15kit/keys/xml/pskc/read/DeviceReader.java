package org.p15kit.keys.xml.pskc.read;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.p15kit.keys.model.Device;
import org.p15kit.keys.model.UnknownAttribute;
import org.p15kit.keys.xml.pskc.KeptElements;
import org.p15kit.keys.xml.tree.XmlElement;

/** Reads a KeyPackage, or a draft's Device, and hands over its keys. */
final class DeviceReader {
  private final PskcFields fields;
  private final KeyReader keyReader;

  DeviceReader(PskcFields fields, DataReader data) {
    this.fields = fields;
    this.keyReader = new KeyReader(fields, data);
  }

  void read(XmlElement element) throws IOException {
    List<XmlElement> keys = element.takeAll("Key");
    keys.addAll(element.takeAll("Secret"));
    Device device = device(element);
    if (keys.isEmpty()) {
      fields.warn(element, "a " + element.name() + " holds no key");
    }
    for (XmlElement key : keys) {
      fields.reading().key(keyReader.read(key, device));
    }
    fields.setKeyId(null);
  }

  private Device device(XmlElement element) throws IOException {
    Device.Builder device = Device.builder();
    List<UnknownAttribute> kept = new ArrayList<>();
    String userId = PskcFields.text(element.take("UserId"));
    XmlElement info = element.take("DeviceInfo", "DeviceId");
    if (info != null) {
      device
          .manufacturer(PskcFields.text(info.take("Manufacturer")))
          .serial(PskcFields.text(info.take("SerialNo")))
          .model(PskcFields.text(info.take("Model")))
          .issueNumber(PskcFields.text(info.take("IssueNo")))
          .binding(PskcFields.text(info.take("DeviceBinding")))
          .start(fields.date(info.take("StartDate")))
          .expiry(fields.date(info.take("ExpiryDate", "Expiry")));
      userId = userId != null ? userId : PskcFields.text(info.take("UserId"));
      fields.keepUnread(info, "", kept);
    }
    XmlElement module = element.take("CryptoModuleInfo");
    if (module != null) {
      device.moduleId(PskcFields.text(module.take("Id")));
      fields.keepUnread(module, KeptElements.MODULE, kept);
    }
    XmlElement user = element.take("User");
    if (user != null) {
      userId = userId != null ? userId : user.text();
      userId = userId != null ? userId : PskcFields.text(user.take("UserId"));
      fields.keepUnread(user, KeptElements.USER, kept);
    }
    fields.keepUnread(element, KeptElements.PACKAGE, kept);
    return device.userId(userId).unknownAttributes(kept).build();
  }
}
