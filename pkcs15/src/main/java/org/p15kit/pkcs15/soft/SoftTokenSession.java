package org.p15kit.pkcs15.soft;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Clock;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.cms.Pbkdf2Parameters;
import org.p15kit.pkcs15.backend.PreparedWrites;
import org.p15kit.pkcs15.model.ComputedOn;
import org.p15kit.pkcs15.model.NoRoomException;
import org.p15kit.pkcs15.model.PinException;
import org.p15kit.pkcs15.model.PinStatus;
import org.p15kit.pkcs15.model.Plan;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.model.Remedy;
import org.p15kit.pkcs15.model.UnreadableException;
import org.p15kit.pkcs15.objects.PinEntries;
import org.p15kit.pkcs15.objects.PinStore;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.MalformedPinException;
import org.p15kit.pkcs15.syntax.ObjectClass;
import org.p15kit.pkcs15.syntax.PinAttributes;
import org.p15kit.pkcs15.syntax.PinEncoder;
import org.p15kit.pkcs15.syntax.Pkcs15Object;
import org.p15kit.pkcs15.syntax.SyntaxException;

/**
 * An open soft token: its file, its contents as last read, and the keyring after a login. The
 * password is its one PIN. A file cannot count tries, so that never blocks and has no PUK.
 */
final class SoftTokenSession implements PinStore {
  private final TokenFile file;
  private final Clock clock;
  private final int rounds;
  private byte[] fileBytes = {};
  private @Nullable SoftTokenContents contents;
  private @Nullable Keyring keyring;
  private TokenFile.@Nullable Stamp stamp;

  interface Edit {
    SoftTokenEditor run() throws IOException, SoftTokenException;
  }

  SoftTokenSession(TokenFile file, Clock clock, int rounds) {
    this.file = file;
    this.clock = clock;
    this.rounds = rounds;
  }

  /** Reads the file if it changed. After a login it takes the lock first, since it may write. */
  void refresh() throws IOException {
    if (keyring != null && contents != null && contents.isOwn() && file.isWritable()) {
      file.lock();
    }
    // Reading it all for each call would make using every key cost the square of their number.
    TokenFile.Stamp current = file.stamp();
    if (current != null && current.equals(stamp) && contents != null && contents.isOwn()) {
      return;
    }
    byte[] now = file.read();
    if (!Arrays.equals(now, fileBytes)) {
      try {
        load(now, now.length == 0 ? null : keyring);
      } catch (PinException changedElsewhere) {
        load(now, null);
      }
    }
    stamp = current;
  }

  void release() {
    file.unlock();
  }

  boolean isBlank() {
    return contents == null;
  }

  /** A login counts for every PIN that the token lists. */
  @Override
  public Set<Bytes> verified() {
    if (keyring == null || contents == null) {
      return Set.of();
    }
    return contents.index().ofClass(ObjectClass.AUTH_OBJECT).stream()
        .map(PinEntries::id)
        .collect(Collectors.toSet());
  }

  @Override
  public boolean hasPinpad(Pkcs15Object pin) {
    return false;
  }

  @Override
  public PinStatus status(Pkcs15Object pin) {
    return new PinStatus(keyring != null, null);
  }

  @Override
  public void verify(Pkcs15Object pin, char @Nullable [] value, boolean lastTry)
      throws IOException {
    login(requireValue(value));
  }

