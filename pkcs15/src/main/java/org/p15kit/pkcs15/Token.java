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
import org.p15kit.pkcs15.backend.Backend;
import org.p15kit.pkcs15.backend.Labels;
import org.p15kit.pkcs15.backend.PreparedWrites;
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
import org.p15kit.pkcs15.probe.Probe;
import org.p15kit.pkcs15.provision.Provisioner;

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
 * even inside a write, each object is wholly as before or as after, and repeating the call finishes
 * the change.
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

  private final Transactions transactions;
  private final Backend backend;
  private final Provisioner provisioner;

  private Token(Backend backend, TokenOptions options) {
    this.backend = backend;
    this.transactions = new Transactions(backend, options);
    this.provisioner = new Provisioner(backend, options.clock);
  }

  /** Connects to the card in a terminal of any provider. The card may be blank. */
  public static Token open(CardTerminal terminal) throws IOException {
    return open(terminal, TokenOptions.defaults());
  }

  /** Connects to the card in a terminal, with options. */
  public static Token open(CardTerminal terminal, TokenOptions options) throws IOException {
    return new Token(options.connect(terminal), options);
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
    return new Token(Probe.file(file, options.clock), options);
  }

  /**
   * Makes several calls in one transaction, so that the card is read only once. Ask the user for
   * PINs beforehand, since other programs wait meanwhile.
   */
  public <T> T transaction(Work<T> work) throws IOException {
    return transactions.get(work);
  }

  /** Tells whether the token holds a PKCS #15 application that was set up to the end. */
  public boolean isInitialised() throws IOException {
    return transactions.get(backend::isInitialised);
  }

  /** Returns the serial number: its text if it is text, else hex. */
  public String serial() throws IOException {
    return transactions.get(backend::serial);
  }

  /** Returns a number in hex that is unique to the chip, even a blank one, where it has one. */
  public Optional<String> chipId() throws IOException {
    return transactions.get(() -> Optional.ofNullable(backend.chipId()));
  }

  /** Returns the card's applications; {@link TokenOptions#withApplication} opens one. */
  public List<Application> applications() throws IOException {
    return transactions.get(backend::applications);
  }

  /** Returns what the token holds. It needs no PIN; after one, keys come with their attributes. */
  public Contents contents() throws IOException {
    return transactions.get(backend::contents);
  }

  /**
   * Returns one key, as {@link #contents} would.
   *
   * @throws RefusedException {@code NOT_FOUND} or {@code AMBIGUOUS}, as wherever a key is named
   */
  public StoredKey key(String id) throws IOException {
    return transactions.get(() -> backend.key(id).describe());
  }

  /** Verifies the user PIN, or a soft token's password. */
  public void login(char[] pin) throws IOException {
    pin(PinRole.USER).verify(pin);
  }

  /** Returns a handle for the first PIN with a role. Nothing is read until it is used. */
  public Pin pin(PinRole role) {
    return new Pin(transactions, () -> backend.pin(role), false);
  }

  /** Returns a handle for the PIN with this {@link PinInfo#id() id} or label. */
  public Pin pin(String id) {
    return new Pin(transactions, () -> backend.pin(id), false);
  }

  /** Creates the PKCS #15 application, and leaves the user logged in. */
  public void initialise(Setup setup) throws IOException {
    transactions.change(() -> provisioner.initialise(setup));
  }

  /** Returns what {@link #initialise} would write, or refuses as it would. */
  public Plan plan(Setup setup) throws IOException {
    return transactions.get(() -> provisioner.planInitialising(setup));
  }

  /** Returns what {@link #personalise(KeyPackage, PersonaliseOptions)} would write. */
  public Plan plan(KeyPackage keys, PersonaliseOptions options) throws IOException {
    return transactions.get(
        () -> {
          try (Provisioner.PreparedPlan prepared = prepare(keys, options)) {
            return prepared.plan();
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
    return transactions.get(
        () -> {
          try (Provisioner.PreparedPlan prepared = prepare(keys, options)) {
            transactions.commit(prepared.writes());
            Plan plan = prepared.plan();
            return new Report(
                plan.serial(), plan.initialises(), plan.keys(), plan.warnings(), plan.attributes());
          }
        });
  }

  /** Returns a handle for a key's one-time codes. Nothing is read until it is used. */
  public Otp otp(String id) {
    return new Otp(transactions, id);
  }

  /**
   * Returns an HMAC under a key whose policy allows it, computed on the card where it can.
   *
   * @throws RefusedException {@code POLICY} if the key may not be used so or now, {@code
   *     UNSUPPORTED} if it is only a reference, {@code INVALID} if the message is too long for the
   *     card
   */
  public byte[] mac(String id, Hash hash, byte[] message) throws IOException {
    return transactions.get(() -> transactions.key(id).mac(hash, message));
  }

  /**
   * Returns the secret of a key that is meant for use on the host, such as an AES key on a card
   * without AES. It counts as one use. OTP seeds are never handed out. Wipe it afterwards.
   *
   * @throws RefusedException {@code POLICY} if the key may not be used so or now, {@code
   *     UNSUPPORTED} if the card keeps it unreadably or it is only a reference
   */
  public Secret secret(String id) throws IOException {
    return transactions.get(() -> transactions.key(id).secret());
  }

  /** Refuses as {@link #secret} would now, but reads no secret and counts no use. */
  public void checkSecret(String id) throws IOException {
    transactions.run(() -> transactions.key(id).checkSecret());
  }

  /** Gives a key another label. */
  public void rename(String id, String label) throws IOException {
    Labels.require("label", label);
    transactions.change(() -> backend.key(id).prepareRename(label));
  }

  /** Moves a key's counter forward, to the value that its next code is to have. */
  public void setCounter(String id, long counter) throws IOException {
    transactions.run(() -> transactions.key(id).setCounter(counter));
  }

  /**
   * Removes a key and overwrites its secret. A key that is not there is refused, unless the call
   * had an interrupted change to finish.
   */
  public void deleteKey(String id) throws IOException {
    transactions.change(() -> backend.prepareDeleteKey(id));
  }

  /** Stores a certificate, public key or data object, unless the token has just that already. */
  public void putObject(NewObject object) throws IOException {
    transactions.change(() -> backend.preparePutObject(object));
  }

  /**
   * Returns the value of the object with this label or iD in hex.
   *
   * @param kind null for any
   */
  public byte[] readObject(StoredObject.@Nullable Kind kind, String name) throws IOException {
    return transactions.get(() -> backend.readObject(kind, name));
  }

  /**
   * Removes the object with this label or iD in hex, as {@link #deleteKey} removes a key.
   *
   * @param kind null for any
   */
  public void deleteObject(StoredObject.@Nullable Kind kind, String name) throws IOException {
    transactions.change(() -> backend.prepareDeleteObject(kind, name));
  }

  /** Checks consistency and conformance, changing nothing. After a login it sees more. */
  public List<Finding> check() throws IOException {
    return transactions.get(backend::check);
  }

  /** Repairs what it can, compacts free space, and returns what a check still finds. */
  public List<Finding> repair() throws IOException {
    return transactions.get(
        () -> {
          transactions.change(backend::prepareRepair);
          return backend.check();
        });
  }

  /**
   * Brings a card that an earlier release wrote to the latest layout, in which a code takes fewer
   * commands. Earlier releases cannot use its keys afterwards. It needs room for one more key.
   *
   * @return whether there was anything to write
   */
  public boolean upgrade() throws IOException {
    return transactions.get(
        () -> {
          try (PreparedWrites writes = backend.prepareUpgrade()) {
            transactions.commit(writes);
            return !writes.writes().isEmpty();
          }
        });
  }

  /** Releases the token. A card is reset if a PIN was verified, so that no one inherits it. */
  @Override
  public void close() {
    transactions.close();
  }

  private Provisioner.PreparedPlan prepare(KeyPackage keys, PersonaliseOptions options)
      throws IOException {
    Provisioner.Choice choice = provisioner.choose(keys, options);
    Setup setup = options.setup();
    if (setup != null && choice.setup() == null && !backend.pin(PinRole.USER).isVerified()) {
      login(setup.pin());
    }
    return provisioner.plan(choice, options.replace());
  }
}
