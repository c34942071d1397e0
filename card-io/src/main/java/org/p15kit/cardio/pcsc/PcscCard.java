package org.p15kit.cardio.pcsc;

import com.sun.jna.Memory;
import java.util.Locale;
import javax.smartcardio.ATR;
import javax.smartcardio.Card;
import javax.smartcardio.CardChannel;
import javax.smartcardio.CardException;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.apdu.TransportException;
import org.p15kit.cardio.apdu.TransportException.Reason;
import org.p15kit.cardio.failure.Failures;
import org.p15kit.cardio.failure.PcscError;
import org.p15kit.cardio.failure.PcscException;

/** A connection to a card. Thread-safe; a transaction belongs to the thread that began it. */
final class PcscCard extends Card {
  private static final int T0 = 1;
  private static final int T1 = 2;
  private static final int SHARE_EXCLUSIVE = 1;
  private static final int SHARE_SHARED = 2;
  private static final int LEAVE_CARD = 0;
  private static final int RESET_CARD = 1;
  private static final int MAX_RESPONSE = 65_536 + 2;
  private static final int MAX_CONTROL_RESPONSE = 4096;
  private static final int MAX_NAME_CHARACTERS = 1024;

  private final PcscContext context;
  private final PcscLibrary library;
  private final Object handle;
  private final boolean t0;
  private final ATR atr;
  private @Nullable Thread owner;
  private boolean disconnected;

  record ConnectMode(int share, int protocols) {
    static ConnectMode parse(String text) {
      String upper = text.toUpperCase(Locale.ROOT);
      String protocol = upper.replaceFirst("^EXCLUSIVE;", "");
      int protocols =
          switch (protocol) {
            case "T=0" -> T0;
            case "T=1" -> T1;
            case "*" -> T0 | T1;
            default -> throw new IllegalArgumentException("Unknown protocol " + text);
          };
      return new ConnectMode(protocol.equals(upper) ? SHARE_SHARED : SHARE_EXCLUSIVE, protocols);
    }
  }

  /** Connects. If that succeeds, the card owns the context and releases it on disconnecting. */
  PcscCard(PcscContext context, String reader, ConnectMode mode) throws PcscException {
    this.context = context;
    library = context.library();
    try (Memory pointer = library.handlePointer();
        Memory active = library.dwordPointer(0)) {
      Object share = library.dword(mode.share());
      Object protocols = library.dword(mode.protocols());
      byte[] name = library.text(reader);
      library.call("SCardConnect", context.handle(), name, share, protocols, pointer, active);
      handle = library.getHandle(pointer);
      t0 = library.getDword(active, 0) == T0;
    }
    try {
      atr = new ATR(readAtr());
    } catch (PcscException e) {
      // The service would reset the card if only its context were released.
      Failures.quietly(() -> callWithDisposition("SCardDisconnect", LEAVE_CARD));
      throw e;
    }
  }

  @Override
  public ATR getATR() {
    return atr;
  }

  @Override
  public String getProtocol() {
    return t0 ? "T=0" : "T=1";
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
    library.call("SCardBeginTransaction", handle);
    owner = Thread.currentThread();
  }

  @Override
  public synchronized void endExclusive() throws CardException {
    requireConnected();
    if (!Thread.currentThread().equals(owner)) {
      throw new IllegalStateException("This thread has no exclusive access to end");
    }
    owner = null;
    callWithDisposition("SCardEndTransaction", LEAVE_CARD);
  }

  @Override
  public synchronized byte[] transmitControlCommand(int code, byte[] request) throws CardException {
    requireAccess();
    try (Memory received = new Memory(MAX_CONTROL_RESPONSE);
        Memory count = library.dwordPointer(0)) {
      byte[] sent = request.length == 0 ? null : request;
      Object size = library.dword(request.length);
      Object capacity = library.dword(MAX_CONTROL_RESPONSE);
      library.call(
          "SCardControl", handle, library.dword(code), sent, size, received, capacity, count);
      return returnedBytes(received, count);
    }
  }

  @Override
  public synchronized void disconnect(boolean reset) throws CardException {
    if (!disconnected) {
      disconnected = true;
      try (context) {
        boolean done = reset && library.abi().unlocksBeforeReset() && resetUnderLock();
        callWithDisposition("SCardDisconnect", reset && !done ? RESET_CARD : LEAVE_CARD);
      }
    }
  }

  /** Sends the bytes and returns the answer, with no GET RESPONSE and no second attempt. */
  synchronized byte[] transmit(byte[] command) throws CardException {
    requireAccess();
    if (command.length < 4) {
      throw new IllegalArgumentException("A command has at least 4 bytes");
    }
    byte[] response = exchange(command, t0 ? t0Length(command) : command.length);
    if (response.length < 2) {
      throw failure(
          "The card was removed: its answer broke off (SCARD_W_REMOVED_CARD)", Reason.REMOVED);
    }
    return response;
  }

  /** Uses native buffers, as JNA would leave copies of an array that cannot be wiped. */
  private byte[] exchange(byte[] command, int length) throws PcscException {
    try (Memory sent = new Memory(length);
        Memory received = new Memory(MAX_RESPONSE);
        Memory count = library.dwordPointer(MAX_RESPONSE)) {
      try {
        sent.write(0, command, 0, length);
        Object pci = library.protocolControl(t0);
        Object size = library.dword(length);
        library.call("SCardTransmit", handle, pci, sent, size, null, received, count);
        return returnedBytes(received, count);
      } finally {
        sent.clear();
        received.clear();
      }
    }
  }

  private byte[] readAtr() throws PcscException {
    int capacity = library.abi().maxAtr();
    try (Memory nameLength = library.dwordPointer(MAX_NAME_CHARACTERS);
        Memory state = library.dwordPointer(0);
        Memory protocol = library.dwordPointer(0);
        Memory bytes = new Memory(capacity);
        Memory atrLength = library.dwordPointer(capacity)) {
      byte[] name = new byte[MAX_NAME_CHARACTERS * library.abi().character()];
      library.call("SCardStatus", handle, name, nameLength, state, protocol, bytes, atrLength);
      return returnedBytes(bytes, atrLength);
    }
  }

  private byte[] returnedBytes(Memory buffer, Memory count) {
    long length = Integer.toUnsignedLong(library.getDword(count, 0));
    return buffer.getByteArray(0, (int) Math.min(length, buffer.size()));
  }

  /** Tells whether the card is now reset, by this call or by another program since our last use. */
  private boolean resetUnderLock() {
    try {
      if (owner == null) {
        library.call("SCardBeginTransaction", handle);
      }
      callWithDisposition("SCardEndTransaction", RESET_CARD);
      return true;
    } catch (PcscException e) {
      return e.is(PcscError.SCARD_W_RESET_CARD);
    }
  }

  private void callWithDisposition(String function, int disposition) throws PcscException {
    library.call(function, handle, library.dword(disposition));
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
