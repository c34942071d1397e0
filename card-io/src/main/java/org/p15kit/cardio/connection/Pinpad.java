package org.p15kit.cardio.connection;

import java.io.IOException;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.apdu.Command;
import org.p15kit.cardio.apdu.StatusWord;
import org.p15kit.cardio.apdu.TransportException;
import org.p15kit.cardio.apdu.TransportException.Reason;
import org.p15kit.cardio.connection.PinpadFeatures.Control;

/**
 * A reader's own keypad (PC/SC part 10), from which a PIN goes to the card without passing through
 * this computer. It belongs to its connection, and is not thread-safe.
 *
 * <p>Each entry blocks while the user types, and returns the card's status, good or bad. If the
 * entry ends before the card is asked, no try is spent and a {@link TransportException} says why:
 * {@code CANCELLED}, {@code TIMEOUT}, {@code PIN_ENTRY}, or {@code UNSUPPORTED} for a format that
 * the matching {@code can} method rules out.
 */
public final class Pinpad {
  private final Control reader;
  private final PinpadFeatures features;
  private final Consumer<String> trace;

  private Pinpad(Control reader, PinpadFeatures features, Consumer<String> trace) {
    this.reader = reader;
    this.features = features;
    this.trace = trace;
  }

  static Optional<Pinpad> find(Control reader, @Nullable Consumer<String> trace)
      throws TransportException {
    PinpadFeatures features = PinpadFeatures.read(reader);
    return features.verify().isPresent() || features.modify().isPresent()
        ? Optional.of(new Pinpad(reader, features, trace == null ? line -> {} : trace))
        : Optional.empty();
  }

  /** Tells whether this pinpad can verify a PIN of that format. */
  public boolean canVerify(PinFormat pin) {
    return features.verify().isPresent() && field(pin).isPresent();
  }

  /** Tells whether this pinpad can change a PIN of that format. */
  public boolean canChange(PinFormat pin) {
    return canUnblock(pin, pin);
  }

  /** Tells whether this pinpad can take a PUK and then a new PIN of those formats. */
  public boolean canUnblock(PinFormat puk, PinFormat newPin) {
    return features.modify().isPresent() && sharedField(puk, newPin).isPresent();
  }

  /** Asks for the PIN, and sends VERIFY. */
  public StatusWord verify(int reference, PinFormat pin) throws IOException {
    Command command = Command.of(0x00, 0x20, 0x00, reference);
    byte[] request = PinRequests.verify(command, orUnsupported(field(pin)), features.display());
    return enter(command, orUnsupported(features.verify()), request);
  }

  /** Asks for the PIN and twice for a new one, and sends CHANGE REFERENCE DATA. */
  public StatusWord change(int reference, PinFormat pin) throws IOException {
    return modify(Command.of(0x00, 0x24, 0x00, reference), pin, pin);
  }

  /** Asks for the PUK and twice for a new PIN, and sends RESET RETRY COUNTER for that PIN. */
  public StatusWord unblock(int reference, PinFormat puk, PinFormat newPin) throws IOException {
    return modify(Command.of(0x00, 0x2C, 0x00, reference), puk, newPin);
  }

  private StatusWord modify(Command command, PinFormat first, PinFormat second) throws IOException {
    byte[] request =
        PinRequests.modify(
            command,
            orUnsupported(sharedField(first, second)),
            orUnsupported(field(second)),
            features.display());
    return enter(command, orUnsupported(features.modify()), request);
  }

  private StatusWord enter(Command command, int code, byte[] request) throws TransportException {
    trace.accept("> " + command + " [pinpad]");
    try {
      byte[] answer = reader.send(code, request);
      StatusWord status = ChannelTransport.parseResponse(answer, answer.length).status();
      requireCardAnswered(status);
      trace.accept(String.format("< %04X", status.value()));
      return status;
    } catch (TransportException e) {
      trace.accept("! " + e.getMessage());
      throw e;
    }
  }

  private static void requireCardAnswered(StatusWord status) throws TransportException {
    switch (status.value()) {
      case 0x6400 -> throw new TransportException(Reason.TIMEOUT, "no PIN was typed");
      case 0x6401 -> throw new TransportException(Reason.CANCELLED, "at the pinpad");
      case 0x6402 -> throw new TransportException(Reason.PIN_ENTRY, "the two new PINs differ");
      case 0x6403 -> throw new TransportException(Reason.PIN_ENTRY, "too short or too long");
      case 0x6B80 -> throw unsupported();
      default -> {}
    }
  }

  private Optional<PinField> field(PinFormat format) {
    return PinField.of(format, features.minDigits(), features.maxDigits());
  }

  private Optional<PinField> sharedField(PinFormat first, PinFormat second) {
    return field(first).flatMap(one -> field(second).flatMap(one::sharedWith));
  }

  private static <T> T orUnsupported(Optional<T> feature) throws TransportException {
    return feature.orElseThrow(Pinpad::unsupported);
  }

  private static TransportException unsupported() {
    return new TransportException(Reason.UNSUPPORTED, "the pinpad cannot take this PIN");
  }
}
