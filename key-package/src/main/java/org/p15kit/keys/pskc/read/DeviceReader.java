package org.p15kit.keys.pskc.read;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.p15kit.keys.model.Device;
import org.p15kit.keys.model.UnknownAttribute;
import org.p15kit.keys.pskc.KeptElements;
import org.p15kit.keys.xml.tree.Element;

/** Reads a KeyPackage, or a draft's Device, and hands over its keys. */
final class DeviceReader {
  private final Fields fields;
  private final KeyReader keyReader;

  DeviceReader(Fields fields, DataReader data) {
    this.fields = fields;
    this.keyReader = new KeyReader(fields, data);
  }

  void read(Element element) throws IOException {
    List<Element> keys = element.takeAll("Key");
    keys.addAll(element.takeAll("Secret"));
    Device device = device(element);
    if (keys.isEmpty()) {
      fields.warn(element, "a " + element.name() + " holds no key");
    }
    for (Element key : keys) {
      fields.reading().key(keyReader.read(key, device));
    }
    fields.inKey(null);
  }

  private Device device(Element element) throws IOException {
    Device.Builder device = Device.builder();
    List<UnknownAttribute> kept = new ArrayList<>();
    String userId = Fields.text(element.take("UserId"));
    Element info = element.take("DeviceInfo", "DeviceId");
    if (info != null) {
      device
          .manufacturer(Fields.text(info.take("Manufacturer")))
          .serial(Fields.text(info.take("SerialNo")))
          .model(Fields.text(info.take("Model")))
          .issueNumber(Fields.text(info.take("IssueNo")))
          .binding(Fields.text(info.take("DeviceBinding")))
          .start(fields.date(info.take("StartDate")))
          .expiry(fields.date(info.take("ExpiryDate", "Expiry")));
      userId = userId != null ? userId : Fields.text(info.take("UserId"));
      fields.keepRest(info, "", kept);
    }
    Element module = element.take("CryptoModuleInfo");
    if (module != null) {
      device.moduleId(Fields.text(module.take("Id")));
      fields.keepRest(module, KeptElements.MODULE, kept);
    }
    Element user = element.take("User");
    if (user != null) {
      userId = userId != null ? userId : user.text();
      userId = userId != null ? userId : Fields.text(user.take("UserId"));
      fields.keepRest(user, KeptElements.USER, kept);
    }
    fields.keepRest(element, KeptElements.PACKAGE, kept);
    return device.userId(userId).unknownAttributes(kept).build();
  }
}
