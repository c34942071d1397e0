package org.p15kit.pkcs15;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import javax.smartcardio.CardTerminal;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.apdu.StatusException;
import org.p15kit.cardio.apdu.TransportException;
import org.p15kit.keys.model.KeyPackage;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.Secret;
import org.p15kit.keys.otp.Hash;
import org.p15kit.pkcs15.model.Application;
import org.p15kit.pkcs15.model.Contents;
import org.p15kit.pkcs15.model.Finding;
import org.p15kit.pkcs15.model.NewObject;
import org.p15kit.pkcs15.model.PersonaliseOptions;
import org.p15kit.pkcs15.model.PinInfo;
import org.p15kit.pkcs15.model.PinRole;
import org.p15kit.pkcs15.model.Plan;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.model.Report;
import org.p15kit.pkcs15.model.Setup;
import org.p15kit.pkcs15.model.StoredKey;
import org.p15kit.pkcs15.model.StoredObject;
import org.p15kit.pkcs15.model.TokenException;
import org.p15kit.pkcs15.objects.ObjectNames;
import org.p15kit.pkcs15.objects.ObjectStore;
import org.p15kit.pkcs15.objects.PinEntries;
import org.p15kit.pkcs15.provision.Inventory;
import org.p15kit.pkcs15.provision.KeyUse;
import org.p15kit.pkcs15.provision.Provisioner;
import org.p15kit.pkcs15.provision.Upkeep;
import org.p15kit.pkcs15.soft.SoftTokenStore;
import org.p15kit.pkcs15.store.CardStore;
import org.p15kit.pkcs15.syntax.Bytes;

/**
 * A PKCS #15 card or soft token.
 *
 * <pre>{@code
 * try (Token token = Token.open(terminal)) {
 *   token.login(pin);
 *   Report report = token.personalise(KeyPackages.read(file, credentials));
 *   String code = token.otp("12345678").next();
 * }
 * }</pre>
 *
 * <p>Every change is planned in full before its first write, and read back. If the card is pulled,
 * each object is wholly as before or as after, and repeating the call finishes the job.
 *
 * <p>A key is named by its id in its package, or else by its label or its PKCS #15 iD in hex.
 * Failures are a {@link TokenException} for the token or the request, a {@link TransportException}
 * for the reader, a {@link StatusException} for a command that the card unexpectedly refused, and a
 * {@link KeyPackageException} for a key's parameters or a challenge.
 *
 * <p>Thread-safe: calls take turns. Each is one transaction, in which other programs are kept from
 * the card and it is read afresh.
 */
public final class Token implements AutoCloseable {
  /** Calls to make in one transaction. */
  @FunctionalInterface
  public interface Work<T> {
    /** Makes them. */
    T run() throws IOException;
  }

  private final Session session;
  private final ObjectStore medium;
  private final Provisioner provisioner;
  private final Upkeep upkeep;
  private final KeyUse use;

  private Token(ObjectStore medium, TokenOptions options) {
    this.medium = medium;
    this.session = new Session(medium, options);
    this.provisioner = new Provisioner(medium, session.guard, session.clock);
    this.upkeep = new Upkeep(medium, session.guard);
    this.use = new KeyUse(medium, session.guard, session.clock);
  }

  /** Connects to the card in a terminal of any provider. The card may be blank. */
  public static Token open(CardTerminal terminal) throws IOException {
    return open(terminal, TokenOptions.defaults());
  }

  /** Connects to the card in a terminal, with options. */
  public static Token open(CardTerminal terminal, TokenOptions options) throws IOException {
    return new Token(new CardStore(options.connect(terminal), options.clock()), options);
  }

  /**
   * Opens a soft token, whose password is its user PIN. A missing file is a blank token, and is
   * created when it is initialised. A token that other software wrote is read-only.
   */
  public static Token open(Path file) throws IOException {
    return open(file, TokenOptions.defaults());
  }

  /** Opens a soft token, with options; those for cards have no effect. */
  public static Token open(Path file, TokenOptions options) throws IOException {
    return new Token(SoftTokenStore.open(file, options.clock()), options);
  }

  /**
   * Makes several calls in one transaction, so that the card is read only once. Ask the user for
   * PINs beforehand, since other programs wait meanwhile.
   */
  public <T> T transaction(Work<T> work) throws IOException {
    return session.get(work);
  }

  /** Tells whether the token holds a PKCS #15 application that was set up to the end. */
  public boolean isInitialised() throws IOException {
    return session.get(medium::isInitialised);
  }

  /** Returns the serial number: its text if it is text, else hex. */
  public String serial() throws IOException {
    return session.get(() -> ObjectNames.serial(medium.tokenInfo()));
  }

  /** Returns a number in hex that is unique to the chip, even a blank one, where it has one. */
  public Optional<String> chipId() throws IOException {
    return session.get(() -> Optional.ofNullable(medium.chipId()));
  }

  /**
   * Returns the applications that the card lists; {@link TokenOptions#withApplication} opens one.
   */
  public List<Application> applications() throws IOException {
    return session.get(medium::applications);
  }

  /** Returns what the token holds. It needs no PIN; after one, keys come with their attributes. */
  public Contents contents() throws IOException {
    return session.get(new Inventory(medium)::contents);
  }

  /**
   * Returns one key, as {@link #contents} would.
   *
   * @throws RefusedException {@code NOT_FOUND} or {@code AMBIGUOUS}, as wherever a key is named
   */
  public StoredKey key(String id) throws IOException {
    return session.get(() -> new Inventory(medium).key(session.finder.key(id)));
  }

