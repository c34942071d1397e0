package org.p15kit.keys.crypto;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Zeroes the arrays that were added to it when it is closed. Thread-safe. */
public final class Wiper implements AutoCloseable {
  private final List<Runnable> wipes = new ArrayList<>();

  public synchronized byte[] add(byte[] secret) {
    wipes.add(() -> Arrays.fill(secret, (byte) 0));
    return secret;
  }

  public synchronized char[] add(char[] secret) {
    wipes.add(() -> Arrays.fill(secret, '\0'));
    return secret;
  }

  @Override
  public synchronized void close() {
    wipes.forEach(Runnable::run);
  }
}
