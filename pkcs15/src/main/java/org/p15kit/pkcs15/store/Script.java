package org.p15kit.pkcs15.store;

import java.io.IOException;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.apdu.Secrecy;
import org.p15kit.cardio.apdu.StatusException;
import org.p15kit.cardio.apdu.StatusWord;
import org.p15kit.cardio.iso.FilePath;
import org.p15kit.pkcs15.backend.PreparedWrites;
import org.p15kit.pkcs15.card.CardFiles;
import org.p15kit.pkcs15.card.FileContent;
import org.p15kit.pkcs15.model.ComputedOn;
import org.p15kit.pkcs15.model.NoRoomException;
import org.p15kit.pkcs15.model.Plan;
import org.p15kit.pkcs15.model.UnreadableException;

/** The commands of one change, in the order that keeps the card whole between any two of them. */
final class Script implements PreparedWrites {
  private final CardFiles files;
  private final List<Step> steps = new ArrayList<>();
  private final List<byte[]> secrets = new ArrayList<>();
  private final Set<String> onCard = new HashSet<>();
  private int bytesNeeded;
  private @Nullable Integer bytesFree;

  interface Action {
    void run() throws IOException;
  }

  private record Step(Plan.@Nullable Write write, Action action) {}

  Script(CardFiles files) {
    this.files = files;
  }

  /** Adds something that changes the card. */
  void add(FilePath file, String purpose, int bytes, Action action) {
    steps.add(new Step(new Plan.Write(file.toString(), purpose, bytes), action));
  }

  /** Adds something that does not. */
  void then(Action action) {
    steps.add(new Step(null, action));
  }

  /** Adds writing bytes and reading them back. Secret ones are wiped when this is closed. */
  void write(FilePath file, int offset, byte[] bytes, Secrecy secrecy, String purpose) {
    if (secrecy == Secrecy.SECRET) {
      wipeLater(bytes);
    }
    add(file, purpose, bytes.length, () -> writeAndCompare(files, file, offset, bytes, secrecy));
  }

  /** Adds writing a record and reading it back. */
  void record(FilePath file, int number, byte[] bytes, boolean isNew, String purpose) {
    add(file, purpose, bytes.length, () -> writeRecord(file, number, bytes, isNew));
  }

  byte[] wipeLater(byte[] secret) {
    secrets.add(secret);
    return secret;
  }

  void noteSpace(int needed, @Nullable Integer free) {
    bytesNeeded += needed;
    bytesFree = free;
  }

  void noteOnCard(String keyId) {
    onCard.add(keyId);
  }

  @Override
  public List<Plan.Write> writes() {
    return steps.stream().map(Step::write).filter(Objects::nonNull).toList();
  }

  @Override
  public int bytesNeeded() {
    return bytesNeeded;
  }

  @Override
  public @Nullable Integer bytesFree() {
    return bytesFree;
  }

  @Override
  public ComputedOn computedOn(String keyId) {
    return onCard.contains(keyId) ? ComputedOn.CARD : ComputedOn.HOST;
  }

  @Override
  public void commit(IntConsumer done) throws IOException {
    int written = 0;
    for (Step step : steps) {
      try {
        step.action().run();
      } catch (StatusException refusal) {
        if (step.write() != null && refusal.status().equals(StatusWord.NO_SPACE)) {
          throw new NoRoomException(
              "the card's memory for " + step.write().file(), step.write().bytes(), 0);
        }
        throw refusal;
      }
      if (step.write() != null) {
        done.accept(++written);
      }
    }
  }

  @Override
  public void close() {
    secrets.forEach(secret -> Arrays.fill(secret, (byte) 0));
  }

  static void writeAndCompare(
      CardFiles files, FilePath path, int offset, byte[] bytes, Secrecy secrecy)
      throws IOException {
    files.use(
        path,
        offset,
        file -> {
          file.write(offset, bytes, secrecy);
          return path;
        });
    compare(path, bytes, files.read(path, offset, bytes.length, secrecy));
  }

  private void writeRecord(FilePath path, int number, byte[] bytes, boolean isNew)
      throws IOException {
    files.use(
        path,
        0,
        file -> {
          if (isNew) {
            file.appendRecord(bytes, Secrecy.PUBLIC);
          } else {
            file.updateRecord(number, bytes, Secrecy.PUBLIC);
          }
          return path;
        });
    compare(
        path, bytes, FileContent.record(files, path, number, Secrecy.PUBLIC).orElse(new byte[0]));
  }

  private static void compare(FilePath path, byte[] written, byte[] found)
      throws UnreadableException {
    boolean same = MessageDigest.isEqual(written, found);
    Arrays.fill(found, (byte) 0);
    if (!same) {
      throw new UnreadableException(
          "The card gave back other bytes than were written to %s. Try again, or take another card."
              .formatted(path));
    }
  }
}
