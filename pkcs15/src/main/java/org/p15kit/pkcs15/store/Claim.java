package org.p15kit.pkcs15.store;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.iso.FilePath;
import org.p15kit.pkcs15.card.Location;
import org.p15kit.pkcs15.objects.KeyEntries;
import org.p15kit.pkcs15.objects.ObjectNames;
import org.p15kit.pkcs15.syntax.ObjectClass;
import org.p15kit.pkcs15.syntax.Path;
import org.p15kit.pkcs15.syntax.Pkcs15Object;
import org.p15kit.pkcs15.syntax.Pkcs15Objects;

/**
 * Bytes that something on the card uses.
 *
 * @param owner the object whose value lies there, or null for one of the standard's own files
 */
record Claim(Region region, @Nullable Pkcs15Object owner) {
  /** Returns all claims, which takes reading every directory. */
  static List<Claim> all(Catalog catalog) throws IOException {
    Location location = catalog.header().location();
    List<Path> system =
        new ArrayList<>(List.of(location.odf(), location.tokenInfo(), location.unusedSpace()));
    system.add(Path.of(Location.DIR));
    catalog.odf().values().stream().map(Pkcs15Objects::path).forEach(system::add);
    List<Claim> claims = new ArrayList<>();
    for (Path path : system) {
      FilePath file = catalog.resolve(path);
      if (file != null) {
        claims.add(new Claim(Region.of(file, path), null));
      }
    }
    for (ObjectClass objectClass : ObjectClass.values()) {
      for (Pkcs15Object object : catalog.entries(objectClass)) {
        Region region = regionOf(catalog, object);
        if (region != null) {
          claims.add(new Claim(region, object));
        }
      }
    }
    return claims;
  }

  /** Returns the bytes that are in use. */
  static List<Region> regions(Catalog catalog) throws IOException {
    return all(catalog).stream().map(Claim::region).toList();
  }

  /** Returns where an object's value lies, a key's state included; null if not in a file. */
  static @Nullable Region regionOf(Catalog catalog, Pkcs15Object object) {
    Path path = object.path();
    FilePath file = catalog.resolve(path);
    if (path == null || file == null) {
      return null;
    }
    Region region = Region.of(file, path);
    return KeyEntries.isAttributes(object) && region.offset() >= KeyState.LENGTH
        ? region.between(region.offset() - KeyState.LENGTH, region.end())
        : region;
  }

  String name() {
    return owner == null ? "a directory" : ObjectNames.of(owner);
  }
}
