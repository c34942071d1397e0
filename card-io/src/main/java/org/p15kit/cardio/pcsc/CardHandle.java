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

  private final Context context;
  private final PcscLibrary library;
  private final Object handle;
  private final boolean t0;

  /** How to connect. */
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

  private CardHandle(Context context, Object handle, boolean t0) {
    this.context = context;
    this.library = context.library();
    this.handle = handle;
    this.t0 = t0;
  }

  static CardHandle connect(Context context, String reader, Mode mode) throws PcscException {
    PcscLibrary library = context.library();
    try (Memory cell = library.handleCell();
        Memory active = library.dwordCell(0)) {
      Object share = library.dword(mode.share());
      Object protocols = library.dword(mode.protocols());
      byte[] name = library.text(reader);
      library.call("SCardConnect", context.handle(), name, share, protocols, cell, active);
      return new CardHandle(context, library.getHandle(cell), library.getDword(active, 0) == T0);
    }
  }

  boolean isT0() {
    return t0;
  }

  byte[] atr() throws PcscException {
    int room = library.abi().maxAtr();
    try (Memory nameLength = library.dwordCell(MAX_NAME_CHARACTERS);
        Memory state = library.dwordCell(0);
        Memory protocol = library.dwordCell(0);
        Memory atr = new Memory(room);
        Memory atrLength = library.dwordCell(room)) {
      byte[] name = new byte[MAX_NAME_CHARACTERS * library.abi().character()];
      library.call("SCardStatus", handle, name, nameLength, state, protocol, atr, atrLength);
      return filled(atr, atrLength);
    }
  }

  /** Uses native buffers, as JNA would leave copies of an array that cannot be wiped. */
  byte[] transmit(byte[] command, int length) throws PcscException {
    try (Memory sent = new Memory(length);
        Memory received = new Memory(MAX_RESPONSE);
        Memory count = library.dwordCell(MAX_RESPONSE)) {
      try {
        sent.write(0, command, 0, length);
        Object pci = library.protocolControl(t0);
        Object size = library.dword(length);
        library.call("SCardTransmit", handle, pci, sent, size, null, received, count);
        return filled(received, count);
      } finally {
        sent.clear();
        received.clear();
      }
    }
  }

  byte[] control(int code, byte[] request) throws PcscException {
    try (Memory received = new Memory(MAX_CONTROL_RESPONSE);
        Memory count = library.dwordCell(0)) {
      byte[] sent = request.length == 0 ? null : request;
      Object size = library.dword(request.length);
      Object room = library.dword(MAX_CONTROL_RESPONSE);
      library.call("SCardControl", handle, library.dword(code), sent, size, received, room, count);
      return filled(received, count);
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

  /** Lets go of the card without the reset that the service gives to an abandoned one. */
  void leave() {
    Failures.quietly(() -> library.call("SCardDisconnect", handle, library.dword(LEAVE_CARD)));
  }

  private byte[] filled(Memory buffer, Memory count) {
    long length = Integer.toUnsignedLong(library.getDword(count, 0));
    return buffer.getByteArray(0, (int) Math.min(length, buffer.size()));
  }
}
