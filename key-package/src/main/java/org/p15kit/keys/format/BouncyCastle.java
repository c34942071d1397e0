package org.p15kit.keys.format;

import java.security.Provider;
import org.bouncycastle.jce.provider.BouncyCastleProvider;

/** Holds Bouncy Castle's provider, which is slow to load, until the JDK lacks something. */
public final class BouncyCastle {
  /** Never registered, so that the application's own choice of providers stands. */
  public static final Provider BOUNCY_CASTLE = new BouncyCastleProvider();

  private BouncyCastle() {}
}
