package org.p15kit.pkcs15.backend;

import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p15kit.pkcs15.model.Application;
import org.p15kit.pkcs15.model.Contents;
import org.p15kit.pkcs15.model.Finding;
import org.p15kit.pkcs15.model.NewObject;
import org.p15kit.pkcs15.model.PinRole;
import org.p15kit.pkcs15.model.Setup;
import org.p15kit.pkcs15.model.StoredObject;

/**
 * One kind of token. It applies its own access rules, and refuses what it cannot do as {@code
 * UNSUPPORTED}. Its callers choose the keys, apply their packages' policies, and make all calls on
 * one thread between {@link #begin} and {@link #end}. A {@code prepare} method writes nothing.
 */
public interface Backend extends AutoCloseable {
  /** Starts a transaction. Other programs may have changed the token since the last one. */
  void begin() throws IOException;

  /** Ends the transaction, and with it the life of each {@link TokenKey} and {@link TokenPin}. */
  void end();

  boolean isInitialised() throws IOException;

  String serial() throws IOException;

  /** Tells whether the serial is a number shown in hex, whose letters may be in either case. */
  boolean isSerialHex() throws IOException;

  /** Returns a number that is unique to the chip, in hex. */
  @Nullable String chipId() throws IOException;

  List<Application> applications() throws IOException;

  Contents contents() throws IOException;

  /** Returns the key with this id or other name, or refuses as {@code NOT_FOUND}. */
  TokenKey key(String name) throws IOException;

  /** Returns a key as {@link #key} does, for a caller that is about to use it. */
  TokenKey keyToUse(String name) throws IOException;

  /** Returns the key that had this id in its package. */
  @Nullable TokenKey keyWithId(String id) throws IOException;

  /** Returns the first PIN with a role, or refuses as {@code NOT_FOUND}. */
  TokenPin pin(PinRole role) throws IOException;

  /** Returns the PIN with this id or label, or refuses as {@code NOT_FOUND}. */
  TokenPin pin(String name) throws IOException;

  /** Refuses unless the token can take keys now: it is writable, and its PIN is verified. */
  void authoriseWritingKeys() throws IOException;

  /** Refuses if a new key's id would collide with something else on the token. */
  void requireFreeId(String id) throws IOException;

  /**
   * Plans changes to keys, after whatever finishes an interrupted change.
   *
   * @param setup if not null, the token is initialised first, and its user PIN is verified
   *     afterwards. Its serial is set, and it asks to erase if the token is initialised.
   */
  PreparedWrites prepareKeys(@Nullable Setup setup, List<KeyChange> changes) throws IOException;

  /** Plans removing a key, or else what an interrupted removal left of it. */
  PreparedWrites prepareDeleteKey(String name) throws IOException;

  PreparedWrites preparePutObject(NewObject object) throws IOException;

  byte[] readObject(StoredObject.@Nullable Kind kind, String name) throws IOException;

  PreparedWrites prepareDeleteObject(StoredObject.@Nullable Kind kind, String name)
      throws IOException;

  List<Finding> check() throws IOException;

  /** Plans repairing what {@link #check} calls repairable. */
  PreparedWrites prepareRepair() throws IOException;

  /** Plans bringing what is stored to the latest version of its format. */
  PreparedWrites prepareUpgrade() throws IOException;

  /** Forgets verified PINs and releases the card or file. */
  @Override
  void close();
}
