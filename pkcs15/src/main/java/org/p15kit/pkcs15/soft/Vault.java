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
import org.p15kit.pkcs15.backend.PreparedWrites;
import org.p15kit.pkcs15.model.ComputedOn;
import org.p15kit.pkcs15.model.NoRoomException;
import org.p15kit.pkcs15.model.PinException;
import org.p15kit.pkcs15.model.Plan;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.model.Remedy;
import org.p15kit.pkcs15.model.UnreadableException;
import org.p15kit.pkcs15.objects.PinEntries;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.MalformedPinException;
import org.p15kit.pkcs15.syntax.ObjectClass;
import org.p15kit.pkcs15.syntax.PinEncoder;
import org.p15kit.pkcs15.syntax.SyntaxException;

/** A soft token's file, its content as last read, and the password that has opened it, if any. */
final class Vault {
  private final TokenFile file;
  private final Clock clock;
  private final int rounds;
  private byte[] content = {};
  private @Nullable Snapshot snapshot;
  private @Nullable Keyring keyring;

  /** Makes the next content. */
  interface Step {
    Revision run() throws IOException, SoftTokenException;
  }

  Vault(TokenFile file, Clock clock, int rounds) {
    this.file = file;
    this.clock = clock;
    this.rounds = rounds;
  }

  /** Reads the file again. While the password is known it may be changed, so it is locked. */
  void refresh() throws IOException {
    if (keyring != null && snapshot != null && isOwn(snapshot) && file.isWritable()) {
      file.lock();
    }
    byte[] now = file.read();
    if (!Arrays.equals(now, content)) {
      try {
        load(now, now.length == 0 ? null : keyring);
      } catch (PinException changedElsewhere) {
        load(now, null);
      }
    }
  }

  void release() {
    file.unlock();
  }

  boolean isBlank() {
    return snapshot == null;
  }

  boolean isOpen() {
    return keyring != null;
  }

  /** The password stands for every PIN that the token lists. */
  Set<Bytes> verified() {
    if (keyring == null || snapshot == null) {
      return Set.of();
    }
    return snapshot.objects(ObjectClass.AUTH_OBJECT).stream()
        .map(PinEntries::id)
        .collect(Collectors.toSet());
  }

  Snapshot snapshot() throws UnreadableException {
    if (snapshot == null) {
      throw new UnreadableException(
          Remedy.INITIALISE, "There is no soft token at " + file + ". Initialise it first.");
    }
    return snapshot;
  }

  /** Returns the content for a purpose that needs the password. */
  Snapshot opened(String purpose) throws IOException {
    Snapshot present = snapshot();
    if (keyring == null) {
      throw PinEntries.required(Snapshot.password(), purpose);
    }
    return present;
  }

  /** Checks a password. As on a card, a wrong one also ends what an earlier one allowed. */
  void open(char[] password) throws IOException {
    snapshot();
    Keyring candidate = keyring(password);
    try {
      load(content, candidate);
    } catch (IOException e) {
      candidate.close();
      load(content, null);
      throw e;
    }
    // Deriving the key took a while, and no lock was held.
    refresh();
  }

  /** Returns the format under the present key, if the token is one that may be changed. */
  OwnFormat requireOwn() throws IOException {
    Pbkdf2 derivation = opened("change the token").token().ownDerivation();
    if (derivation == null) {
      throw new RefusedException(
          RefusedException.Reason.READ_ONLY,
          "Other software wrote %s and could not read it after a change, so it is read-only."
              .formatted(file));
    }
    return new OwnFormat(derivation, requireNonNull(keyring));
  }

  /** Returns the format for a new password. The caller closes its keyring, or commits under it. */
  OwnFormat format(char[] password) throws PinException {
    try {
      Arrays.fill(PinEncoder.encodeNew(PinEntries.rules(Snapshot.password()), password), (byte) 0);
    } catch (MalformedPinException e) {
      throw malformed(e);
    }
    return OwnFormat.fresh(keyring(password), rounds);
  }

  /** Works out the next file, and writes nothing. */
  Rewrite plan(OwnFormat format, Step revision) throws IOException {
    boolean planned = false;
    try {
      if (!file.isWritable()) {
        throw new RefusedException(
            RefusedException.Reason.READ_ONLY,
            "The soft token %s or its folder is write-protected.".formatted(file));
      }
      byte[] next = revision.run().seal(clock.instant());
      if (next.length > SoftToken.MAX_BYTES) {
        throw new NoRoomException(
            "the soft token", next.length - content.length, SoftToken.MAX_BYTES - content.length);
      }
      planned = true;
      return new Rewrite(content, next, format.keyring());
    } catch (SoftTokenException e) {
      throw unreadable(e);
    } finally {
      if (!planned) {
        discard(format.keyring());
      }
    }
  }

  void write(OwnFormat format, Step revision) throws IOException {
    try (Rewrite rewrite = plan(format, revision)) {
      rewrite.commit(done -> {});
    }
  }

  /** Returns a plan that writes nothing. */
  Rewrite unchanged() {
    return new Rewrite(content, content, null);
  }

  void close() {
    release();
    adopt(null);
    snapshot = null;
    content = new byte[0];
  }

  /** The replacement of the whole file. */
  final class Rewrite implements PreparedWrites {
    private final byte[] before;
    private final byte[] after;
    private final @Nullable Keyring key;

    private Rewrite(byte[] before, byte[] after, @Nullable Keyring key) {
      this.before = before;
      this.after = after;
      this.key = key;
    }

    @Override
    public List<Plan.Write> writes() {
      return key == null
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
      if (key == null) {
        return;
      }
      file.replace(before, after);
      byte[] readBack = file.read();
      if (!Arrays.equals(readBack, after)) {
        throw new UnreadableException(
            file + " did not give back what was written. Check the disk.");
      }
      load(readBack, key);
      done.accept(1);
    }

    @Override
    public void close() {
      discard(key);
    }
  }

  private void load(byte[] bytes, @Nullable Keyring with) throws IOException {
    try {
      snapshot =
          bytes.length == 0 ? null : new Snapshot(file.toString(), SoftToken.read(bytes, with));
    } catch (SyntaxException e) {
      throw unreadable(e);
    } catch (SoftTokenException e) {
      if (!e.isWrongPassword()) {
        throw unreadable(e);
      }
      throw new PinException(
          PinException.Reason.WRONG,
          Snapshot.PASSWORD.hex(),
          -1,
          "Wrong PIN: it is not the password of the soft token " + file + ".");
    }
    content = bytes;
    adopt(with);
  }

  private void adopt(@Nullable Keyring next) {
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

  private static boolean isOwn(Snapshot snapshot) {
    return snapshot.token().ownDerivation() != null;
  }

  private static Keyring keyring(char[] password) throws PinException {
    try {
      return new Keyring(password);
    } catch (MalformedPinException e) {
      throw malformed(e);
    }
  }

  private static PinException malformed(MalformedPinException e) {
    String cause = requireNonNull(e.getMessage()).replace("the card", "a soft token");
    return new PinException(
        PinException.Reason.MALFORMED,
        Snapshot.PASSWORD.hex(),
        -1,
        "Refused, since " + cause + ".");
  }

  private UnreadableException unreadable(Exception e) {
    return new UnreadableException(
        "Cannot open the soft token %s: %s. Check the file, or restore a copy."
            .formatted(file, e.getMessage()),
        e);
  }
}
