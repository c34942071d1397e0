package org.p15kit.keys.model;

/** Receives a long job's progress, on the job's thread, about once in a thousand keys. */
@FunctionalInterface
public interface Progress {
  /** Ignores progress. */
  Progress NONE = (keys, fraction) -> {};

  /**
   * Reports progress.
   *
   * @param keys the keys handled so far in the current pass over the file
   * @param fraction the part of the whole job that is done, from 0 to 1
   */
  void update(long keys, double fraction);
}
