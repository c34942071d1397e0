package org.p15kit.pkcs15.card;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntConsumer;
import org.apache.commons.io.function.IORunnable;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.apdu.Secrecy;
import org.p15kit.cardio.apdu.StatusException;
import org.p15kit.cardio.apdu.StatusWord;
import org.p15kit.cardio.iso.FilePath;
import org.p15kit.keys.crypto.Wiper;
import org.p15kit.pkcs15.backend.PreparedWrites;
import org.p15kit.pkcs15.model.ComputedOn;
import org.p15kit.pkcs15.model.NoRoomException;
import org.p15kit.pkcs15.model.Plan;
import org.p15kit.pkcs15.profile.NewFile;

/** The commands of one change, in an order that leaves the card consistent wherever they stop. */
public final class WritePlan implements PreparedWrites {
  /** Wipes what is added to it when the plan is closed. */
  public final Wiper secrets = new Wiper();

  private final CardFiles files;
  private final List<Step> steps = new ArrayList<>();
  private final List<Content> contents = new ArrayList<>();
  private final Set<String> onCard = new HashSet<>();
  private boolean isCardBlank;
  private int bytesNeeded;
  private @Nullable Integer bytesFree;

  private record Step(Plan.@Nullable Write write, IORunnable action) {}

  private record Content(FilePath file, Patch patch) {}

  public WritePlan(CardFiles files) {
    this.files = files;
  }

  /** Adds a step that changes the card, and that {@link #writes} lists. */
  public void add(FilePath file, String purpose, int bytes, IORunnable action) {
    steps.add(new Step(new Plan.Write(file.toString(), purpose, bytes), action));
  }

  /** Says whether the card counts as blank at this point, so that patches need no order. */
  public void setCardBlank(boolean isBlank) {
    isCardBlank = isBlank;
  }

  /** Adds a step that writes nothing, such as a login. */
  public void then(IORunnable action) {
    steps.add(new Step(null, action));
  }

  /** Adds writing bytes and reading them back. Secret ones are wiped when this is closed. */
  public void write(FilePath file, int offset, byte[] bytes, Secrecy secrecy, String purpose) {
    if (secrecy == Secrecy.SECRET) {
      secrets.add(bytes);
    }
    contents.add(new Content(file, new Patch(offset, bytes)));
    add(file, purpose, bytes.length, () -> files.write(file, offset, bytes, secrecy));
  }

  /** Adds writing public patches that cover one range, and reading that back. */
  public void write(FilePath file, List<Patch> inOrder, String purpose) {
    List<Patch> patches = isCardBlank ? List.of(Patch.merge(inOrder)) : inOrder;
    patches.forEach(patch -> contents.add(new Content(file, patch)));
    int bytes = patches.stream().mapToInt(patch -> patch.bytes().length).sum();
    add(file, purpose, bytes, () -> files.write(file, patches, Secrecy.PUBLIC));
  }

  /** Reads a value as it will be after the writes planned so far. The plan wipes the result. */
  public byte[] read(Region value) throws IOException {
    byte[] bytes = secrets.add(files.read(value, Secrecy.SECRET));
    for (Content planned : contents) {
      Patch patch = planned.patch();
      int from = Math.max(patch.offset(), value.offset());
      int to = Math.min(patch.end(), value.offset() + bytes.length);
      if (planned.file().equals(value.file()) && from < to) {
        System.arraycopy(
            patch.bytes(), from - patch.offset(), bytes, from - value.offset(), to - from);
      }
    }
    return bytes;
  }

  /** Adds writing a record and reading it back. */
  public void writeRecord(FilePath file, int number, byte[] bytes, boolean isNew, String purpose) {
    add(file, purpose, bytes.length, () -> files.writeRecord(file, number, bytes, isNew));
  }

  public void create(FilePath directory, NewFile file, String purpose) {
    add(directory.child(file.id()), purpose, file.size(), () -> files.create(directory, file));
  }

  /** Adds to {@link #bytesNeeded}, and sets {@link #bytesFree}. */
  public void reportSpace(int needed, @Nullable Integer free) {
    bytesNeeded += needed;
    bytesFree = free;
  }

  public void reportComputedOnCard(String keyId) {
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
    secrets.close();
  }
}
