package org.p15kit.cardio.pcsc;

import com.sun.jna.Memory;
import java.util.Locale;
import org.p15kit.cardio.failure.Failures;
import org.p15kit.cardio.failure.PcscError;
import org.p15kit.cardio.failure.PcscException;

/** The PC/SC functions of one connection, which owns its context. */
final class CardHandle {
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

  /** The share mode and the protocols of SCardConnect. */
  record Mode(int share, int protocols) {
    static Mode parse(String text) {
      String upper = text.toUpperCase(Locale.ROOT);
      String protocol = upper.replaceFirst("^EXCLUSIVE;", "");
      int protocols =
          switch (protocol) {
            case "T=0" -> T0;
            case "T=1" -> T1;
            case "*" -> T0 | T1;
            default -> throw new IllegalArgumentException("Unknown protocol " + text);
          };
      return new Mode(protocol.equals(upper) ? SHARE_SHARED : SHARE_EXCLUSIVE, protocols);
    }
  }

  private CardHandle(PcscContext context, Object handle, boolean t0) {
    this.context = context;
    this.library = context.library();
    this.handle = handle;
    this.t0 = t0;
  }

  static CardHandle connect(PcscContext context, String reader, Mode mode) throws PcscException {
    PcscLibrary library = context.library();
    try (Memory pointer = library.handlePointer();
        Memory active = library.dwordPointer(0)) {
      Object share = library.dword(mode.share());
      Object protocols = library.dword(mode.protocols());
      byte[] name = library.text(reader);
      library.call("SCardConnect", context.handle(), name, share, protocols, pointer, active);
      return new CardHandle(context, library.getHandle(pointer), library.getDword(active, 0) == T0);
    }
  }

  boolean isT0() {
    return t0;
  }

  byte[] atr() throws PcscException {
    int capacity = library.abi().maxAtr();
    try (Memory nameLength = library.dwordPointer(MAX_NAME_CHARACTERS);
        Memory state = library.dwordPointer(0);
        Memory protocol = library.dwordPointer(0);
        Memory atr = new Memory(capacity);
        Memory atrLength = library.dwordPointer(capacity)) {
      byte[] name = new byte[MAX_NAME_CHARACTERS * library.abi().character()];
      library.call("SCardStatus", handle, name, nameLength, state, protocol, atr, atrLength);
      return returnedBytes(atr, atrLength);
    }
  }

  /** Uses native buffers, as JNA would leave copies of an array that cannot be wiped. */
  byte[] transmit(byte[] command, int length) throws PcscException {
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

  byte[] control(int code, byte[] request) throws PcscException {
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

  void beginTransaction() throws PcscException {
    library.call("SCardBeginTransaction", handle);
  }

  void endTransaction() throws PcscException {
    library.call("SCardEndTransaction", handle, library.dword(LEAVE_CARD));
  }

  void disconnect(boolean reset, boolean inTransaction) throws PcscException {
    try (context) {
      boolean done = reset && library.abi().unlocksBeforeReset() && resetUnderLock(inTransaction);
      int disposition = reset && !done ? RESET_CARD : LEAVE_CARD;
      library.call("SCardDisconnect", handle, library.dword(disposition));
    }
  }

  /** Tells whether the card is now reset, by this call or by another program since our last use. */
  private boolean resetUnderLock(boolean inTransaction) {
    try {
      if (!inTransaction) {
        beginTransaction();
      }
      library.call("SCardEndTransaction", handle, library.dword(RESET_CARD));
      return true;
    } catch (PcscException e) {
      return e.is(PcscError.SCARD_W_RESET_CARD);
    }
  }

  /** The service would reset the card if only its context were released. */
  void disconnectWithoutReset() {
    Failures.quietly(() -> library.call("SCardDisconnect", handle, library.dword(LEAVE_CARD)));
  }

  private byte[] returnedBytes(Memory buffer, Memory count) {
    long length = Integer.toUnsignedLong(library.getDword(count, 0));
    return buffer.getByteArray(0, (int) Math.min(length, buffer.size()));
  }
}
