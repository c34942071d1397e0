package org.p15kit.pkcs15.probe;

import java.nio.file.Path;
import java.time.Clock;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.apdu.Transport;
import org.p15kit.cardio.connection.CardConnection;
import org.p15kit.pkcs15.application.Pkcs15Backend;
import org.p15kit.pkcs15.backend.Backend;
import org.p15kit.pkcs15.card.CardSession;
import org.p15kit.pkcs15.family.Families;
import org.p15kit.pkcs15.profile.CardProfile;
import org.p15kit.pkcs15.soft.SoftTokenStore;
import org.p15kit.pkcs15.store.CardStore;

/** The one class that knows every kind of token. */
public final class Probe {
  private Probe() {}

  /**
   * Returns the backend for a card. Its family is recognised in the first transaction.
   *
   * @param profile a family to try before the known ones
   */
  public static Backend card(
      CardConnection connection,
      @Nullable CardProfile profile,
      @Nullable String application,
      @Nullable UnaryOperator<Transport> secureChannel,
      Clock clock) {
    CardSession session =
        new CardSession(connection, Families.all(profile), application, secureChannel);
    return new Pkcs15Backend(new CardStore(session, clock));
  }

  /** Returns the backend for a soft token, which need not exist yet. */
  public static Backend file(Path file, Clock clock) {
    return new Pkcs15Backend(SoftTokenStore.open(file, clock));
  }
}
