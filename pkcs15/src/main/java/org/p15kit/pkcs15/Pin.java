package org.p15kit.pkcs15;

import java.io.IOException;
import org.p15kit.pkcs15.backend.TokenPin;
import org.p15kit.pkcs15.model.PinInfo;
import org.p15kit.pkcs15.model.PinStatus;

/**
 * One of a token's PINs. No method tries twice, sends a value that cannot be the PIN, or spends the
 * last try unless {@link #allowLastTry()} was called. Arrays are not kept; wipe them afterwards.
 * Immutable, and usable from any thread while its token is open.
 */
public final class Pin {
  private final Transactions transactions;
  private final Token.Work<TokenPin> lookup;
  private final boolean lastTry;

  Pin(Transactions transactions, Token.Work<TokenPin> lookup, boolean lastTry) {
    this.transactions = transactions;
    this.lookup = lookup;
    this.lastTry = lastTry;
  }

  /** Returns a handle that may spend the last try of this PIN, or of its PUK when unblocking. */
  public Pin allowLastTry() {
    return new Pin(transactions, lookup, true);
  }

  /** Returns how the token describes the PIN. */
  public PinInfo info() throws IOException {
    return transactions.get(() -> lookup.run().info());
  }

  /** Asks for the PIN's state, which spends no try. */
  public PinStatus status() throws IOException {
    return transactions.get(() -> lookup.run().status());
  }

  /** Verifies the PIN, which then holds until the token is closed or the card is reset. */
  public void verify(char[] value) throws IOException {
    transactions.run(() -> lookup.run().verify(value, lastTry));
  }

  /** Changes the PIN. */
  public void change(char[] old, char[] value) throws IOException {
    transactions.run(() -> lookup.run().change(old, value, lastTry));
  }

  /** Gives the PIN a new value and all its tries, by its PUK. */
  public void unblock(char[] puk, char[] value) throws IOException {
    transactions.run(() -> lookup.run().unblock(puk, value, lastTry));
  }

  /** Tells whether the reader has a keypad on which this PIN can be verified. */
  public boolean hasPinpad() throws IOException {
    return transactions.get(() -> lookup.run().hasPinpad());
  }

  /** Verifies the PIN as the user types it on the reader. */
  public void verifyOnPinpad() throws IOException {
    transactions.run(() -> lookup.run().verify(null, lastTry));
  }

  /** Changes the PIN, with both values typed on the reader. */
  public void changeOnPinpad() throws IOException {
    transactions.run(() -> lookup.run().change(null, null, lastTry));
  }

  /** Unblocks the PIN, with the PUK and the new value typed on the reader. */
  public void unblockOnPinpad() throws IOException {
    transactions.run(() -> lookup.run().unblock(null, null, lastTry));
  }
}
