package org.p15kit.cardio.pcsc;

import com.sun.jna.Function;
import com.sun.jna.Memory;
import com.sun.jna.Native;
import com.sun.jna.NativeLibrary;
import com.sun.jna.Pointer;
import javax.smartcardio.CardException;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.apdu.TransportException;
import org.p15kit.cardio.apdu.TransportException.Reason;
import org.p15kit.cardio.failure.PcscException;

/** Calls the functions of a PC/SC library, with arguments of the widths that its ABI has. */
final class PcscLibrary {
  /** Kept for the life of the process, as JNA unloads a library that nothing refers to. */
  private static @Nullable PcscLibrary system;

  private final NativeLibrary library;
  private final Abi abi;

  private PcscLibrary(NativeLibrary library, Abi abi) {
    this.library = library;
    this.abi = abi;
  }

  /** Loads the system's library at the first call. A failure is not remembered. */
  static synchronized PcscLibrary system() throws CardException {
    if (system == null) {
      Abi abi = Abi.current();
      system = load(System.getProperty("p15kit.pcsc.library", abi.library()), abi);
    }
    return system;
  }

  static PcscLibrary load(String name, Abi abi) throws CardException {
    String failureDetail =
        "JNA cannot load its native part; set jna.tmpdir or choose the JDK's provider";
    try {
      Native.getNativeSize(int.class);
      failureDetail = name;
      NativeLibrary library = NativeLibrary.getInstance(name);
      library.getFunction("SCardEstablishContext");
      return new PcscLibrary(library, abi);
    } catch (LinkageError e) {
      throw new CardException(new TransportException(Reason.NO_LIBRARY, failureDetail, e));
    }
  }

  Abi abi() {
    return abi;
  }

  /** Return codes fit 32 bits, also where LONG has 64. */
  void call(String function, @Nullable Object... arguments) throws PcscException {
    int convention = abi.stdcall() ? Function.ALT_CONVENTION : Function.C_CONVENTION;
    int code = library.getFunction(abi.symbol(function), convention).invokeInt(arguments);
    if (code != 0) {
      throw new PcscException(function, code);
    }
  }

  /** The library's own SCARD_IO_REQUEST for a protocol, which saves us from knowing its layout. */
  Pointer protocolControl(boolean t0) {
    return library.getGlobalVariableAddress(t0 ? "g_rgSCardT0Pci" : "g_rgSCardT1Pci");
  }

  Object dword(long value) {
    return number(abi.dword(), value & 0xFFFFFFFFL);
  }

  /** Returns native memory for a DWORD that a function reads and overwrites. */
  Memory dwordPointer(int value) {
    Memory pointer = new Memory(abi.dword());
    putDword(pointer, 0, value);
    return pointer;
  }

  void putDword(Pointer memory, long offset, int value) {
    if (abi.dword() == Long.BYTES) {
      memory.setLong(offset, Integer.toUnsignedLong(value));
    } else {
      memory.setInt(offset, value);
    }
  }

  int getDword(Pointer memory, long offset) {
    return abi.dword() == Long.BYTES ? (int) memory.getLong(offset) : memory.getInt(offset);
  }

  Memory handlePointer() {
    return new Memory(abi.handle());
  }

  /** Returns the handle that a function wrote, in the width that an argument needs. */
  Object getHandle(Pointer pointer) {
    return number(
        abi.handle(), abi.handle() == Long.BYTES ? pointer.getLong(0) : pointer.getInt(0));
  }

  byte[] text(String text) {
    return (text + '\0').getBytes(abi.charset());
  }

  private static Object number(int size, long value) {
    if (size == Long.BYTES) {
      return value;
    }
    return (int) value;
  }
}
