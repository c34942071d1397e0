package org.p15kit.keys.otp;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.p15kit.keys.crypto.Wiper;
import org.p15kit.keys.model.Secret;

/** A code whose inputs have been checked, and that lacks only its counter and HMAC. Thread-safe. */
public final class PreparedCode implements AutoCloseable {
  static final int NO_COUNTER = -1;

  private final Hash hash;
  private final Secret template;
  private final int counterOffset;
  private final CodeFormat codeFormat;

  PreparedCode(Hash hash, byte[] message, int counterOffset, CodeFormat codeFormat) {
    this.hash = hash;
    this.template = Secret.copyOf(message);
    this.counterOffset = counterOffset;
    this.codeFormat = codeFormat;
    Arrays.fill(message, (byte) 0);
  }

  /**
   * Computes the code, with one call of the HMAC.
   *
   * @param counter the value of the event counter, which a key without one ignores
   * @throws IOException if the HMAC fails, or is not as long as its hash
   */
  public String compute(Hmac hmac, long counter) throws IOException {
    try (Wiper wiper = new Wiper()) {
      byte[] message = wiper.add(template.bytes());
      if (counterOffset != NO_COUNTER) {
        ByteBuffer.wrap(message).putLong(counterOffset, counter);
      }
      byte[] mac = hmac.compute(hash, message);
      if (mac.length != hash.length()) {
        throw new IOException(
            hash.macName() + " gave " + mac.length + " bytes instead of " + hash.length());
      }
      return codeFormat.format(mac);
    }
  }

  /** Wipes the inputs, which may hold the hash of an OCRA PIN. */
  @Override
  public void close() {
    template.wipe();
  }
}
