package org.p15kit.cardio.failure;

import java.util.Arrays;
import java.util.Optional;
import org.p15kit.cardio.apdu.TransportException.Reason;

/** The PC/SC return codes that a user can meet, and what each means to them. */
public enum PcscError {
  SCARD_F_INTERNAL_ERROR(0x80100001, Reason.PROTOCOL),
  SCARD_E_CANCELLED(0x80100002, Reason.CANCELLED),
  SCARD_E_INVALID_HANDLE(0x80100003, Reason.NO_SERVICE),
  SCARD_E_INVALID_PARAMETER(0x80100004, Reason.PROTOCOL),
  SCARD_E_INSUFFICIENT_BUFFER(0x80100008, Reason.PROTOCOL),
  SCARD_E_UNKNOWN_READER(0x80100009, Reason.NO_READER),
  SCARD_E_TIMEOUT(0x8010000A, Reason.TIMEOUT),
  SCARD_E_SHARING_VIOLATION(0x8010000B, Reason.IN_USE),
  SCARD_E_NO_SMARTCARD(0x8010000C, Reason.REMOVED),
  /** pcscd forgets the protocol at a reset, and tells a program that connected meanwhile. */
  SCARD_E_PROTO_MISMATCH(0x8010000F, Reason.RESET),
  SCARD_E_INVALID_VALUE(0x80100011, Reason.PROTOCOL),
  SCARD_E_SYSTEM_CANCELLED(0x80100012, Reason.CANCELLED),
  SCARD_F_COMM_ERROR(0x80100013, Reason.NO_SERVICE),
  SCARD_E_NOT_TRANSACTED(0x80100016, Reason.PROTOCOL),
  SCARD_E_READER_UNAVAILABLE(0x80100017, Reason.NO_READER),
  SCARD_E_NO_SERVICE(0x8010001D, Reason.NO_SERVICE),
  SCARD_E_SERVICE_STOPPED(0x8010001E, Reason.NO_SERVICE),
  /** The value in pcsc-lite; Windows uses it for an unexpected error. */
  SCARD_E_UNSUPPORTED_FEATURE(0x8010001F, Reason.UNSUPPORTED),
  SCARD_E_NO_READERS_AVAILABLE(0x8010002E, Reason.NO_READER),
  SCARD_W_UNSUPPORTED_CARD(0x80100065, Reason.UNRESPONSIVE),
  SCARD_W_UNRESPONSIVE_CARD(0x80100066, Reason.UNRESPONSIVE),
  SCARD_W_UNPOWERED_CARD(0x80100067, Reason.RESET),
  SCARD_W_RESET_CARD(0x80100068, Reason.RESET),
  SCARD_W_REMOVED_CARD(0x80100069, Reason.REMOVED),
  SCARD_W_SECURITY_VIOLATION(0x8010006A, Reason.NOT_PERMITTED);

  private final int code;
  private final Reason reason;

  PcscError(int code, Reason reason) {
    this.code = code;
    this.reason = reason;
  }

  static Optional<PcscError> of(int code) {
    return Arrays.stream(values()).filter(error -> error.code == code).findFirst();
  }

  public int code() {
    return code;
  }

  /** Returns what the error means to a user. */
  Reason reason() {
    return reason;
  }
}
