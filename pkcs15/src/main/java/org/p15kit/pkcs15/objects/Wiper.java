package org.p15kit.pkcs15.objects;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Zeroes the arrays that were added to it when it is closed. */
public final class Wiper implements AutoCloseable {
  private final List<Runnable> wipes = new ArrayList<>();

  public byte[] add(byte[] secret) {
    wipes.add(() -> Arrays.fill(secret, (byte) 0));
    return secret;
  }

  public char[] add(char[] secret) {
    wipes.add(() -> Arrays.fill(secret, '\0'));
    return secret;
  }

  @Override
  public void close() {
    wipes.forEach(Runnable::run);
  }
}
