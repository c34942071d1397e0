package org.p15kit.pkcs15.store.layout;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p15kit.ber.Tlv;
import org.p15kit.pkcs15.card.FileContent;
import org.p15kit.pkcs15.card.Patch;

/**
 * The counter of version 1, which has one place. While that is written, the version before it is
 * blank, and a copy lies in the revision and digest, which a key's only metadata does not need.
 */
public record InPlaceCounter(@Nullable Long value, long uses, boolean isTorn)
    implements StoredCounter {
  private static final int COPY_OFFSET = KeyState.VERSION_OFFSET + 1 + KeyState.COUNTERS_LENGTH;

  // The copy has four bytes for the counter. These two values stand for none, and for a larger one.
  private static final int NONE = -1;
  private static final int TOO_LARGE = -2;

  /** Returns the counter in a state, or null if a torn write has lost it. */
  public static @Nullable InPlaceCounter decode(KeyState state, byte[] encoded) {
    if (!Tlv.isPadding(encoded[KeyState.VERSION_OFFSET])) {
      // No key is used so often: the first release was torn here, and left FF.
      return state.uses() > KeyState.MAX_USES
          ? null
          : new InPlaceCounter(state.counter(), state.uses(), false);
    }
    ByteBuffer copy = ByteBuffer.wrap(encoded).position(COPY_OFFSET);
    int counter = copy.getInt();
    Long value = counter == NONE ? null : (Long) Integer.toUnsignedLong(counter);
    return counter == TOO_LARGE
        ? null
        : new InPlaceCounter(value, Integer.toUnsignedLong(copy.getInt()), true);
  }

  @Override
  public List<Patch> advance(@Nullable Long counter, long used) {
    // After a tear the copy is the only good one, so it is put in its place before it is replaced.
    List<Patch> patches = new ArrayList<>(isTorn ? inPlace(value, uses) : List.of());
    int small = counter == null ? NONE : (int) Math.min(counter, Integer.toUnsignedLong(TOO_LARGE));
    ByteBuffer copy = ByteBuffer.allocate(2 * Integer.BYTES).putInt(small);
    patches.add(
        new Patch(COPY_OFFSET, copy.putInt((int) Math.min(used, KeyState.MAX_USES)).array()));
    patches.addAll(inPlace(counter, used));
    return patches;
  }

  private static List<Patch> inPlace(@Nullable Long counter, long uses) {
    byte[] bytes = FileContent.join(List.of(new byte[1], KeyState.counters(counter, uses)));
    return List.of(
        new Patch(KeyState.VERSION_OFFSET, bytes),
        Patch.ofByte(KeyState.VERSION_OFFSET, KeyState.FIRST));
  }
}
