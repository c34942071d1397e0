package org.p15kit.hardware;

import static org.p15kit.hardware.Recording.HEX;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import javax.smartcardio.ATR;
import javax.smartcardio.Card;
import javax.smartcardio.CardChannel;
import javax.smartcardio.CardException;
import javax.smartcardio.CardTerminal;
import javax.smartcardio.CommandAPDU;
import javax.smartcardio.ResponseAPDU;

/** A terminal whose card answers as recorded, as long as it is sent exactly what was recorded. */
final class ReplayedCardFixture extends CardTerminal implements CardFixture {
  private static final int HEADER = 5;

  private final Recording recording;
  private final List<byte[]> commands = new ArrayList<>();

  ReplayedCardFixture(Recording recording) {
    this.recording = recording;
  }

  @Override
  public CardTerminal terminal() {
    return this;
  }

  @Override
  public List<byte[]> commands() {
    return List.copyOf(commands);
  }

  @Override
  public void program(String command, String... printed) {
    // It ran, and was checked, when the recording was made.
  }

  @Override
  public String getName() {
    return "Recording";
  }

  @Override
  public Card connect(String protocol) {
    return new RecordedCard();
  }

  @Override
  public boolean isCardPresent() {
    return true;
  }

  @Override
  public boolean waitForCardPresent(long timeout) {
    return true;
  }

  @Override
  public boolean waitForCardAbsent(long timeout) {
    return false;
  }

  private byte[] answer(byte[] apdu) {
    // Under T=0 a command with data reaches the card without its Le.
    boolean cut = recording.protocol().equals("T=0") && apdu.length > HEADER;
    int length = cut ? HEADER + (apdu[HEADER - 1] & 0xFF) : apdu.length;
    byte[] command = Recording.withoutRandomBytes(Arrays.copyOf(apdu, length));
    List<Recording.Exchange> all = recording.exchanges();
    byte[] recorded = commands.size() < all.size() ? all.get(commands.size()).command() : null;
    if (!Arrays.equals(command, recorded)) {
      throw new AssertionError(
          "Line %d of the recording has %s, but the driver sent %s. If that is meant, record anew as docs/cards.md says."
              .formatted(
                  commands.size() + 2,
                  recorded == null ? "no command" : HEX.formatHex(recorded),
                  HEX.formatHex(command)));
    }
    commands.add(command);
    return all.get(commands.size() - 1).response();
  }

  private final class RecordedCard extends Card {
    @Override
    public ATR getATR() {
      return new ATR(recording.atr());
    }

    @Override
    public String getProtocol() {
      return recording.protocol();
    }

    @Override
    public CardChannel getBasicChannel() {
      return new Channel(this);
    }

    @Override
    public CardChannel openLogicalChannel() throws CardException {
      throw new CardException("A recording has one channel");
    }

    @Override
    public byte[] transmitControlCommand(int code, byte[] command) {
      return new byte[0];
    }

    @Override
    public void beginExclusive() {}

    @Override
    public void endExclusive() {}

    @Override
    public void disconnect(boolean reset) {}
  }

  private final class Channel extends CardChannel {
    private final Card card;

    Channel(Card card) {
      this.card = card;
    }

    @Override
    public Card getCard() {
      return card;
    }

    @Override
    public int getChannelNumber() {
      return 0;
    }

    @Override
    public ResponseAPDU transmit(CommandAPDU command) {
      return new ResponseAPDU(answer(command.getBytes()));
    }

    @Override
    public int transmit(ByteBuffer command, ByteBuffer response) {
      byte[] apdu = new byte[command.remaining()];
      command.get(apdu);
      byte[] answer = answer(apdu);
      response.put(answer);
      return answer.length;
    }

    @Override
    public void close() {}
  }
}
