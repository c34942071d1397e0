package org.p15kit.hardware;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import javax.smartcardio.CardException;
import javax.smartcardio.CardTerminal;
import org.p15kit.cardio.connection.CardConnection;
import org.p15kit.cardio.reader.Readers;
import org.p15kit.cardio.testing.InsertedCard;
import org.p15kit.cardio.testing.Pcscd;
import org.p15kit.cardio.testing.Programs;
import org.p15kit.cardio.testing.SoftCard;

/** A peer in a private pcscd, where both we and OpenSC reach it. */
final class LiveCardFixture implements CardFixture, SoftCard {
  private static final byte[] RESET = new byte[0];
  private static final int COMMANDS_SHOWN = 12;

  private final Peer peer;
  private final Path folder;
  private final CardTerminal terminal;
  private final InsertedCard inserted;
  private final String protocol;
  private final List<byte[]> history = new ArrayList<>();
  private final List<Recording.Exchange> ours = new ArrayList<>();
  private volatile boolean programRuns;

  LiveCardFixture(Pcscd pcscd, Peer peer, Path folder) throws Exception {
    this.peer = peer;
    this.folder = folder;
    // The default driver is what reads the simulator. It comes last, so other cards keep theirs.
    Files.writeString(
        folder.resolve("opensc.conf"), "app default { enable_default_driver = true; }\n");
    inserted = pcscd.insert(0, this);
    terminal = Readers.system().onlyWithCard();
    try (CardConnection connection = CardConnection.open(terminal)) {
      protocol = connection.protocol();
    }
  }

  @Override
  public CardTerminal terminal() {
    return terminal;
  }

  @Override
  public synchronized List<byte[]> commands() {
    return ours.stream().map(Recording.Exchange::command).toList();
  }

  @Override
  public void program(String command, String... printed) throws Exception {
    String output = output(command);
    for (String text : printed) {
      assertThat(output).as(command).contains(text);
    }
  }

  /** Runs a shell command in the scratch folder, and returns what it prints. */
  String output(String command) throws IOException, InterruptedException {
    String script = "cd \"$0\" && export OPENSC_CONF=opensc.conf && " + command;
    int before = history().size();
    programRuns = true;
    try {
      return Programs.run(List.of("sh", "-c", script, folder.toString()));
    } catch (AssertionError failed) {
      List<String> sent = history().stream().skip(before).map(Recording.HEX::formatHex).toList();
      List<String> last = sent.subList(Math.max(0, sent.size() - COMMANDS_SHOWN), sent.size());
      throw new AssertionError(command + " ended with\n" + String.join("\n", last), failed);
    } finally {
      programRuns = false;
    }
  }

  /** Returns everyone's commands since the card was blank; an empty one stands for a reset. */
  synchronized List<byte[]> history() {
    return List.copyOf(history);
  }

  /** Makes the card one that was pulled after such a history, and put back. */
  synchronized void restore(List<byte[]> commands) throws CardException {
    peer.blank();
    history.clear();
    for (byte[] command : commands) {
      if (command.length == 0) {
        reset();
      } else {
        transmit(command);
      }
    }
    reset();
    ours.clear();
  }

  void pull() throws Exception {
    inserted.pull();
  }

  synchronized Recording recording() {
    return new Recording(peer.atr(), protocol, List.copyOf(ours));
  }

  @Override
  public synchronized byte[] atr() {
    return peer.atr();
  }

  @Override
  public synchronized void reset() throws CardException {
    if (!history.isEmpty() && history.get(history.size() - 1).length > 0) {
      history.add(RESET);
      peer.reset();
    }
  }

  @Override
  public synchronized byte[] transmit(byte[] command) throws CardException {
    byte[] response = peer.transmit(command);
    history.add(command);
    if (!programRuns) {
      ours.add(new Recording.Exchange(Recording.withoutRandomBytes(command), response));
    }
    return response;
  }
}
