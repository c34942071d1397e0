package org.p15kit.cardio.connection;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.p15kit.cardio.apdu.Command;
import org.p15kit.cardio.apdu.Response;
import org.p15kit.cardio.apdu.Secrecy;
import org.p15kit.cardio.apdu.Transport;
import org.p15kit.cardio.apdu.TransportException;
import org.p15kit.cardio.apdu.TransportException.Reason;

/** Answers 61xx with GET RESPONSE and joins the parts. */
record ResponseChaining(Transport next) implements Transport {
  private static final int MAX_BYTES = 65_536;
  private static final int MAX_PARTS = 512;

  @Override
  public Response transmit(Command command) throws IOException {
    Response last = next.transmit(command);
    if (last.status().sw1() != 0x61) {
      return last;
    }
    List<Response> parts = new ArrayList<>(List.of(last));
    try {
      int total = last.data().length;
      while (last.status().sw1() == 0x61) {
        last = next.transmit(getResponse(command, last.status().sw2()));
        parts.add(last);
        total += last.data().length;
        boolean noProgress = last.data().length == 0 && last.status().sw1() == 0x61;
        if (noProgress || total > MAX_BYTES || parts.size() > MAX_PARTS) {
          throw new TransportException(Reason.PROTOCOL, "its response never ends");
        }
      }
      ByteBuffer joined = ByteBuffer.allocate(total);
      parts.forEach(part -> joined.put(part.data()));
      return Response.of(joined.array(), last.status());
    } finally {
      parts.forEach(Response::wipe);
    }
  }

  /** GET RESPONSE is interindustry and unprotected, whatever the command's class was. */
  private static Command getResponse(Command command, int waiting) {
    Secrecy secrecy = command.carriesPin() ? Secrecy.SECRET : command.responseSecrecy();
    return Command.of(0x00, 0xC0, 0, 0).expecting(waiting == 0 ? 256 : waiting, secrecy);
  }
}
