package org.p15kit.cardio;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.p15kit.cardio.apdu.Command;
import org.p15kit.cardio.apdu.Response;
import org.p15kit.cardio.apdu.StatusWord;
import org.p15kit.cardio.apdu.Transport;

/** Gives fixed answers in turn, for exact encodings and for behaviour that the simulator lacks. */
public final class ScriptedTransport implements Transport {
  private final List<String> answers;
  private final List<String> sent = new ArrayList<>();

  /** The last answer is repeated for ever. */
  public ScriptedTransport(String... answers) {
    this.answers = List.of(answers);
  }

  public static Response response(byte[] apdu) {
    int end = apdu.length - 2;
    int status = (apdu[end] & 0xFF) << 8 | apdu[end + 1] & 0xFF;
    return Response.of(Arrays.copyOf(apdu, end), new StatusWord(status));
  }

  @Override
  public Response transmit(Command command) {
    String answer = answers.get(Math.min(sent.size(), answers.size() - 1));
    sent.add(Hex.hex(command.encode()));
    return response(Hex.bytes(answer));
  }

  public List<String> sent() {
    return sent;
  }

  public void assertSent(String... commands) {
    assertThat(sent).isEqualTo(Arrays.stream(commands).map(c -> c.replace(" ", "")).toList());
  }
}
