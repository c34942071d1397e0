package org.p15kit.pkcs15.store;

import java.io.IOException;
import java.time.Clock;
import java.util.List;
import org.apache.commons.io.function.IOConsumer;
import org.apache.commons.io.function.IOFunction;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.apdu.StatusException;
import org.p15kit.keys.model.Secret;
import org.p15kit.pkcs15.backend.KeyRecord;
import org.p15kit.pkcs15.backend.PreparedWrites;
import org.p15kit.pkcs15.card.ApplicationFinder;
import org.p15kit.pkcs15.card.CardPins;
import org.p15kit.pkcs15.card.CardSession;
import org.p15kit.pkcs15.card.WritePlan;
import org.p15kit.pkcs15.model.Application;
import org.p15kit.pkcs15.model.ComputedOn;
import org.p15kit.pkcs15.model.Finding;
import org.p15kit.pkcs15.model.PinRole;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.model.Remedy;
import org.p15kit.pkcs15.model.Setup;
import org.p15kit.pkcs15.model.Space;
import org.p15kit.pkcs15.model.UnreadableException;
import org.p15kit.pkcs15.objects.KeyEntries;
import org.p15kit.pkcs15.objects.ObjectChange;
import org.p15kit.pkcs15.objects.ObjectStore;
import org.p15kit.pkcs15.objects.PinEntries;
import org.p15kit.pkcs15.objects.PinStore;
import org.p15kit.pkcs15.profile.CardProfile;
import org.p15kit.pkcs15.profile.Mechanism;
import org.p15kit.pkcs15.profile.PinScheme;
import org.p15kit.pkcs15.store.directory.Catalog;
import org.p15kit.pkcs15.store.layout.CounterCopies;
import org.p15kit.pkcs15.store.repair.ConsistencyCheck;
import org.p15kit.pkcs15.store.repair.InterruptedChange;
import org.p15kit.pkcs15.store.space.FreeSpace;
import org.p15kit.pkcs15.store.space.WriteJournal;
import org.p15kit.pkcs15.store.value.KeyMetadata;
import org.p15kit.pkcs15.store.value.StoredValues;
import org.p15kit.pkcs15.store.write.CardInitialiser;
import org.p15kit.pkcs15.store.write.InitialPins;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.ObjectClass;
import org.p15kit.pkcs15.syntax.Pkcs15Object;
import org.p15kit.pkcs15.syntax.TokenInfo;

/** The PKCS #15 objects of a card. */
public final class CardStore implements ObjectStore {
  private final CardSession session;
  private final ApplicationCache card;
  private final CardPins pins;
  private final Clock clock;

  public CardStore(CardSession session, Clock clock) {
    this.session = session;
    this.card = new ApplicationCache(session);
    this.pins = new CardPins(session, card);
    this.clock = clock;
  }

  @Override
  public String family() {
    return session.family();
  }

  @Override
  public void begin() throws IOException {
    session.begin();
  }

  @Override
  public void end() {
    card.end();
    session.end();
  }

  @Override
  public boolean isInitialised() throws IOException {
    return card.find() != null;
  }

  @Override
  public @Nullable String chipId() throws IOException {
    return session.files().query(session.profile()::chipId).orElse(null);
  }

  @Override
  public List<Application> applications() throws IOException {
    return new ApplicationFinder(session).list();
  }

  @Override
  public TokenInfo tokenInfo() throws IOException {
    return card.forUsingKeys().tokenInfo();
  }

  @Override
  public List<Pkcs15Object> objects(ObjectClass objectClass) throws IOException {
    Catalog catalog = objectClass == ObjectClass.AUTH_OBJECT ? card.forUsingKeys() : card.catalog();
    List<Pkcs15Object> objects = catalog.objects(objectClass);
    objects.removeIf(WriteJournal::isEntry);
    return objects;
  }

  @Override
  public @Nullable Pkcs15Object recallKey(Bytes id) throws IOException {
    return card.recallKey(id);
  }

  @Override
  public List<String> warnings() throws IOException {
    return card.catalog().warnings();
  }

  @Override
  public @Nullable Space space() throws IOException {
    return FreeSpace.read(card.catalog()).toSpace();
  }

  @Override
  public PinStore pins() {
    return pins;
  }

  @Override
  public @Nullable KeyRecord record(Pkcs15Object key) throws IOException {
    return card.metadata().record(key);
  }

  @Override
  public void advance(Pkcs15Object key, @Nullable Long counter, long uses) throws IOException {
    card.metadata().advance(key, counter, uses);
  }

  @Override
  public @Nullable ComputedOn computedOn(Pkcs15Object key) throws IOException {
    return values().computedOn(key);
  }

