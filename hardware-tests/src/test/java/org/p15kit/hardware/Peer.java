package org.p15kit.hardware;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.function.Supplier;
import javax.smartcardio.CardException;
import org.p15kit.cardio.testing.SoftCard;
import org.p15kit.sim.SimulatedCard;

/** An emulated card, ours or a third party's, that can be reset to blank. */
interface Peer extends SoftCard {
  void blank() throws CardException;

  /**
   * Starts a program that speaks vpcd's wire format on its standard input and output, and takes the
   * control byte 05 to mean "become blank".
   */
  static Peer start(Path program) throws IOException {
    Process process =
        new ProcessBuilder(program.toString())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    DataOutputStream out = new DataOutputStream(process.getOutputStream());
    DataInputStream in = new DataInputStream(process.getInputStream());
    return new Peer() {
      @Override
      public byte[] atr() {
        return exchange(new byte[] {4}, true);
      }

      @Override
      public void reset() {
        exchange(new byte[] {2}, false);
      }

      @Override
      public void blank() {
        exchange(new byte[] {5}, false);
      }

      @Override
      public byte[] transmit(byte[] command) {
        return exchange(command, true);
      }

      private synchronized byte[] exchange(byte[] message, boolean answered) {
        try {
          out.writeShort(message.length);
          out.write(message);
          out.flush();
          return in.readNBytes(answered ? in.readUnsignedShort() : 0);
        } catch (IOException e) {
          throw new IllegalStateException(program + " ended", e);
        }
      }
    };
  }

  static Peer simulator(Supplier<SimulatedCard> blanks) throws CardException {
    return new Peer() {
      private volatile SoftCard card = SoftCard.in(blanks.get().terminal());

      @Override
      public byte[] atr() {
        return card.atr();
      }

      @Override
      public void reset() throws CardException {
        card.reset();
      }

      @Override
      public void blank() throws CardException {
        card = SoftCard.in(blanks.get().terminal());
      }

      @Override
      public byte[] transmit(byte[] command) throws CardException {
        return card.transmit(command);
      }
    };
  }
}
