package org.p15kit.cardio.connection;

import java.io.IOException;
import org.p15kit.cardio.apdu.Command;
import org.p15kit.cardio.apdu.Response;
import org.p15kit.cardio.apdu.StatusWord;
import org.p15kit.cardio.apdu.Transport;

/**
 * Works around OsEID under T=0, which answers 61xx to a SELECT that asks for no response data, and
 * then refuses GET RESPONSE. The 61xx is taken as success. The JDK's provider sends GET RESPONSE by
 * itself and shows only the refusal, so there the file is selected again, asking for its FCI.
 */
record SelectWithoutResponse(Transport next) implements Transport {
  private static final int SELECT = 0xA4;
  private static final int NO_RESPONSE_DATA = 0x0C;
  private static final int CONDITIONS_NOT_SATISFIED = 0x6985;

  @Override
  public Response transmit(Command command) throws IOException {
    Response response = next.transmit(command);
    if (command.ins() != SELECT || command.p2() != NO_RESPONSE_DATA) {
      return response;
    }
    if (response.status().value() == CONDITIONS_NOT_SATISFIED) {
      response =
          next.transmit(
              Command.of(command.cla(), SELECT, command.p1(), 0x00)
                  .withData(command.data(), command.dataSecrecy())
                  .expecting(256, command.responseSecrecy()));
    }
    return response.status().sw1() == 0x61
        ? Response.of(response.data(), StatusWord.SUCCESS)
        : response;
  }
}
