package org.p15kit.cardio.pcsc;

import javax.smartcardio.ATR;
import javax.smartcardio.Card;
import javax.smartcardio.CardChannel;
import javax.smartcardio.CardException;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.apdu.TransportException;
import org.p15kit.cardio.apdu.TransportException.Reason;
import org.p15kit.cardio.failure.PcscException;

/** A connection to a card. Thread-safe; a transaction belongs to the thread that began it. */
final class PcscCard extends Card {
  private final CardHandle handle;
  private final ATR atr;
  private @Nullable Thread owner;
  private boolean disconnected;

  PcscCard(CardHandle handle) throws PcscException {
    this.handle = handle;
    try {
      this.atr = new ATR(handle.atr());
    } catch (PcscException e) {
      handle.disconnectWithoutReset();
      throw e;
    }
  }

  @Override
  public ATR getATR() {
    return atr;
  }

  @Override
  public String getProtocol() {
    return handle.isT0() ? "T=0" : "T=1";
  }

  @Override
  public synchronized CardChannel getBasicChannel() {
    requireConnected();
    return new BasicChannel(this);
  }

  @Override
  public CardChannel openLogicalChannel() throws CardException {
    throw failure("Logical channels are not supported", Reason.UNSUPPORTED);
  }

  @Override
  public synchronized void beginExclusive() throws CardException {
    requireConnected();
    if (owner != null) {
      throw failure("Exclusive access is already held by thread " + owner.getName(), Reason.IN_USE);
    }
    handle.beginTransaction();
    owner = Thread.currentThread();
  }

  @Override
  public synchronized void endExclusive() throws CardException {
    requireConnected();
    if (!Thread.currentThread().equals(owner)) {
      throw new IllegalStateException("This thread has no exclusive access to end");
    }
    owner = null;
    handle.endTransaction();
  }

  @Override
  public synchronized byte[] transmitControlCommand(int code, byte[] request) throws CardException {
    requireAccess();
    return handle.control(code, request);
  }

  @Override
  public synchronized void disconnect(boolean reset) throws CardException {
    if (!disconnected) {
      disconnected = true;
      handle.disconnect(reset, owner != null);
    }
  }

  /** Sends the bytes and returns the answer, with no GET RESPONSE and no second attempt. */
  synchronized byte[] transmit(byte[] command) throws CardException {
    requireAccess();
    if (command.length < 4) {
      throw new IllegalArgumentException("A command has at least 4 bytes");
    }
    byte[] response = handle.transmit(command, handle.isT0() ? t0Length(command) : command.length);
    if (response.length < 2) {
      throw failure(
          "The card was removed: its answer broke off (SCARD_W_REMOVED_CARD)", Reason.REMOVED);
    }
    return response;
  }

  /** T=0 has one length byte, so a command with data goes without its Le. */
  private static int t0Length(byte[] command) throws CardException {
    if (command.length <= 5) {
      return command.length;
    }
    if (command[4] == 0) {
      throw failure("Extended length is not supported with T=0", Reason.UNSUPPORTED);
    }
    return Math.min(command.length, 5 + (command[4] & 0xFF));
  }

  private void requireAccess() throws CardException {
    requireConnected();
    if (owner != null && !owner.equals(Thread.currentThread())) {
      throw failure("Exclusive access is held by thread " + owner.getName(), Reason.IN_USE);
    }
  }

  private void requireConnected() {
    if (disconnected) {
      throw new IllegalStateException(
          "The card has been disconnected", new TransportException(Reason.REMOVED, ""));
    }
  }

  /** The message is for users of {@code javax.smartcardio}; our own callers read the cause. */
  private static CardException failure(String message, Reason reason) {
    return new CardException(message, new TransportException(reason, ""));
  }
}
