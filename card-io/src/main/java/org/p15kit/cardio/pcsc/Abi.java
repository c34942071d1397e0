package org.p15kit.cardio.pcsc;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Set;

/**
 * Everything in which the platforms' PC/SC libraries differ. Sizes and offsets are in bytes.
 *
 * @param pointer the size of a pointer
 */
public record Abi(Platform platform, int pointer) {
  private static final Set<String> TAKE_TEXT =
      Set.of("SCardListReaders", "SCardConnect", "SCardGetStatusChange", "SCardStatus");

  /** The three implementations of PC/SC. */
  enum Platform {
    PCSC_LITE,
    MACOS,
    WINDOWS
  }

  /** Returns the ABI of this process, without loading any native code. */
  public static Abi current() {
    return of(System.getProperty("os.name"), Integer.getInteger("sun.arch.data.model", 64));
  }

  static Abi of(String osName, int bits) {
    Platform platform = Platform.PCSC_LITE;
    if (osName.startsWith("Windows")) {
      platform = Platform.WINDOWS;
    } else if (osName.startsWith("Mac") || osName.startsWith("Darwin")) {
      platform = Platform.MACOS;
    }
    return new Abi(platform, bits / Byte.SIZE);
  }

  /** Returns SCARD_CTL_CODE of a reader function. */
  public int controlCode(int function) {
    return platform == Platform.WINDOWS ? 0x310000 | function << 2 : 0x42000000 + function;
  }

  String library() {
    return switch (platform) {
      case PCSC_LITE -> "libpcsclite.so.1";
      case MACOS -> "/System/Library/Frameworks/PCSC.framework/PCSC";
      case WINDOWS -> "winscard.dll";
    };
  }

  /** On macOS, plain SCardControl is an older function with other arguments. */
  String symbol(String function) {
    if (platform == Platform.WINDOWS && TAKE_TEXT.contains(function)) {
      return function + "W";
    }
    return platform == Platform.MACOS && function.equals("SCardControl")
        ? "SCardControl132"
        : function;
  }

  /**
   * pcscd's SCardDisconnect gives up the lock and then resets, which can break the next program's
   * transaction. Its SCardEndTransaction does the two in the right order.
   */
  boolean unlocksBeforeReset() {
    return platform == Platform.PCSC_LITE;
  }

  boolean stdcall() {
    return platform == Platform.WINDOWS && pointer == 4;
  }

  Charset charset() {
    return platform == Platform.WINDOWS ? StandardCharsets.UTF_16LE : StandardCharsets.UTF_8;
  }

  int character() {
    return platform == Platform.WINDOWS ? 2 : 1;
  }

  /** pcsc-lite's DWORD is an unsigned long. */
  int dword() {
    return platform == Platform.PCSC_LITE ? pointer : 4;
  }

  /** The size of SCARDCONTEXT and SCARDHANDLE. */
  int handle() {
    return platform == Platform.MACOS ? 4 : pointer;
  }

  int maxAtr() {
    return platform == Platform.WINDOWS ? 36 : 33;
  }

  /** SCARD_READERSTATE is two pointers, three DWORDs and the ATR. */
  int currentStateOffset() {
    return 2 * pointer;
  }

  int eventStateOffset() {
    return currentStateOffset() + dword();
  }

  int readerStateSize() {
    int packed = currentStateOffset() + 3 * dword() + maxAtr();
    return platform == Platform.MACOS ? packed : (packed + pointer - 1) / pointer * pointer;
  }
}
