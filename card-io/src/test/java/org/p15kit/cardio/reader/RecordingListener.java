package org.p15kit.cardio.reader;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import javax.smartcardio.CardTerminal;
import org.p15kit.cardio.apdu.TransportException;

/** A listener that notes each event as a line. */
class RecordingListener implements ReaderListener {
  final BlockingQueue<String> lines = new LinkedBlockingQueue<>();
  volatile Thread thread;

  /** Waits for exactly these events, in this order. */
  void expect(String... events) throws InterruptedException {
    for (String event : events) {
      assertThat(lines.poll(30, TimeUnit.SECONDS)).isEqualTo(event);
    }
  }

  void expectEnd() throws InterruptedException {
    thread.join(30_000);
    assertThat(thread.isAlive()).isFalse();
    assertThat(lines).isEmpty();
  }

  @Override
  public void readerAdded(CardTerminal reader) {
    note("added " + reader.getName());
  }

  @Override
  public void readerRemoved(CardTerminal reader) {
    note("gone " + reader.getName());
  }

  @Override
  public void cardInserted(CardTerminal reader) {
    note("in " + reader.getName());
  }

  @Override
  public void cardRemoved(CardTerminal reader) {
    note("out " + reader.getName());
  }

  @Override
  public void noReaders(TransportException why) {
    note(why.reason().name());
  }

  private void note(String line) {
    thread = Thread.currentThread();
    lines.add(line);
  }
}
