package org.p15kit.cardio.failure;

import java.util.Optional;
import javax.smartcardio.CardException;

/** A PC/SC function failed. As with other providers, the message names the return code. */
public final class PcscException extends CardException {
  private final int code;

  public PcscException(String function, int code) {
    super(function + ": " + name(code));
    this.code = code;
  }

  public boolean is(PcscError error) {
    return code == error.code();
  }

  Optional<PcscError> error() {
    return PcscError.of(code);
  }

  private static String name(int code) {
    return PcscError.of(code).map(PcscError::name).orElse(String.format("error 0x%08X", code));
  }
}
