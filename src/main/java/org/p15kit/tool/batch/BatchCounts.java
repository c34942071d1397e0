package org.p15kit.tool.batch;

/**
 * How many of the package's devices are in each state, over all stations and runs.
 *
 * @param issued those that are on a card
 * @param unfinished those that are reserved for a card that is not done
 * @param skipped those whose keys were refused or erased, or belong to another card
 * @param left those that are free
 */
public record BatchCounts(int issued, int unfinished, int skipped, int left) {
  public int total() {
    return issued + unfinished + skipped + left;
  }

  /** Tells whether no card could get keys any more. */
  public boolean isComplete() {
    return left == 0 && unfinished == 0;
  }
}
