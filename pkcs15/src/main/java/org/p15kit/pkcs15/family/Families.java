package org.p15kit.pkcs15.family;

import java.util.ArrayList;
import java.util.List;
import java.util.ServiceLoader;
import org.jspecify.annotations.Nullable;
import org.p15kit.pkcs15.profile.CardProfile;

/** The profiles to try on a card. */
public final class Families {
  private Families() {}

  /** Returns the caller's own profile, then those on the class path, then the built-in ones. */
  public static List<CardProfile> all(@Nullable CardProfile own) {
    List<CardProfile> profiles = new ArrayList<>();
    if (own != null) {
      profiles.add(own);
    }
    ServiceLoader.load(CardProfile.class).forEach(profiles::add);
    profiles.addAll(List.of(IsoProfile.SMALL_BUFFERS, IsoProfile.USUAL));
    profiles.addAll(List.of(MyEidProfile.MYEID, MyEidProfile.OSEID));
    profiles.add(new IsoAppletProfile());
    return profiles;
  }
}
