package org.p15kit.keys.model;

import java.io.IOException;

/** Takes keys one at a time, on the thread that reads them. */
@FunctionalInterface
public interface KeySink {
  /**
   * Takes one key. The sink must wipe its secret when it is done with it.
   *
   * @throws IOException to stop the reading, which then throws this same exception
   */
  void accept(SymmetricKey key) throws IOException;
}
