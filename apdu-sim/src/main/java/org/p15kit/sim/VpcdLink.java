package org.p15kit.sim;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketException;
import java.nio.ByteBuffer;
import javax.smartcardio.CardException;
import jdk.net.ExtendedSocketOptions;
import org.jspecify.annotations.Nullable;

/**
 * Puts a card into vpcd, the virtual reader of pcscd, where any PC/SC program can use it. The link
 * is not encrypted. One thread calls {@link #serve}; any may call {@link #close}.
 *
 * <pre>{@code
 * try (VpcdLink link = VpcdLink.connect(card, new InetSocketAddress("127.0.0.1", 35963))) {
 *   link.serve();
 * }
 * }</pre>
 */
public final class VpcdLink implements Closeable {
  private static final int CONNECT_TIMEOUT_MILLIS = 10_000;
  private static final byte POWER_OFF = 0;
  private static final byte POWER_ON = 1;
  private static final byte RESET = 2;
  private static final byte GET_ATR = 4;

  private final SimulatedReader reader = new SimulatedReader("vpcd");
  private final Socket socket = new Socket();
  private final CardRuntime runtime;

  private VpcdLink(CardRuntime runtime) {
    this.runtime = runtime;
  }

  /**
   * Connects to a vpcd reader, and moves the card there from any reader that it was in.
   *
   * @throws IOException if nothing answers at the address
   * @throws IllegalStateException if the card is closed
   */
  public static VpcdLink connect(SimulatedCard card, InetSocketAddress vpcd) throws IOException {
    VpcdLink link = new VpcdLink(card.runtime);
    try {
      link.socket.setTcpNoDelay(true);
      link.socket.connect(vpcd, CONNECT_TIMEOUT_MILLIS);
      card.terminal().remove();
      link.reader.insert(card);
      return link;
    } catch (IOException e) {
      link.close();
      String reason = vpcd.isUnresolved() ? "unknown host" : e.getMessage();
      throw new IOException(
          "Cannot reach vpcd at " + vpcd.getHostString() + ":" + vpcd.getPort() + ": " + reason, e);
    } catch (RuntimeException e) {
      link.close();
      throw e;
    }
  }

  /**
   * Answers the reader until it disconnects, the link is closed, or the card is pulled or loses
   * power. The link is then closed, which vpcd reports as the card's removal.
   *
   * @throws IOException if the peer is no vpcd reader, or the card's image cannot be saved
   */
  public void serve() throws IOException {
    try {
      byte[] message;
      while ((message = receive()) != null && reader.isCardPresent()) {
        if (message.length == 1) {
          control(message[0]);
        } else {
          send(exchange(message));
        }
      }
    } catch (SocketException e) {
      // A killed pcscd resets the connection, and close() ends a read in the same way.
    } catch (CardException e) {
      if (e.getCause() instanceof IOException) {
        throw new IOException(e.getMessage(), e);
      }
    } finally {
      close();
    }
  }

  private void control(byte code) throws IOException {
    switch (code) {
      case POWER_OFF, POWER_ON, RESET -> runtime.reset();
      // This is also the poll for presence, so it must change nothing.
      case GET_ATR -> send(runtime.hardware.atr());
      default -> throw new IOException("The peer is no vpcd reader: it sent control code " + code);
    }
  }

  /** vpcd does not say which protocol was chosen; pcscd takes T=1 where it is offered. */
  private byte[] exchange(byte[] command) throws CardException {
    while (true) {
      CardRuntime.Generation generation = runtime.generationIn(reader);
      try {
        return runtime.exchange(generation, command, runtime.hardware.t0Only());
      } catch (CardException e) {
        // vpcd cannot be told of a reset, so send the command again after one.
        if (runtime.wasRemovedSince(generation)) {
          throw e;
        }
      }
    }
  }

  /** Returns null when the reader has closed the connection. */
  private byte @Nullable [] receive() throws IOException {
    byte[] length = read(2);
    return length == null ? null : read(ByteBuffer.wrap(length).getChar());
  }

  private byte @Nullable [] read(int length) throws IOException {
    byte[] bytes = new byte[length];
    for (int at = 0; at < length; ) {
      // vpcd writes length and payload apart, so a delayed ACK would add 40 ms to each command.
      // Linux forgets the option, hence before every read.
      if (socket.supportedOptions().contains(ExtendedSocketOptions.TCP_QUICKACK)) {
        socket.setOption(ExtendedSocketOptions.TCP_QUICKACK, true);
      }
      int count = socket.getInputStream().read(bytes, at, length - at);
      if (count < 0) {
        return null;
      }
      at += count;
    }
    return bytes;
  }

  private void send(byte[] payload) throws IOException {
    ByteBuffer message = ByteBuffer.allocate(2 + payload.length);
    socket.getOutputStream().write(message.putShort((short) payload.length).put(payload).array());
  }

  /** Takes the card out of the virtual reader. The card itself stays open. */
  @Override
  public void close() throws IOException {
    reader.remove();
    socket.close();
  }
}