  @Override
  public boolean holds(Pkcs15Object key, @Nullable Mechanism mechanism, Secret secret)
      throws IOException {
    try {
      KeyMetadata.Stored metadata = card.metadata().of(key);
      boolean hasCheckValue = metadata != null && metadata.state().secretCheckValue() != 0;
      if (metadata != null && metadata.state().contradicts(secret)) {
        return false;
      }
      // The holder may have changed a key's own PIN, so that one is not tried.
      if (key.authId() != null && !pins.verified().contains(key.authId())) {
        return hasCheckValue;
      }
      if (computedOn(key) == ComputedOn.CARD) {
        return mechanism == null ? hasCheckValue : values().computesLike(key, mechanism, secret);
      }
      return ObjectStore.super.holds(key, mechanism, secret);
    } catch (UnreadableException | RefusedException | StatusException damagedOrOtherKind) {
      return false;
    }
  }

  @Override
  public Secret secret(Pkcs15Object key) throws IOException {
    return card.metadata().secret(key);
  }

  @Override
  public byte[] compute(Pkcs15Object key, Mechanism mechanism, byte[] input) throws IOException {
    return values().compute(key, mechanism, input);
  }

  @Override
  public byte[] value(Pkcs15Object object) throws IOException {
    byte[] value = values().value(object);
    return KeyEntries.isAttributes(object) ? CounterCopies.strip(value) : value;
  }

  @Override
  public PreparedWrites prepare(@Nullable Setup setup, List<ObjectChange> changes)
      throws IOException {
    if (setup != null) {
      return makePlan(plan -> planInitialising(plan, setup, changes));
    }
    return makePlan(
        plan -> {
          Catalog copy = card.catalog().copy();
          FreeSpace space = FreeSpace.read(copy);
          if (new InterruptedChange(copy).isEvident(space)) {
            space = FreeSpace.readThoroughly(copy);
          }
          new ChangePlanner(copy, space, plan, pins, clock.instant()).plan(changes);
          return copy;
        });
  }

  @Override
  public List<Finding> check() throws IOException {
    return new ConsistencyCheck(card.catalog()).run();
  }

  @Override
  public PreparedWrites prepareRepair() throws IOException {
    return planThoroughly(card.catalog().copy(), ChangePlanner::planRepair);
  }

  @Override
  public PreparedWrites prepareUpgrade() throws IOException {
    return planThoroughly(card.catalog().upgraded(), ChangePlanner::planUpgrade);
  }

  @Override
  public void close() {
    card.replace(null);
    session.close();
  }

  /**
   * Makes a plan whose last step caches the catalog that the planning returns. Until then nothing
   * is cached, because the card may be pulled after any write.
   */
  private WritePlan makePlan(IOFunction<WritePlan, Catalog> planning) throws IOException {
    WritePlan plan = new WritePlan(session.files());
    try {
      Catalog after = planning.apply(plan);
      plan.then(() -> card.replace(after));
      return plan;
    } catch (IOException | RuntimeException failure) {
      plan.close();
      throw failure;
    } finally {
      card.replace(null);
    }
  }

  private WritePlan planThoroughly(Catalog copy, IOConsumer<ChangePlanner> change)
      throws IOException {
    return makePlan(
        plan -> {
          FreeSpace space = FreeSpace.readThoroughly(copy);
          change.accept(new ChangePlanner(copy, space, plan, pins, clock.instant()));
          return copy;
        });
  }

  private Catalog planInitialising(WritePlan plan, Setup setup, List<ObjectChange> changes)
      throws IOException {
    CardInitialiser initialiser = new CardInitialiser(session, pins, plan, setup);
    planErasing(plan, setup);
    CardInitialiser.EmptyApplication empty = initialiser.createFiles(clock.instant());
    new ChangePlanner(empty.catalog(), empty.space(), plan, pins, null)
        .planFirstKeys(changes, empty.freeMemory(), initialiser::lock);
    return empty.catalog();
  }

  /** A locked card is erased only on request, and by the PIN that guards its structure. */
  private void planErasing(WritePlan plan, Setup setup) throws IOException {
    if (session.stage() != CardProfile.Stage.LOCKED) {
      return;
    }
    if (!setup.erase()) {
      throw new RefusedException(
          RefusedException.Reason.EXISTS,
          Remedy.ERASE,
          "The card is in use, though not for PKCS #15. Erase it to start again.");
    }
    PinScheme scheme = session.profile().pins();
    PinRole role = scheme.so() == null ? PinRole.USER : PinRole.SO;
    Pkcs15Object listed = card.find() == null ? null : PinEntries.first(card.authObjects(), role);
    Pkcs15Object pin = listed != null ? listed : InitialPins.entry(scheme, role, false);
    if (!pins.verified().contains(PinEntries.id(pin))) {
      char[] value = role == PinRole.SO ? setup.soPin() : setup.pin();
      if (value == null) {
        throw PinEntries.required(pin, "erase the card");
      }
      plan.then(() -> pins.verify(pin, value, false));
    }
  }

  private StoredValues values() throws IOException {
    return new StoredValues(card.forUsingKeys());
  }
}
