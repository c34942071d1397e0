package org.p15kit.keys.format;

import java.security.Provider;
import org.bouncycastle.jce.provider.BouncyCastleProvider;

/** Bouncy Castle's provider. It is slow to load, so use it only for what the JDK lacks. */
public final class BouncyCastle {
  /** Never registered, so that the application's own choice of providers stands. */
  public static final Provider BOUNCY_CASTLE = new BouncyCastleProvider();

  private BouncyCastle() {}
}