  @Override
  public void change(
      Pkcs15Object pin, char @Nullable [] old, char @Nullable [] value, boolean lastTry)
      throws IOException {
    login(requireValue(old));
    requireOwnFormat();
    SoftTokenFormat next = formatForNewPassword(requireValue(value));
    write(next, () -> SoftTokenEditor.reencrypted(next, contents()));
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

  SoftTokenContents contents() throws UnreadableException {
    if (contents == null) {
      throw new UnreadableException(
          Remedy.INITIALISE, "There is no soft token at " + file + ". Initialise it first.");
    }
    return contents;
  }

  /** Returns the contents, or asks for the password, naming the purpose. */
  SoftTokenContents requireLogin(String purpose) throws IOException {
    SoftTokenContents current = contents();
    if (keyring == null) {
      throw PinEntries.required(SoftTokenContents.passwordEntry(), purpose);
    }
    return current;
  }

  /** Checks a password. As on a card, a wrong one also ends an earlier login. */
  private void login(char[] password) throws IOException {
    contents();
    Keyring candidate = keyring(password);
    try {
      load(fileBytes, candidate);
    } catch (IOException e) {
      candidate.close();
      load(fileBytes, null);
      throw e;
    }
    // The file may have changed while the key was derived, since no lock was held.
    refresh();
  }

  /** Returns the format with the current key. Refuses other software's tokens. */
  SoftTokenFormat requireOwnFormat() throws IOException {
    Pbkdf2Parameters derivation = requireLogin("change the token").token().ownDerivation();
    if (derivation == null) {
      throw new RefusedException(
          RefusedException.Reason.READ_ONLY,
          "Other software wrote %s and could not read it after a change, so it is read-only."
              .formatted(file));
    }
    return new SoftTokenFormat(derivation, requireNonNull(keyring));
  }

  /** Returns the format with a new keyring, which {@link #plan} takes over. */
  SoftTokenFormat formatForNewPassword(char[] password) throws PinException {
    try {
      PinAttributes rules = PinEntries.rules(SoftTokenContents.passwordEntry());
      Arrays.fill(PinEncoder.encodeNew(rules, password), (byte) 0);
    } catch (MalformedPinException e) {
      throw malformed(e);
    }
    return SoftTokenFormat.withNewSalt(keyring(password), rounds);
  }

  /** Encodes the new file without writing it. */
  FileReplacement plan(SoftTokenFormat format, Edit edit) throws IOException {
    boolean planned = false;
    try {
      if (!file.isWritable()) {
        throw new RefusedException(
            RefusedException.Reason.READ_ONLY,
            "The soft token %s or its folder is write-protected.".formatted(file));
      }
      byte[] next = edit.run().encode(clock.instant());
      if (next.length > SoftToken.MAX_BYTES) {
        throw new NoRoomException(
            "the soft token",
            next.length - fileBytes.length,
            SoftToken.MAX_BYTES - fileBytes.length);
      }
      planned = true;
      return new FileReplacement(fileBytes, next, format.keyring());
    } catch (SoftTokenException e) {
      throw unreadable(e);
    } finally {
      if (!planned) {
        discard(format.keyring());
      }
    }
  }

  void write(SoftTokenFormat format, Edit edit) throws IOException {
    try (FileReplacement replacement = plan(format, edit)) {
      replacement.commit(done -> {});
    }
  }

  /** Returns a plan that writes nothing. */
  FileReplacement unchanged() {
    return new FileReplacement(fileBytes, fileBytes, null);
  }

  void close() {
    release();
    useKeyring(null);
    contents = null;
    fileBytes = new byte[0];
  }

  /** The planned write of the whole file. Without a keyring it writes nothing. */
  final class FileReplacement implements PreparedWrites {
    private final byte[] before;
    private final byte[] after;
    private final @Nullable Keyring nextKeyring;

    private FileReplacement(byte[] before, byte[] after, @Nullable Keyring nextKeyring) {
      this.before = before;
      this.after = after;
      this.nextKeyring = nextKeyring;
    }

    @Override
    public List<Plan.Write> writes() {
      return nextKeyring == null
          ? List.of()
          : List.of(new Plan.Write(file.toString(), "the whole soft token", after.length));
    }

    @Override
    public int bytesNeeded() {
      return Math.max(0, after.length - before.length);
    }

    @Override
    public @Nullable Integer bytesFree() {
      return null;
    }

    @Override
    public ComputedOn computedOn(String keyId) {
      return ComputedOn.HOST;
    }

    @Override
    public void commit(IntConsumer done) throws IOException {
      if (nextKeyring == null) {
        return;
      }
      file.replace(before, after);
      byte[] readBack = file.read();
      if (!Arrays.equals(readBack, after)) {
        throw new UnreadableException(
            file + " did not give back what was written. Check the disk.");
      }
      load(readBack, nextKeyring);
      done.accept(1);
    }

    @Override
    public void close() {
      discard(nextKeyring);
    }
  }

  private void load(byte[] bytes, @Nullable Keyring with) throws IOException {
    try {
      contents =
          bytes.length == 0
              ? null
              : new SoftTokenContents(file.toString(), SoftToken.read(bytes, with));
    } catch (SyntaxException e) {
      throw unreadable(e);
    } catch (SoftTokenException e) {
      if (!e.isWrongPassword()) {
        throw unreadable(e);
      }
      throw new PinException(
          PinException.Reason.WRONG,
          SoftTokenContents.PASSWORD_ID.hex(),
          -1,
          "Wrong PIN: it is not the password of the soft token " + file + ".");
    }
    fileBytes = bytes;
    stamp = null;
    useKeyring(with);
  }

  private void useKeyring(@Nullable Keyring next) {
    Keyring previous = keyring;
    keyring = next;
    discard(previous);
  }

  /** Wipes a keyring, unless it is the one in use. */
  private void discard(@Nullable Keyring other) {
    if (other != null && !other.equals(keyring)) {
      other.close();
    }
  }

  private static Keyring keyring(char[] password) throws PinException {
    try {
      return new Keyring(password);
    } catch (MalformedPinException e) {
      throw malformed(e);
    }
  }

  /** The rules are those of a card's PIN, and so is the wording, but for its subject. */
  private static PinException malformed(MalformedPinException e) {
    String cause = requireNonNull(e.getMessage()).replace("the card", "a soft token");
    return PinEntries.malformed(SoftTokenContents.passwordEntry(), "Refused, since " + cause + ".");
  }

  private UnreadableException unreadable(Exception e) {
    return new UnreadableException(
        "Cannot open the soft token %s: %s. Check the file, or restore a copy."
            .formatted(file, e.getMessage()),
        e);
  }
}
