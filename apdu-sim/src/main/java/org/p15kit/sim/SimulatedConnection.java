package org.p15kit.sim;

import java.nio.ByteBuffer;
import java.nio.ReadOnlyBufferException;
import javax.smartcardio.ATR;
import javax.smartcardio.Card;
import javax.smartcardio.CardChannel;
import javax.smartcardio.CardException;
import javax.smartcardio.CommandAPDU;
import javax.smartcardio.ResponseAPDU;
import org.jspecify.annotations.Nullable;

/** One program's connection to the card in a reader. */
final class SimulatedConnection extends Card {
  private final SimulatedReader reader;
  private final CardRuntime runtime;
  private final CardRuntime.Generation generation;
  private final boolean t0;
  private volatile boolean disconnected;
  private volatile @Nullable Thread exclusiveThread;

  SimulatedConnection(SimulatedReader reader, CardRuntime runtime, boolean t0)
      throws CardException {
    this.reader = reader;
    this.runtime = runtime;
    this.t0 = t0;
    generation = runtime.generationIn(reader);
  }

  @Override
  public ATR getATR() {
    return new ATR(runtime.hardware.atr());
  }

  @Override
  public String getProtocol() {
    return t0 ? "T=0" : "T=1";
  }

  @Override
  public CardChannel getBasicChannel() {
    requireConnected();
    return new SimulatedChannel();
  }

  @Override
  public CardChannel openLogicalChannel() throws CardException {
    requireConnected();
    throw new CardException("The card has no logical channels");
  }

  @Override
  public void beginExclusive() throws CardException {
    requireConnected();
    if (exclusiveThread != null) {
      throw new CardException("Exclusive access has already been established");
    }
    awaitAccess(true);
    exclusiveThread = Thread.currentThread();
    runtime.inTransaction(generation, true);
  }

  @Override
  public void endExclusive() throws CardException {
    requireConnected();
    if (!Thread.currentThread().equals(exclusiveThread)) {
      throw new IllegalStateException("This thread does not have exclusive access");
    }
    exclusiveThread = null;
    runtime.inTransaction(generation, false);
    reader.endTransaction(this);
    runtime.check(generation);
  }

  @Override
  public byte[] transmitControlCommand(int controlCode, byte[] command) throws CardException {
    requireConnected();
    throw CardRuntime.failure("SCARD_E_UNSUPPORTED_FEATURE");
  }

  @Override
  public void disconnect(boolean reset) {
    if (!disconnected) {
      disconnected = true;
      if (exclusiveThread != null) {
        runtime.inTransaction(generation, false);
      }
      if (reset) {
        runtime.reset(generation);
      }
      reader.endTransaction(this);
    }
  }

  private void requireConnected() {
    if (disconnected) {
      throw new IllegalStateException("Card has been disconnected");
    }
  }

  /** Waits for other transactions. Checks twice, since the card may be pulled meanwhile. */
  private void awaitAccess(boolean begin) throws CardException {
    try {
      runtime.check(generation);
      reader.awaitTurn(this, begin);
      runtime.check(generation);
    } catch (CardException e) {
      reader.endTransaction(this);
      throw e;
    }
  }

  private byte[] exchange(byte[] command) throws CardException {
    requireConnected();
    Thread holder = exclusiveThread;
    if (holder != null && !holder.equals(Thread.currentThread())) {
      throw new CardException("Another thread has exclusive access");
    }
    if (t0 && command.length >= 7 && command[4] == 0) {
      throw new CardException("Extended length forms not supported for T=0");
    }
    awaitAccess(false);
    return runtime.exchange(generation, command, t0);
  }

  private final class SimulatedChannel extends CardChannel {
    @Override
    public Card getCard() {
      return SimulatedConnection.this;
    }

    @Override
    public int getChannelNumber() {
      requireConnected();
      return 0;
    }

    @Override
    public ResponseAPDU transmit(CommandAPDU command) throws CardException {
      return new ResponseAPDU(exchange(command.getBytes()));
    }

    @Override
    public int transmit(ByteBuffer command, ByteBuffer response) throws CardException {
      if (response.isReadOnly()) {
        throw new ReadOnlyBufferException();
      }
      if (response.remaining() < 258) {
        throw new IllegalArgumentException("The response buffer needs room for 258 bytes");
      }
      byte[] bytes = new byte[command.remaining()];
      command.get(bytes);
      byte[] reply = exchange(bytes);
      if (reply.length > response.remaining()) {
        throw CardRuntime.failure("SCARD_E_INSUFFICIENT_BUFFER");
      }
      response.put(reply);
      return reply.length;
    }

    @Override
    public void close() {
      throw new IllegalStateException("The basic channel cannot be closed");
    }
  }
}
