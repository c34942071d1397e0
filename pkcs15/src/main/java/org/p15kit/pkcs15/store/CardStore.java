package org.p15kit.pkcs15.store;

import java.io.IOException;
import java.time.Clock;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.apdu.StatusException;
import org.p15kit.keys.model.Secret;
import org.p15kit.pkcs15.backend.KeyRecord;
import org.p15kit.pkcs15.backend.PreparedWrites;
import org.p15kit.pkcs15.card.Applications;
import org.p15kit.pkcs15.card.CardPins;
import org.p15kit.pkcs15.card.CardSession;
import org.p15kit.pkcs15.model.Application;
import org.p15kit.pkcs15.model.ComputedOn;
import org.p15kit.pkcs15.model.Finding;
import org.p15kit.pkcs15.model.PinRole;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.model.Remedy;
import org.p15kit.pkcs15.model.Setup;
import org.p15kit.pkcs15.model.Space;
import org.p15kit.pkcs15.model.UnreadableException;
import org.p15kit.pkcs15.objects.ObjectChange;
import org.p15kit.pkcs15.objects.ObjectStore;
import org.p15kit.pkcs15.objects.PinEntries;
import org.p15kit.pkcs15.objects.PinStore;
import org.p15kit.pkcs15.profile.CardProfile;
import org.p15kit.pkcs15.profile.Mechanism;
import org.p15kit.pkcs15.profile.PinScheme;
import org.p15kit.pkcs15.syntax.ObjectClass;
import org.p15kit.pkcs15.syntax.Pkcs15Object;
import org.p15kit.pkcs15.syntax.TokenInfo;

/** A card as a token's medium. */
public final class CardStore implements ObjectStore {
  private final CardSession session;
  private final OpenCard card;
  private final CardPins pins;
  private final Clock clock;

  /** Plans something, and may alter the catalog as it does. */
  private interface Planning {
    Catalog plan(Script script) throws IOException;
  }

  public CardStore(CardSession session, Clock clock) {
    this.session = session;
    this.card = new OpenCard(session);
    this.pins = new CardPins(session, card);
    this.clock = clock;
  }

  @Override
  public String family() {
    return session.family();
  }

  @Override
  public void begin() throws IOException {
    card.begin();
  }

  @Override
  public void end() {
    card.reset(null);
    session.end();
  }

  @Override
  public boolean isInitialised() throws IOException {
    return card.find() != null;
  }

  @Override
  public @Nullable String chipId() throws IOException {
    CardProfile profile = session.profile();
    return profile == null ? null : session.files().aside(profile::chipId).orElse(null);
  }

  @Override
  public List<Application> applications() throws IOException {
    return new Applications(session).list();
  }

  @Override
  public TokenInfo tokenInfo() throws IOException {
    return card.catalog().header().info();
  }

  @Override
  public List<Pkcs15Object> objects(ObjectClass objectClass) throws IOException {
    List<Pkcs15Object> objects = card.catalog().objects(objectClass);
    objects.removeIf(Pending::isNote);
    return objects;
  }

  @Override
  public List<String> warnings() throws IOException {
    return card.catalog().warnings();
  }

  @Override
  public @Nullable Space space() throws IOException {
    return FreeSpace.read(card.catalog(), false).picture();
  }

  @Override
  public PinStore pins() {
    return pins;
  }

  @Override
  public @Nullable KeyRecord record(Pkcs15Object key) throws IOException {
    return card.cells().record(key);
  }

  @Override
  public void advance(Pkcs15Object key, @Nullable Long counter, long uses) throws IOException {
    card.cells().advance(key, counter, uses);
  }

  @Override
  public @Nullable ComputedOn computedOn(Pkcs15Object key) throws IOException {
    return values().computedOn(key);
  }

