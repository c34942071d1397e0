package org.p15kit.cardio.connection;

import java.io.IOException;
import java.util.HexFormat;
import java.util.function.Consumer;
import org.p15kit.cardio.apdu.Command;
import org.p15kit.cardio.apdu.Response;
import org.p15kit.cardio.apdu.Secrecy;
import org.p15kit.cardio.apdu.Transport;

/** Reports each exchange as two lines of hex, with secrets masked. */
record TracingTransport(Transport next, Consumer<String> lines) implements Transport {
  private static final HexFormat HEX = HexFormat.of().withUpperCase();

  @Override
  public Response transmit(Command command) throws IOException {
    lines.accept("> " + command);
    Response response;
    try {
      response = next.transmit(command);
    } catch (IOException e) {
      lines.accept("! " + e.getMessage());
      throw e;
    }
    String status = HEX.toHexDigits((short) response.status().value());
    lines.accept("< " + shown(command, response.data()) + status);
    return response;
  }

  private static String shown(Command command, byte[] data) {
    if (data.length == 0) {
      return "";
    }
    boolean masked = command.responseSecrecy() == Secrecy.SECRET || command.carriesPin();
    return masked ? "[secret] " : HEX.formatHex(data) + " ";
  }
}
