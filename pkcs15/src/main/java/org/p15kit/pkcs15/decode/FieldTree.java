package org.p15kit.pkcs15.decode;

import java.lang.reflect.RecordComponent;
import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.Flags;
import org.p15kit.pkcs15.syntax.GeneralizedTime;
import org.p15kit.pkcs15.syntax.Name;
import org.p15kit.pkcs15.syntax.ObjectType;
import org.p15kit.pkcs15.syntax.ObjectValue;
import org.p15kit.pkcs15.syntax.Pkcs15Object;
import org.p15kit.pkcs15.syntax.SecurityCondition;

/**
 * Turns the types of the standard into maps, lists, strings and numbers. Their components already
 * have the standard's names, so they are walked by reflection; absent fields are left out.
 */
final class FieldTree {
  /** Fields that are not understood or that hold a value, and so may hold a secret. */
  private static final Set<String> OPAQUE = Set.of("content", "extensions", "unknown");

  private final boolean reveal;

  FieldTree(boolean reveal) {
    this.reveal = reveal;
  }

  static Map<String, @Nullable Object> labelled(@Nullable String label) {
    Map<String, @Nullable Object> record = new LinkedHashMap<>();
    record.put("label", label);
    return record;
  }

  /** Returns the fields of an entry, with its label first. */
  Map<String, @Nullable Object> record(Record entry) {
    if (!(entry instanceof Pkcs15Object object)) {
      Map<String, @Nullable Object> record = labelled(null);
      record.putAll(fields(entry));
      return record;
    }
    Map<String, @Nullable Object> record = labelled(object.label());
    record.putAll(fields(object.withLabel(null)));
    record.put("type", object.typeName());
    if (object.type().keyType() != null) {
      record.put("keyType", object.type().keyType());
    }
    return record;
  }

  private Map<String, Object> fields(Record value) {
    Map<String, Object> fields = new LinkedHashMap<>();
    for (RecordComponent component : value.getClass().getRecordComponents()) {
      String name = component.getName();
      Object field = get(component, value);
      if (field instanceof Bytes bytes && OPAQUE.contains(name)) {
        if (!bytes.isEmpty()) {
          fields.put(name, opaque(bytes));
        }
      } else if (field != null && !name.equals("withoutSequence")) {
        Object shown = show(field);
        boolean absent = field instanceof List<?> list ? list.isEmpty() : shown.equals(Map.of());
        if (!absent) {
          fields.put(name.equals("isNative") ? "native" : name, shown);
        }
      }
    }
    return fields;
  }

  private Object show(Object value) {
    if (value instanceof Flags<?> flags) {
      return flags.names();
    } else if (value instanceof Enum<?> constant) {
      return Flags.nameOf(constant);
    } else if (value instanceof List<?> list) {
      return list.stream().map(this::show).toList();
    } else if (value instanceof GeneralizedTime time) {
      return Objects.toString(time.instant(), time.text());
    } else if (value instanceof BigInteger serial) {
      return serial.toString(16);
    } else if (value instanceof SecurityCondition.Always) {
      return "always";
    } else if (value instanceof ObjectValue.Direct direct) {
      return Map.of("direct", opaque(direct.content()));
    } else if (value instanceof ObjectValue.DirectProtected envelope) {
      return Map.of("directProtected", opaque(envelope.content()));
    } else if (value instanceof ObjectValue.IndirectProtected envelope) {
      return Map.of("indirectProtected", show(envelope.reference()));
    } else if (value instanceof Bytes || value instanceof Name || value instanceof ObjectType) {
      return value.toString();
    }
    return value instanceof Record record ? fields(record) : value;
  }

  private Map<String, Object> opaque(Bytes bytes) {
    Map<String, Object> shown = new LinkedHashMap<>();
    shown.put("length", bytes.length());
    if (reveal) {
      shown.put("hex", bytes.hex());
    }
    return shown;
  }

  private static @Nullable Object get(RecordComponent component, Record value) {
    try {
      return component.getAccessor().invoke(value);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("The types of the standard are public records", e);
    }
  }
}