  @Override
  public boolean holds(Pkcs15Object key, @Nullable Mechanism mechanism, Secret secret)
      throws IOException {
    try {
      Cells.Cell cell = card.cells().of(key);
      boolean checked = cell != null && cell.state().check() != 0;
      if (cell != null && checked && cell.state().check() != KeyState.check(secret)) {
        return false;
      }
      // The holder may have changed a key's own PIN, so that one is not tried.
      if (key.authId() != null && !pins.verified().contains(key.authId())) {
        return checked;
      }
      if (computedOn(key) == ComputedOn.CARD) {
        return mechanism == null ? checked : values().proves(key, mechanism, secret);
      }
      Secret stored = secret(key);
      boolean same = stored.equals(secret);
      stored.wipe();
      return same;
    } catch (UnreadableException | RefusedException | StatusException damagedOrOtherKind) {
      return false;
    }
  }

  @Override
  public Secret secret(Pkcs15Object key) throws IOException {
    return values().secret(key);
  }

  @Override
  public byte[] compute(Pkcs15Object key, Mechanism mechanism, byte[] input) throws IOException {
    return values().compute(key, mechanism, input);
  }

  @Override
  public byte[] value(Pkcs15Object object) throws IOException {
    return values().value(object);
  }

  @Override
  public PreparedWrites prepare(@Nullable Setup setup, List<ObjectChange> changes)
      throws IOException {
    return script(
        script -> {
          if (setup == null) {
            Edit edit = edit(script, false);
            new Planner(edit).plan(changes);
            return edit.catalog;
          }
          Formatter formatter = new Formatter(session, pins, script, setup);
          planErasing(script, setup);
          Edit edit = formatter.start(clock.instant());
          new Planner(edit).planFirst(changes, formatter);
          return edit.catalog;
        });
  }

  @Override
  public List<Finding> check() throws IOException {
    return new Checker(edit(new Script(session.files()), true)).run();
  }

  @Override
  public PreparedWrites prepareRepair() throws IOException {
    return script(
        script -> {
          Edit edit = edit(script, true);
          new Planner(edit).planRepair();
          return edit.catalog;
        });
  }

  @Override
  public void close() {
    session.close();
  }

  /** Until its last step is done, a plan's picture of the card is not to be believed. */
  private Script script(Planning planning) throws IOException {
    Script script = new Script(session.files());
    boolean planned = false;
    try {
      Catalog after = planning.plan(script);
      script.then(() -> card.reset(after));
      planned = true;
      return script;
    } finally {
      card.reset(null);
      if (!planned) {
        script.close();
      }
    }
  }

  private Edit edit(Script script, boolean thorough) throws IOException {
    Catalog catalog = card.catalog();
    FreeSpace space = Planner.space(catalog, thorough);
    return new Edit(catalog, script, pins, space, card.provedPrivate(), clock.instant());
  }

  /** A locked card is erased only on request, and by the PIN that guards its structure. */
  private void planErasing(Script script, Setup setup) throws IOException {
    if (session.stage() != CardProfile.Stage.LOCKED) {
      return;
    }
    if (!setup.erase()) {
      throw new RefusedException(
          RefusedException.Reason.EXISTS,
          Remedy.ERASE,
          "The card is in use, though not for PKCS #15. Erase it to start again.");
    }
    PinScheme scheme = session.requireProfile("erase the card").pins();
    PinRole role = scheme.so() == null ? PinRole.USER : PinRole.SO;
    Pkcs15Object listed = card.find() == null ? null : PinEntries.first(card.authObjects(), role);
    Pkcs15Object pin = listed != null ? listed : FirstPins.entry(scheme, role, false);
    if (!pins.verified().contains(PinEntries.id(pin))) {
      char[] value = role == PinRole.SO ? setup.soPin() : setup.pin();
      if (value == null) {
        throw PinEntries.required(pin, "erase the card");
      }
      script.then(() -> pins.verify(pin, value, false));
    }
  }

  private KeyValues values() throws IOException {
    return new KeyValues(card.catalog());
  }
}
