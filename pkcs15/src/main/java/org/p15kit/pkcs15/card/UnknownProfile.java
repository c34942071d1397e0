package org.p15kit.pkcs15.card;

import java.util.Optional;
import java.util.Set;
import org.p15kit.cardio.connection.Atr;
import org.p15kit.cardio.iso.FileInfo;
import org.p15kit.cardio.iso.IsoCard;
import org.p15kit.pkcs15.profile.CardFacts;
import org.p15kit.pkcs15.profile.CardProfile;
import org.p15kit.pkcs15.profile.FileAccess;
import org.p15kit.pkcs15.profile.NewFile;
import org.p15kit.pkcs15.profile.PinScheme;

/**
 * The profile of a card that no family claims. It offers nothing beyond ISO 7816-4, since the
 * commands that create files and PINs differ by family and are never guessed.
 */
record UnknownProfile() implements CardProfile {
  @Override
  public String name() {
    return "unknown card";
  }

  @Override
  public boolean matches(Atr atr) {
    return false;
  }

  @Override
  public Stage stage(IsoCard card) {
    return Stage.LOCKED;
  }

  @Override
  public CardFacts facts(IsoCard card) {
    return new CardFacts(false, Set.of());
  }

  @Override
  public Optional<FileAccess> access(FileInfo file) {
    return Optional.empty();
  }

  @Override
  public PinScheme pins() {
    throw unsupported();
  }

  @Override
  public void format(IsoCard card, Stage stage, byte[] pin, byte[] puk, byte[] soPin) {
    throw unsupported();
  }

  @Override
  public void createApplication(IsoCard card, int id, byte[] aid, FileAccess access) {
    throw unsupported();
  }

  @Override
  public void lock(IsoCard card, byte[] pin, byte[] puk) {
    throw unsupported();
  }

  @Override
  public void createFile(IsoCard card, NewFile file) {
    throw unsupported();
  }

  /** Planning refuses before it comes to this: see {@link CardSession#requireKnownFamily}. */
  private static UnsupportedOperationException unsupported() {
    return new UnsupportedOperationException("The commands of an unknown card are not guessed");
  }
}
