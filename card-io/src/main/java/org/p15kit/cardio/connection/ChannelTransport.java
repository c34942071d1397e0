package org.p15kit.cardio.connection;

import java.nio.ByteBuffer;
import java.util.Arrays;
import javax.smartcardio.Card;
import javax.smartcardio.CardException;
import javax.smartcardio.CardTerminal;
import org.p15kit.cardio.apdu.Command;
import org.p15kit.cardio.apdu.Response;
import org.p15kit.cardio.apdu.StatusWord;
import org.p15kit.cardio.apdu.Transport;
import org.p15kit.cardio.apdu.TransportException;
import org.p15kit.cardio.apdu.TransportException.Reason;
import org.p15kit.cardio.failure.Failures;

/** Sends on a card's basic channel. It uses buffers, as a CommandAPDU cannot be wiped. */
final class ChannelTransport implements Transport {
  /** pcscd looks for a card every 400 ms where the reader does not tell it. */
  private static final int REMOVAL_NOTICE_MILLIS = 700;

  private final CardTerminal terminal;
  private final Card card;

  /** Some providers join a chained response themselves, so any command may bring this much. */
  private final byte[] received = new byte[65_536 + 2];

  ChannelTransport(CardTerminal terminal, Card card) {
    this.terminal = terminal;
    this.card = card;
  }

  @Override
  public Response transmit(Command command) throws TransportException {
    byte[] apdu = command.encode();
    ByteBuffer answer = ByteBuffer.wrap(received);
    try {
      card.getBasicChannel().transmit(ByteBuffer.wrap(apdu), answer);
      return parseResponse(received, answer.position());
    } catch (CardException | RuntimeException e) {
      TransportException failure = Failures.translate(e);
      boolean removed = failure.reason() == Reason.PROTOCOL && isCardRemoved();
      throw removed ? new TransportException(Reason.REMOVED, "", e) : failure;
    } finally {
      Arrays.fill(apdu, (byte) 0);
      Arrays.fill(received, 0, answer.position(), (byte) 0);
    }
  }

  /** Waits briefly, because an exchange fails before the service notices that the card is gone. */
  private boolean isCardRemoved() {
    try {
      return terminal.waitForCardAbsent(REMOVAL_NOTICE_MILLIS);
    } catch (CardException | RuntimeException e) {
      return false;
    }
  }

  static Response parseResponse(byte[] answer, int length) throws TransportException {
    if (length < 2) {
      // Some readers report a card that is removed during a command as an empty response.
      throw new TransportException(Reason.REMOVED, "its answer broke off");
    }
    int status = (answer[length - 2] & 0xFF) << 8 | (answer[length - 1] & 0xFF);
    return Response.of(Arrays.copyOf(answer, length - 2), new StatusWord(status));
  }
}
