package org.p15kit.tool.desktop.card;

import java.io.IOException;
import org.apache.commons.io.function.IOConsumer;
import org.p15kit.cardio.apdu.TransportException;
import org.p15kit.pkcs15.Pin;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.login.RequiredPins;
import org.p15kit.tool.common.Failure;
import org.p15kit.tool.desktop.model.ReaderModel;
import org.p15kit.tool.desktop.ui.DialogTask;
import org.p15kit.tool.desktop.ui.Sheet;
import org.p15kit.tool.desktop.ui.SheetLayer;
import org.p15kit.tool.desktop.ui.SvgIcon;
import org.p15kit.tool.desktop.ui.ThemeColor;

/** A task that uses one card. It runs on the worker thread of the card's reader. */
final class CardTask extends DialogTask implements ReaderModel.TaskListener {
  private static final String LEAVE_IN = "Leave the card in the reader.";

  private final ReaderModel reader;
  private volatile boolean writing;

  private CardTask(SheetLayer sheets, ReaderModel reader) {
    super(sheets);
    this.reader = reader;
  }

  /** Starts a task from the event thread. A failure is shown under this title. */
  static void start(
      SheetLayer sheets, ReaderModel reader, String failureTitle, IOConsumer<CardTask> job) {
    CardTask task = new CardTask(sheets, reader);
    task.run(
        work -> reader.use(task, work),
        failure -> task.explain(failureTitle, failure),
        dialog -> {
          try {
            // A card that cannot be opened fails before any question.
            task.token();
            job.accept(task);
          } finally {
            reader.reload();
          }
        });
  }

  Token token() throws IOException {
    return reader.token();
  }

  boolean isSimulated() {
    return reader.simulator() != null;
  }

  /**
   * Does work that may turn out to need a PIN. The card refuses it before anything changes, so the
   * PIN is asked for between two transactions and other programs never wait for the user.
   */
  <T> T withPin(Token.Work<T> work) throws IOException {
    return RequiredPins.onDemand(
        token(),
        pin -> {
          verify(pin);
          return true;
        },
        work);
  }

  void verify(Pin pin) throws IOException {
    PinForm.ask(this, pin, PinForm.Purpose.VERIFY);
  }

  /** Changes the card, and shows the progress. */
  <T> T write(String title, Token.Work<T> work) throws IOException {
    return withPin(
        () -> {
          showProgress(SvgIcon.CARD, title, LEAVE_IN);
          writing = true;
          T result = work.run();
          writing = false;
          return result;
        });
  }

  void change(String title, IOConsumer<Token> work) throws IOException {
    write(
        title,
        () -> {
          work.accept(token());
          return title;
        });
  }

  @Override
  public void cardRemoved() {
    interrupt(new TransportException(TransportException.Reason.REMOVED, ""));
  }

  @Override
  public void written(int done, int total) {
    setProgress((double) done / total, "Step %d of %d. %s".formatted(done, total, LEAVE_IN));
  }

  private Sheet explain(String title, Throwable failure) {
    if (Failure.isCardGone(failure)) {
      return new Sheet(SvgIcon.EJECT, ThemeColor.WARNING, "The card was taken out")
          .addText(
              writing
                  ? "No key is left half-written. Insert it again and repeat the step to finish."
                  : "Insert it again and repeat the step.");
    }
    return Sheet.failure(title, failure);
  }
}
