package org.p15kit.pkcs15.application;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.attributes.KeyConventions;
import org.p15kit.keys.model.Algorithm;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.pkcs15.backend.KeyRecord;
import org.p15kit.pkcs15.model.Contents;
import org.p15kit.pkcs15.model.Space;
import org.p15kit.pkcs15.model.StoredKey;
import org.p15kit.pkcs15.model.StoredObject;
import org.p15kit.pkcs15.model.UnreadableException;
import org.p15kit.pkcs15.objects.Mechanisms;
import org.p15kit.pkcs15.objects.ObjectEntries;
import org.p15kit.pkcs15.objects.ObjectNames;
import org.p15kit.pkcs15.objects.ObjectStore;
import org.p15kit.pkcs15.objects.PinEntries;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.CommonKeyAttributes;
import org.p15kit.pkcs15.syntax.ObjectClass;
import org.p15kit.pkcs15.syntax.ObjectFlag;
import org.p15kit.pkcs15.syntax.ObjectType;
import org.p15kit.pkcs15.syntax.Pkcs15Object;
import org.p15kit.pkcs15.syntax.TokenFlag;
import org.p15kit.pkcs15.syntax.TokenInfo;
import org.p15kit.pkcs15.syntax.Url;

/** Describes what a token holds, in the words of the API. */
record Inventory(ObjectStore store, AccessControl access) {
  Contents contents() throws IOException {
    TokenInfo info = store.tokenInfo();
    List<StoredObject> objects = new ArrayList<>();
    for (StoredObject.Kind kind : StoredObject.Kind.values()) {
      for (Pkcs15Object object : store.objects(ObjectEntries.objectClass(kind))) {
        objects.add(object(kind, object));
      }
    }
    List<String> damaged = new ArrayList<>();
    List<StoredKey> keys = new ArrayList<>();
    for (Pkcs15Object key : store.objects(ObjectClass.SECRET_KEY)) {
      keys.add(key(key, damaged));
    }
    Space space = store.space();
    List<String> warnings = new ArrayList<>(store.warnings());
    warnings.addAll(damaged);
    return new Contents(
        ObjectNames.serial(info),
        info.label(),
        info.manufacturerID(),
        store.family(),
        info.tokenflags().has(TokenFlag.READONLY),
        space,
        keys,
        new ObjectFinder(store).pins().stream().map(PinEntries::info).toList(),
        objects,
        warnings);
  }

  /** Describes a key, and adds a warning if its attributes are damaged. */
  StoredKey key(Pkcs15Object key, List<String> warnings) throws IOException {
    List<Pkcs15Object> data = store.attributesOf(key);
    SymmetricKey attributes = data.isEmpty() ? null : attributes(key, data.get(0), warnings);
    Bytes iD = Objects.requireNonNullElse(key.iD(), Bytes.EMPTY);
    String id = data.isEmpty() ? iD.hex() : ObjectNames.text(iD);
    String algorithm = data.isEmpty() ? foreignAlgorithm(key) : data.get(0).applicationName();
    Pkcs15Object pin = access.pinOf(key);
    return new StoredKey(
        attributes == null ? id : Objects.requireNonNullElse(attributes.id(), id),
        key.label(),
        attributes == null ? algorithm : KeyConventions.algorithmText(attributes),
        key.keyLength(),
        store.computedOn(key),
        pin == null ? null : PinEntries.id(pin).hex(),
        attributes);
  }

  private @Nullable SymmetricKey attributes(
      Pkcs15Object key, Pkcs15Object data, List<String> warnings) throws IOException {
    Set<Bytes> verified = store.pins().verified();
    if (verified.stream().noneMatch(id -> id.equals(data.authId()) || id.equals(key.authId()))) {
      return null;
    }
    try {
      KeyRecord record = store.record(key);
      return record == null ? null : record.attributes();
    } catch (UnreadableException damaged) {
      warnings.add(requireNonNull(damaged.getMessage()));
      return null;
    }
  }

  private @Nullable String foreignAlgorithm(Pkcs15Object key) throws IOException {
    if (key.type().equals(ObjectType.DES2_KEY) || key.type().equals(ObjectType.DES3_KEY)) {
      return Algorithm.TRIPLE_DES.text();
    }
    CommonKeyAttributes attributes = key.keyAttributes();
    List<Integer> aes = Mechanisms.aesReferences(store.tokenInfo());
    if (key.isAesKey()
        || (attributes != null && !Collections.disjoint(attributes.algReference(), aes))) {
      return Algorithm.AES.text();
    }
    return key.type().equals(ObjectType.GENERIC_SECRET_KEY) ? null : key.type().name();
  }

  private static StoredObject object(StoredObject.Kind kind, Pkcs15Object object) {
    String location = object.path() == null ? null : object.path().toString();
    if (object.value() instanceof Url url) {
      location = url.url();
    }
    return new StoredObject(
        kind,
        object.typeName(),
        object.label(),
        hex(object.iD()),
        hex(object.authId()),
        object.flags().has(ObjectFlag.PRIVATE),
        object.applicationName(),
        object.applicationOid(),
        location);
  }

  private static @Nullable String hex(@Nullable Bytes bytes) {
    return bytes == null ? null : bytes.hex();
  }
}