  /** Verifies the user PIN, or a soft token's password. */
  public void login(char[] pin) throws IOException {
    pin(PinRole.USER).verify(pin);
  }

  /** Returns a handle for the first PIN with a role. Nothing is read until it is used. */
  public Pin pin(PinRole role) {
    return new Pin(session, () -> session.finder.pin(role), false);
  }

  /** Returns a handle for the PIN with this {@link PinInfo#id() id} or label. */
  public Pin pin(String id) {
    return new Pin(session, () -> session.finder.pin(id), false);
  }

  /** Creates the PKCS #15 application, and leaves the user logged in. */
  public void initialise(Setup setup) throws IOException {
    session.change(() -> provisioner.initialise(setup));
  }

  /** Returns what {@link #initialise} would write, or refuses as it would. */
  public Plan plan(Setup setup) throws IOException {
    return session.get(() -> provisioner.planInitialising(setup));
  }

  /** Returns what {@link #personalise(KeyPackage, PersonaliseOptions)} would write. */
  public Plan plan(KeyPackage keys, PersonaliseOptions options) throws IOException {
    return session.get(
        () -> {
          try (Provisioner.Job job = job(keys, options)) {
            return job.plan();
          }
        });
  }

  /** Writes the package's keys for this token's serial. Keys that it has already are left alone. */
  public Report personalise(KeyPackage keys) throws IOException {
    return personalise(keys, PersonaliseOptions.defaults());
  }

  /**
   * Writes keys as the options say. If they hold a setup that a token turns out not to need, its
   * PIN serves to log in.
   */
  public Report personalise(KeyPackage keys, PersonaliseOptions options) throws IOException {
    return session.get(
        () -> {
          try (Provisioner.Job job = job(keys, options)) {
            session.commit(job.writes());
            Plan plan = job.plan();
            return new Report(
                plan.serial(), plan.initialises(), plan.keys(), plan.warnings(), plan.attributes());
          }
        });
  }

  /** Returns a handle for a key's one-time codes. Nothing is read until it is used. */
  public Otp otp(String id) {
    return new Otp(session, id);
  }

  /**
   * Returns an HMAC under a key whose policy allows it, computed on the card where it can.
   *
   * @throws RefusedException {@code POLICY} if the key may not be used so or now, {@code
   *     UNSUPPORTED} if it is only a reference, {@code INVALID} if the message is too long for the
   *     card
   */
  public byte[] mac(String id, Hash hash, byte[] message) throws IOException {
    return session.get(() -> use.mac(session.finder.key(id), hash, message));
  }

  /**
   * Returns the secret of a key that is meant for use on the host, such as an AES key on a card
   * without AES. It counts as one use. OTP seeds are never handed out. Wipe it afterwards.
   *
   * @throws RefusedException {@code POLICY} if the key may not be used so or now, {@code
   *     UNSUPPORTED} if the card keeps it unreadably or it is only a reference
   */
  public Secret secret(String id) throws IOException {
    return session.get(() -> use.secret(session.finder.key(id)));
  }

  /** Refuses as {@link #secret} would now, but reads no secret and counts no use. */
  public void checkSecret(String id) throws IOException {
    session.run(() -> use.checkSecret(session.finder.key(id)));
  }

  /** Gives a key another label. */
  public void rename(String id, String label) throws IOException {
    session.change(() -> upkeep.rename(id, label));
  }

  /** Moves a key's counter forward, to the value that its next code is to have. */
  public void setCounter(String id, long counter) throws IOException {
    session.run(() -> upkeep.setCounter(id, counter));
  }

  /**
   * Removes a key and overwrites its secret. A key that is not there is refused, unless the call
   * had an interrupted change to finish.
   */
  public void deleteKey(String id) throws IOException {
    session.change(() -> upkeep.deleteKey(id));
  }

  /** Stores a certificate, public key or data object, unless the token has just that already. */
  public void putObject(NewObject object) throws IOException {
    session.change(() -> upkeep.put(object));
  }

  /**
   * Returns the value of the object with this label or iD in hex.
   *
   * @param kind null for any
   */
  public byte[] readObject(StoredObject.@Nullable Kind kind, String name) throws IOException {
    return session.get(() -> upkeep.read(kind, name));
  }

  /**
   * Removes the object with this label or iD in hex, as {@link #deleteKey} removes a key.
   *
   * @param kind null for any
   */
  public void deleteObject(StoredObject.@Nullable Kind kind, String name) throws IOException {
    session.change(() -> upkeep.deleteObject(kind, name));
  }

  /** Checks consistency and conformance, changing nothing. After a login it sees more. */
  public List<Finding> check() throws IOException {
    return session.get(medium::check);
  }

  /** Mends what can be mended, joins free space, and returns what a check then still finds. */
  public List<Finding> repair() throws IOException {
    return session.get(
        () -> {
          session.change(upkeep::repair);
          return medium.check();
        });
  }

  /** Lets go of the token. A card is reset if a PIN was verified, so that no one inherits it. */
  @Override
  public void close() {
    session.close();
  }

  private Provisioner.Job job(KeyPackage keys, PersonaliseOptions options) throws IOException {
    Provisioner.Choice choice = provisioner.choose(keys, options);
    Setup setup = options.setup();
    if (setup != null && choice.setup() == null) {
      Bytes user = PinEntries.id(session.finder.pin(PinRole.USER));
      if (!medium.pins().verified().contains(user)) {
        login(setup.pin());
      }
    }
    return provisioner.plan(choice, options.replace());
  }
}
