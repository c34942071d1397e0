package org.p15kit.pkcs15.soft;

import java.io.IOException;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.p15kit.pkcs15.model.PinStatus;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.objects.PinStore;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.Pkcs15Object;

/** The one PIN of a soft token. A file cannot count tries, so it never blocks and has no PUK. */
record SoftTokenPassword(SoftTokenSession session) implements PinStore {
  @Override
  public Set<Bytes> verified() {
    return session.verified();
  }

  @Override
  public boolean hasPinpad(Pkcs15Object pin) {
    return false;
  }

  @Override
  public PinStatus status(Pkcs15Object pin) {
    return new PinStatus(session.isLoggedIn(), null);
  }

  @Override
  public void verify(Pkcs15Object pin, char @Nullable [] value, boolean lastTry)
      throws IOException {
    session.login(requireValue(value));
  }

  @Override
  public void change(
      Pkcs15Object pin, char @Nullable [] old, char @Nullable [] value, boolean lastTry)
      throws IOException {
    session.login(requireValue(old));
    session.requireOwnFormat();
    SoftTokenFormat next = session.formatForNewPassword(requireValue(value));
    session.write(next, () -> SoftTokenEditor.reencrypted(next, session.contents()));
  }

  @Override
  public void unblock(
      Pkcs15Object pin, char @Nullable [] puk, char @Nullable [] value, boolean lastTry)
      throws RefusedException {
    throw new RefusedException(
        RefusedException.Reason.UNSUPPORTED,
        "A soft token never blocks and has no PUK. Only its password opens it.");
  }

  private static char[] requireValue(char @Nullable [] value) throws RefusedException {
    if (value == null) {
      throw new RefusedException(
          RefusedException.Reason.UNSUPPORTED, "A soft token has no pinpad. Give its password.");
    }
    return value;
  }
}
