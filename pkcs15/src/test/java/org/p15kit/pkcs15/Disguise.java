package org.p15kit.pkcs15;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.function.BiFunction;
import javax.smartcardio.ATR;
import javax.smartcardio.Card;
import javax.smartcardio.CardChannel;
import javax.smartcardio.CardException;
import javax.smartcardio.CardTerminal;
import javax.smartcardio.CommandAPDU;
import javax.smartcardio.ResponseAPDU;
import org.p15kit.pkcs15.model.Contents;
import org.p15kit.sim.SimulatedCard;

/** A simulated card with the ATR of no known family, whose answers a test may alter. */
public final class Disguise extends CardTerminal {
  public final SimulatedCard card;

  /** Takes a command and the card's answer, and gives the answer that the driver gets. */
  public BiFunction<byte[], byte[], byte[]> filter = (command, answer) -> answer;

  public Disguise(SimulatedCard card) {
    this.card = card;
  }

  public <T> T ask(Cards.Question<T> question) throws IOException {
    return Cards.ask(this, question);
  }

  public void run(Cards.Job job) throws IOException {
    Cards.run(this, job);
  }

  public Contents list() throws IOException {
    try (Token token = Token.open(this)) {
      return token.contents();
    }
  }

  @Override
  public String getName() {
    return "Disguise";
  }

  @Override
  public Card connect(String protocol) throws CardException {
    return new Connection(card.terminal().connect(protocol));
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

  private final class Connection extends Card {
    private final Card real;

    Connection(Card real) {
      this.real = real;
    }

    @Override
    public ATR getATR() {
      return new ATR(HexFormat.of().parseHex("3B80800101"));
    }

    @Override
    public String getProtocol() {
      return real.getProtocol();
    }

    @Override
    public CardChannel getBasicChannel() {
      return new Channel(this, real.getBasicChannel());
    }

    @Override
    public CardChannel openLogicalChannel() throws CardException {
      return real.openLogicalChannel();
    }

    @Override
    public void beginExclusive() throws CardException {
      real.beginExclusive();
    }

    @Override
    public void endExclusive() throws CardException {
      real.endExclusive();
    }

    @Override
    public byte[] transmitControlCommand(int code, byte[] command) throws CardException {
      return real.transmitControlCommand(code, command);
    }

    @Override
    public void disconnect(boolean reset) throws CardException {
      real.disconnect(reset);
    }
  }

  private final class Channel extends CardChannel {
    private final Card owner;
    private final CardChannel real;

    Channel(Card owner, CardChannel real) {
      this.owner = owner;
      this.real = real;
    }

    @Override
    public Card getCard() {
      return owner;
    }

    @Override
    public int getChannelNumber() {
      return 0;
    }

    @Override
    public ResponseAPDU transmit(CommandAPDU command) throws CardException {
      return new ResponseAPDU(filter.apply(command.getBytes(), real.transmit(command).getBytes()));
    }

    @Override
    public int transmit(ByteBuffer command, ByteBuffer response) throws CardException {
      byte[] answer = transmit(new CommandAPDU(command)).getBytes();
      response.put(answer);
      return answer.length;
    }

    @Override
    public void close() throws CardException {
      real.close();
    }
  }
}
