package org.p15kit.pkcs15.objects;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.p15kit.pkcs15.model.Finding;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.ObjectClass;
import org.p15kit.pkcs15.syntax.ObjectFlag;
import org.p15kit.pkcs15.syntax.Pkcs15Object;
import org.p15kit.pkcs15.syntax.Warning;

/** Finds objects that p15kit would refuse to store, but that other software may have stored. */
public final class ObjectCheck {
  private final ObjectValues values;
  private final Map<Bytes, List<Pkcs15Object>> byId = new HashMap<>();
  private final List<Finding> findings = new ArrayList<>();

  private ObjectCheck(ObjectValues values) {
    this.values = values;
  }

  /** Returns the iDs that name two keys, and the private keys that anyone can read. */
  public static List<Finding> run(List<Pkcs15Object> objects, ObjectValues values)
      throws IOException {
    ObjectCheck check = new ObjectCheck(values);
    for (Pkcs15Object object : objects) {
      if (SharedIds.CLASSES.contains(object.objectClass())) {
        check.id(object);
      } else if (object.objectClass() == ObjectClass.DATA_OBJECT
          && !object.flags().has(ObjectFlag.PRIVATE)) {
        check.publicData(object);
      }
    }
    return check.findings;
  }

  private void id(Pkcs15Object object) throws IOException {
    Bytes id = object.iD();
    if (id == null || id.isEmpty()) {
      return;
    }
    List<Pkcs15Object> earlier = byId.computeIfAbsent(id, unused -> new ArrayList<>());
    for (Pkcs15Object other : earlier) {
      if (SharedIds.clash(other, object, values)) {
        String message =
            "%s and %s have the same iD, %s, but are not the same key"
                .formatted(ObjectNames.of(other), ObjectNames.of(object), id.hex());
        findings.add(new Finding(Finding.Kind.DUPLICATE_ID, message, false));
        break;
      }
    }
    earlier.add(object);
  }

  private void publicData(Pkcs15Object object) throws IOException {
    byte[] value = values.ifReadable(object);
    if (value == null) {
      return;
    }
    String format = PrivateKeyFormats.find(value);
    Arrays.fill(value, (byte) 0);
    if (format != null) {
      String message =
          "%s holds a private key (%s) that anyone can read; delete it, and replace the key"
              .formatted(ObjectNames.of(object), format);
      findings.add(new Finding(Finding.Kind.ACCESS, message, false));
    }
  }

  /** Returns a warning as a check reports it: an unreadable entry is a fault. */
  public static Finding finding(Warning warning) {
    boolean fault = warning.kind() == Warning.Kind.UNREADABLE_ENTRY;
    return new Finding(fault ? Finding.Kind.BAD_ENTRY : Finding.Kind.NOTE, warning.text(), false);
  }
}
