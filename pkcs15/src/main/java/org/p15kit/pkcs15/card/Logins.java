package org.p15kit.pkcs15.card;

import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.iso.FileInfo;
import org.p15kit.cardio.iso.FilePath;
import org.p15kit.pkcs15.syntax.Bytes;

/**
 * The PINs that were verified since the last reset, and the paths by which named DFs can be reached
 * without the SELECT by name that might end those logins. No PIN's value is kept.
 */
final class Logins {
  private final Map<Bytes, Login> verified = new LinkedHashMap<>();
  private final Map<Bytes, FilePath> directories = new HashMap<>();

  /** The directory is that of a local PIN. */
  record Login(Bytes authId, int reference, @Nullable FilePath directory) {}

  Set<Bytes> authIds() {
    return Collections.unmodifiableSet(verified.keySet());
  }

  List<Login> all() {
    return List.copyOf(verified.values());
  }

  boolean isEmpty() {
    return verified.isEmpty();
  }

  void add(Login login) {
    verified.put(login.authId(), login);
  }

  void remove(Bytes authId) {
    verified.remove(authId);
  }

  void clear() {
    verified.clear();
  }

  /** Returns the path to try in place of a name, or null if there is none or no login to keep. */
  @Nullable FilePath pathInsteadOf(byte[] name) {
    return isEmpty() ? null : directories.get(Bytes.of(name));
  }

  /** Remembers where a DF that was selected by name is likely to lie. */
  void rememberDirectory(byte[] name, FileInfo info) {
    FilePath path = Location.likelyPath(Bytes.of(name), info);
    if (path != null && !path.equals(FilePath.MF)) {
      directories.put(Bytes.of(name), path);
    }
  }

  /** Forgets every login, and every DF but the one that initialising a card creates. */
  void cardErased() {
    verified.clear();
    directories.clear();
    directories.put(Location.AID, Location.DEFAULT);
  }
}
