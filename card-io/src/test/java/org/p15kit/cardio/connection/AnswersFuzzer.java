package org.p15kit.cardio.connection;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.OptionalInt;
import org.p15kit.cardio.apdu.Limits;
import org.p15kit.cardio.apdu.Secrecy;
import org.p15kit.cardio.apdu.StatusException;
import org.p15kit.cardio.apdu.Transport;
import org.p15kit.cardio.apdu.TransportException;
import org.p15kit.cardio.iso.IsoCard;

/** A card or a pinpad that gives the input's answers, each after its length, in a loop. */
public final class AnswersFuzzer {
  public static final List<String> SEEDS =
      List.of(
          "02 6C02 04 AABB6102 04 CCDD9000 02 6282 03 EE6282",
          "03 AA6101",
          "12 060442330006 070442330007 120442330012 0A 01021002 060104 070108 02 63C2");

  private static final int FILE_SIZE = 600;
  private static final PinFormat PIN =
      new PinFormat(PinFormat.Encoding.ASCII, 4, 8, 8, OptionalInt.of(0xFF));

  private final ByteBuffer answers;

  private AnswersFuzzer(byte[] input) {
    answers = ByteBuffer.wrap(input);
  }

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    if (input.length == 0) {
      return;
    }
    try {
      new AnswersFuzzer(input).read();
    } catch (TransportException | StatusException e) {
      requireOneLine(e);
    }
    try {
      new AnswersFuzzer(input).changePin();
    } catch (TransportException e) {
      requireOneLine(e);
    }
  }

  private void read() throws IOException {
    Transport wire =
        command -> {
          byte[] answer = next();
          return ChannelTransport.parseResponse(answer, answer.length);
        };
    IsoCard card = IsoCard.over(CardConnection.decorate(wire, Limits.SHORT, null), Limits.SHORT);
    if (card.currentFile().read(0, FILE_SIZE, Secrecy.PUBLIC).length > FILE_SIZE) {
      throw new AssertionError("More than was asked for");
    }
  }

  private void changePin() throws IOException {
    for (Pinpad pinpad : Pinpad.find((code, request) -> next(), null).stream().toList()) {
      pinpad.change(1, PIN);
    }
  }

  private byte[] next() {
    if (!answers.hasRemaining()) {
      answers.rewind();
    }
    int length = answers.get() & 0xFF;
    byte[] answer = new byte[Math.min(length, answers.remaining())];
    answers.get(answer);
    return answer;
  }

  private static void requireOneLine(IOException e) {
    if (e.getMessage().lines().count() != 1) {
      throw new AssertionError(e);
    }
  }
}
