package org.p15kit.sim;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;

/**
 * A power cut inside a write, for {@link Faults#tear}.
 *
 * <p>An UPDATE or APPEND stores its first bytes and leaves the rest as {@link Rest} says. Any other
 * write counts as one byte, which happens or does not. A transparent file or PIN that is created so
 * has only such a rest for its content.
 *
 * @param write which {@linkplain Counts#writes() write}, the next being 1
 * @param kept how many of its bytes are stored; more than it has means all
 * @param rest what the other bytes become
 */
public record Tear(int write, int kept, Rest rest) {
  /** What a torn write leaves in the bytes that it did not reach. */
  public enum Rest {
    /** What was there. A record of variable length ends where neither old nor new bytes are. */
    OLD,
    /** Bytes of 00. */
    ZEROS,
    /** Bytes of FF. */
    ONES
  }

  /** Something that writes to a card. */
  @FunctionalInterface
  public interface Job {
    /** Does it, as a rule through {@link SimulatedCard#terminal()}. */
    void run(SimulatedCard card) throws Exception;
  }

  /**
   * Checks the numbers.
   *
   * @throws IllegalArgumentException if the write is below 1 or the count of bytes below 0
   */
  public Tear {
    requireNonNull(rest);
    if (write < 1 || kept < 0) {
      throw new IllegalArgumentException("Cannot keep " + kept + " bytes of write " + write);
    }
  }

  /** Runs a job on a copy of a card, and returns every tear of every write that it made. */
  public static List<Tear> allOf(SimulatedCard card, Job job) throws Exception {
    SimulatedCard copy = card.copy();
    List<Tear> tears = new ArrayList<>();
    Counts[] before = {copy.counts()};
    copy.addListener(
        (command, response) -> {
          Counts now = copy.counts();
          if (now.writes() > before[0].writes()) {
            addAll(tears, (int) now.writes(), now.bytesWritten() - before[0].bytesWritten());
          }
          before[0] = now;
        });
    job.run(copy);
    return List.copyOf(tears);
  }

  private static void addAll(List<Tear> tears, int write, long length) {
    for (int kept = 0; kept <= Math.max(1, length); kept++) {
      for (Rest rest : Rest.values()) {
        boolean matters = length == 0 ? kept > 0 : kept < length;
        if (matters || rest == Rest.OLD) {
          tears.add(new Tear(write, kept, rest));
        }
      }
    }
  }
}
