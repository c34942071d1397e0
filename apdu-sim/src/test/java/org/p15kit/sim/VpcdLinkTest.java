package org.p15kit.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.p15kit.sim.Host.OPEN;
import static org.p15kit.sim.Host.PIN;
import static org.p15kit.sim.Host.bytes;
import static org.p15kit.sim.Host.ef;
import static org.p15kit.sim.Host.pin;
import static org.p15kit.sim.Host.verify;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Plays the reader's side of the wire. */
@Timeout(60)
class VpcdLinkTest {
  private SimulatedCard card;
  private VpcdLink link;
  private Socket socket;
  private FutureTask<Void> serving;

  @BeforeEach
  void connect() throws Exception {
    card = Host.withMf().ok(pin(1, PIN)).card;
    try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      link = VpcdLink.connect(card, (InetSocketAddress) server.getLocalSocketAddress());
      socket = server.accept();
    }
    socket.setSoTimeout(30_000);
    serving =
        new FutureTask<>(
            () -> {
              link.serve();
              return null;
            });
    new Thread(serving).start();
  }

  @AfterEach
  void hangUp() throws IOException {
    socket.close();
  }

  @ParameterizedTest
  @ValueSource(strings = {"00", "01", "02"})
  void pollsChangeNothingButPowerLogsOut(String control) throws Exception {
    assertThat(ask(verify(1, PIN))).isEqualTo("9000");
    assertThat(ask("04")).startsWith("3B8C");
    assertThat(ask("00200001")).isEqualTo("9000");
    tell(control);
    assertThat(ask("00200001")).isEqualTo("63C3");
  }

  @Test
  void carriesLongMessages() throws Exception {
    ask(ef("01", "4401", 32767, OPEN));
    assertThat(ask("00D60000007FFF" + "5A".repeat(32767))).isEqualTo("9000");
    assertThat(ask("00B00000007FFF")).isEqualTo("5A".repeat(32767) + "9000");
  }

  @Test
  void aCommandThatAResetInterruptsRunsAfterIt() throws Exception {
    assertThat(ask(verify(1, PIN))).isEqualTo("9000");
    card.faults().delay(Duration.ofSeconds(1));
    FutureTask<String> pinStatus = new FutureTask<>(() -> ask("00200001"));
    new Thread(pinStatus).start();
    Thread.sleep(200);
    card.faults().reset();
    card.faults().clear();
    assertThat(pinStatus.get()).isEqualTo("63C3");
  }

  @Test
  void aCutHangsUp() throws Exception {
    card.faults().cutAfter(1);
    tell(verify(1, "30"));
    assertThat(socket.getInputStream().read()).isEqualTo(-1);
    serving.get();
    new Host(card).expect("00200001", "63C2");
  }

  @Test
  void endsWhenTheReaderHangsUpMidMessage() throws Exception {
    SimulatedReader reader = card.terminal();
    socket.getOutputStream().write(bytes("000500A4"));
    socket.close();
    serving.get();
    assertThat(reader.isCardPresent()).isFalse();
  }

  @Test
  void endsWhenClosed() throws Exception {
    link.close();
    serving.get();
    assertThat(socket.getInputStream().read()).isEqualTo(-1);
  }

  @Test
  void refusesAnotherProtocol() throws Exception {
    tell("09");
    assertThatThrownBy(serving::get)
        .cause()
        .isInstanceOf(IOException.class)
        .hasMessageContaining("no vpcd reader");
  }

  @Test
  void namesAnAddressWhereNothingListens() throws Exception {
    try (Socket silent = new Socket()) {
      silent.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
      InetSocketAddress address = (InetSocketAddress) silent.getLocalSocketAddress();
      assertThatThrownBy(() -> VpcdLink.connect(SimulatedCard.blank(), address))
          .isInstanceOf(IOException.class)
          .hasMessageContainingAll("Cannot reach vpcd", ":" + address.getPort());
    }
  }

  private void tell(String message) throws IOException {
    DataOutputStream out = new DataOutputStream(socket.getOutputStream());
    out.writeShort(bytes(message).length);
    out.write(bytes(message));
  }

  private String ask(String message) throws IOException {
    tell(message);
    DataInputStream in = new DataInputStream(socket.getInputStream());
    return Host.HEX.formatHex(in.readNBytes(in.readUnsignedShort()));
  }
}
