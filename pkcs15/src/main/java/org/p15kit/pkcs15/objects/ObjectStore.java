package org.p15kit.pkcs15.objects;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.Secret;
import org.p15kit.pkcs15.backend.KeyRecord;
import org.p15kit.pkcs15.backend.PreparedWrites;
import org.p15kit.pkcs15.model.Application;
import org.p15kit.pkcs15.model.ComputedOn;
import org.p15kit.pkcs15.model.Finding;
import org.p15kit.pkcs15.model.Setup;
import org.p15kit.pkcs15.model.Space;
import org.p15kit.pkcs15.model.UnreadableException;
import org.p15kit.pkcs15.profile.Mechanism;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.ObjectClass;
import org.p15kit.pkcs15.syntax.Pkcs15Object;
import org.p15kit.pkcs15.syntax.TokenInfo;

/**
 * Stores and fetches PKCS #15 objects, on a card or in a soft token. Its caller applies the access
 * rules, and keeps it to one thread.
 */
public interface ObjectStore extends AutoCloseable {
  /** Returns the kind of card, or that it is a soft token. */
  String family();

  /** Starts a transaction. What was read before may have changed. */
  void begin() throws IOException;

  void end();

  boolean isInitialised() throws IOException;

  /** Returns a number that is unique to the chip, in hex. */
  @Nullable String chipId() throws IOException;

  List<Application> applications() throws IOException;

  /** Returns the token's description, or throws {@link UnreadableException} if it is blank. */
  TokenInfo tokenInfo() throws IOException;

  /** Returns the objects of a class, each once. A PIN or password is always among them. */
  List<Pkcs15Object> objects(ObjectClass objectClass) throws IOException;

  /**
   * Returns the key with an iD, if an earlier transaction read it and a few commands show that it
   * can be used as it was. Null means that it must be looked for among the {@link #objects}.
   */
  default @Nullable Pkcs15Object recallKey(Bytes id) throws IOException {
    return null;
  }

  /** Returns the objects of a class that have an iD. A store of thousands looks them up. */
  default List<Pkcs15Object> withId(ObjectClass objectClass, Bytes id) throws IOException {
    return objects(objectClass).stream().filter(object -> id.equals(object.iD())).toList();
  }

  /** Returns the data objects with a key's attributes. A store of thousands looks them up. */
  default List<Pkcs15Object> attributesOf(Pkcs15Object key) throws IOException {
    return KeyEntries.attributesOf(key, objects(ObjectClass.DATA_OBJECT));
  }

  /** Returns the deviations and unreadable entries in what has been read so far. */
  List<String> warnings() throws IOException;

  /** Returns used and free space, or null if the token does not track it. */
  @Nullable Space space() throws IOException;

  PinStore pins();

  /** Returns the attributes kept beside a key, or null if other software wrote it. */
  @Nullable KeyRecord record(Pkcs15Object key) throws IOException;

  /** Stores a key's counter and number of uses, durably and in one step. */
  void advance(Pkcs15Object key, @Nullable Long counter, long uses) throws IOException;

  /** Returns where a key is used, or null if it is a reference without a secret. */
  @Nullable ComputedOn computedOn(Pkcs15Object key) throws IOException;

  /** Tells whether a key has this secret, which is for the mechanism if it is for any. */
  default boolean holds(Pkcs15Object key, @Nullable Mechanism mechanism, Secret secret)
      throws IOException {
    Secret stored = secret(key);
    boolean same = stored.equals(secret);
    stored.wipe();
    return same;
  }

  /** Returns the secret of a key that is used on the host. The caller wipes it. */
  Secret secret(Pkcs15Object key) throws IOException;

  /** Computes with a key that is used on the card. */
  byte[] compute(Pkcs15Object key, Mechanism mechanism, byte[] input) throws IOException;

  /** Returns the value of a certificate, public key or data object. */
  byte[] value(Pkcs15Object object) throws IOException;

  /**
   * Plans changes, after whatever finishes an interrupted one, and writes nothing.
   *
   * @param setup if not null, the token is initialised first, and its user PIN is verified
   *     afterwards. Its serial is set, and it asks to erase if the token is initialised.
   */
  PreparedWrites prepare(@Nullable Setup setup, List<ObjectChange> changes) throws IOException;

  List<Finding> check() throws IOException;

  /** Plans the repair of what {@link #check} calls repairable, and compaction. */
  PreparedWrites prepareRepair() throws IOException;

  /** Plans bringing what is stored to the latest version of its format. */
  default PreparedWrites prepareUpgrade() throws IOException {
    return prepare(null, List.of());
  }

  /** Forgets verified PINs and releases the card or file. */
  @Override
  void close();
}
