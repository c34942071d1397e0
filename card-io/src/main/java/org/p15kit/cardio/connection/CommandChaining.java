package org.p15kit.cardio.connection;

import java.io.IOException;
import java.util.Arrays;
import org.p15kit.cardio.apdu.Command;
import org.p15kit.cardio.apdu.Limits;
import org.p15kit.cardio.apdu.Response;
import org.p15kit.cardio.apdu.Transport;
import org.p15kit.cardio.apdu.TransportException;
import org.p15kit.cardio.apdu.TransportException.Reason;

/**
 * Fits a command to the limits: long data goes as a chain, and a long Le is lowered. A {@link
 * CardConnection} does this for its own limits; wrap it in another for a card that takes less.
 *
 * @param next what carries each command
 * @param limits the most that one command may carry and ask for
 */
public record CommandChaining(Transport next, Limits limits) implements Transport {
  private static final int MORE_FOLLOWS = 0x10;

  @Override
  public Response transmit(Command command) throws IOException {
    int expected = Math.min(command.expectedLength(), limits.responseData());
    Command last = command.expecting(expected, command.responseSecrecy());
    int length = command.data().length;
    if (length <= limits.commandData()) {
      return next.transmit(last);
    }
    if (command.carriesPin()) {
      // A card that ignores the chaining bit would count each part as a try.
      throw new TransportException(Reason.UNSUPPORTED, "the PIN does not fit one command");
    }
    Command chained =
        command.withCla(command.cla() | MORE_FOLLOWS).expecting(0, command.responseSecrecy());
    int from = 0;
    for (; length - from > limits.commandData(); from += limits.commandData()) {
      Response response = sendPart(chained, from, from + limits.commandData());
      if (!response.status().isSuccess()) {
        return response;
      }
      response.wipe();
    }
    return sendPart(last, from, length);
  }

  private Response sendPart(Command command, int from, int to) throws IOException {
    byte[] part = Arrays.copyOfRange(command.data(), from, to);
    try {
      return next.transmit(command.withData(part, command.dataSecrecy()));
    } finally {
      Arrays.fill(part, (byte) 0);
    }
  }
}
