package org.p15kit.cardio;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.function.ThrowingConsumer;

/** Replays a fuzzer's seeds, and then a fixed series of mutations of them. */
public final class Mutations {
  private static final int ROUNDS = 5_000;
  private static final byte[] TAG_AND_LENGTH_BYTES =
      Hex.bytes("00 01 1F 30 62 6F 7F 80 81 82 84 FF");

  private Mutations() {}

  public static void run(List<String> seeds, ThrowingConsumer<byte[]> target) {
    seeds.forEach(seed -> feed(Hex.bytes(seed), target));
    Random random = new Random(7816);
    for (int round = 0; round < ROUNDS; round++) {
      byte[] input = Hex.bytes(seeds.get(random.nextInt(seeds.size())));
      for (int edits = 1 + random.nextInt(4); edits > 0 && input.length > 0; edits--) {
        int at = random.nextInt(input.length);
        switch (random.nextInt(4)) {
          case 0 -> input = Arrays.copyOf(input, random.nextInt(input.length + 4));
          case 1 -> input[at] = TAG_AND_LENGTH_BYTES[random.nextInt(TAG_AND_LENGTH_BYTES.length)];
          default -> input[at] = (byte) random.nextInt();
        }
      }
      feed(input, target);
    }
  }

  private static void feed(byte[] input, ThrowingConsumer<byte[]> target) {
    try {
      target.accept(input.clone());
    } catch (Throwable e) {
      throw new AssertionError("Input " + Hex.hex(input), e);
    }
  }
}
