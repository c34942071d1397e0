package org.p15kit.tool.desktop.card;

import java.io.IOException;
import org.p15kit.cardio.apdu.TransportException;
import org.p15kit.pkcs15.Pin;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.login.RequiredPins;
import org.p15kit.tool.desktop.model.Slot;
import org.p15kit.tool.desktop.ui.Conversation;
import org.p15kit.tool.desktop.ui.Glyph;
import org.p15kit.tool.desktop.ui.Sheet;
import org.p15kit.tool.desktop.ui.Sheets;
import org.p15kit.tool.desktop.ui.Tone;

/** One piece of work with one card, on its reader's thread, with the questions that it needs. */
final class CardJob {
  /** What a job does. */
  @FunctionalInterface
  interface Script {
    void run(CardJob job) throws IOException;
  }

  private static final String LEAVE_IN = "Leave the card in the reader.";

  final Token token;
  final Conversation talk;
  private final Slot slot;
  private final Watch watch;

  private CardJob(Slot slot, Watch watch) throws IOException {
    this.slot = slot;
    this.watch = watch;
    this.talk = watch.talk;
    this.token = slot.token();
  }

  /** Starts a job from the event thread. The title heads any failure. */
  static void start(Sheets sheets, Slot slot, String failureTitle, Script script) {
    Watch watch = new Watch(new Conversation(sheets));
    watch.talk.start(
        work -> slot.use(watch, work),
        failure -> watch.explain(failureTitle, failure),
        () -> {
          try {
            script.run(new CardJob(slot, watch));
          } finally {
            slot.reload();
          }
        });
  }

  boolean isSimulated() {
    return slot.simulator() != null;
  }

  /**
   * Does work that may turn out to need a PIN. It is refused before it changes anything, so the PIN
   * is asked for between two transactions and other programs never wait for the user.
   */
  <T> T withPin(Token.Work<T> work) throws IOException {
    return RequiredPins.onDemand(
        token,
        pin -> {
          verify(pin);
          return true;
        },
        work);
  }

  void verify(Pin pin) throws IOException {
    new PinEntry(this, pin).run(PinForm.Purpose.VERIFY);
  }

  /** Changes the card, and shows the progress. */
  <T> T write(String title, Token.Work<T> work) throws IOException {
    return withPin(
        () -> {
          talk.working(Glyph.CARD, title, LEAVE_IN);
          watch.writing = true;
          T result = work.run();
          watch.writing = false;
          return result;
        });
  }

  void change(String title, Conversation.Job work) throws IOException {
    write(
        title,
        () -> {
          work.run();
          return title;
        });
  }

  /** Ends the job with good news. */
  void succeed(String title, String text) {
    talk.conclude(() -> new Sheet(Glyph.TICK, Tone.SUCCESS, title).say(text));
  }

  /** Follows the card while the job has it. */
  private static final class Watch implements Slot.User {
    final Conversation talk;
    volatile boolean writing;

    Watch(Conversation talk) {
      this.talk = talk;
    }

    @Override
    public void cardRemoved() {
      talk.interrupt(new TransportException(TransportException.Reason.REMOVED, ""));
    }

    @Override
    public void written(int done, int total) {
      talk.advance((double) done / total, "Step %d of %d. %s".formatted(done, total, LEAVE_IN));
    }

    Sheet explain(String title, Throwable failure) {
      if (failure instanceof TransportException e
          && (e.reason() == TransportException.Reason.REMOVED
              || e.reason() == TransportException.Reason.NO_CARD)) {
        return new Sheet(Glyph.EJECT, Tone.WARNING, "The card was taken out")
            .say(
                writing
                    ? "No key is left half-written. Insert it again and repeat the step to finish."
                    : "Insert it again and repeat the step.");
      }
      return Sheet.failure(title, failure);
    }
  }
}
