package org.p15kit.tool.desktop.ui;

import static javax.swing.SwingUtilities.invokeLater;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.function.Function;
import java.util.function.Supplier;
import javax.swing.JProgressBar;
import javax.swing.Timer;
import org.apache.commons.io.function.IOConsumer;
import org.apache.commons.io.function.IOFunction;
import org.jspecify.annotations.Nullable;
import org.p15kit.tool.desktop.model.BackgroundThreads;

/**
 * Background work that asks the user questions. Each question blocks the worker thread until it is
 * answered, so the work is written as plain sequential code. Sheets are made and touched only on
 * the event thread. Declining a question ends the job with a {@link CancellationException}.
 */
public class DialogTask {

  /** Quicker jobs end without the flash of a progress sheet. */
  private static final int PROGRESS_DELAY_MILLIS = 300;

  private static final int PROGRESS_STEPS = 1000;

  private final SheetLayer sheets;
  private final List<Form<?>> forms = new ArrayList<>();
  private final CompletableFuture<Boolean> interruption = new CompletableFuture<>();
  private final JProgressBar progressBar = new JProgressBar(0, PROGRESS_STEPS);
  private final PlainLabel progressText = PlainLabel.muted("").wrap();
  private volatile @Nullable Supplier<Sheet> result;

  protected DialogTask(SheetLayer sheets) {
    this.sheets = sheets;
  }

  /** Starts a task that uses no card, on a thread of its own. */
  public static void start(
      SheetLayer sheets, Function<Throwable, Sheet> explain, IOConsumer<DialogTask> job) {
    new DialogTask(sheets).run(BackgroundThreads.NEW_THREAD, explain, job);
  }

  /** Runs the job and blocks the window's input until it ends. Call it on the event thread. */
  protected void run(
      Executor worker, Function<Throwable, Sheet> explain, IOConsumer<DialogTask> job) {
    sheets.open();
    Timer progressDelay =
        new Timer(
            PROGRESS_DELAY_MILLIS,
            event -> {
              if (sheets.isEmpty()) {
                presentProgress(SvgIcon.CLOCK, "One moment", "Working…");
              }
            });
    progressDelay.setRepeats(false);
    progressDelay.start();
    worker.execute(
        () -> {
          try {
            job.accept(this);
          } catch (CancellationException declined) {
            result = null;
          } catch (IOException | RuntimeException | OutOfMemoryError failure) {
            setResult(() -> explain.apply(failure));
          } finally {
            invokeLater(() -> end(progressDelay));
          }
        });
  }

  /** Returns once the user has accepted the sheet. */
  public void confirm(Supplier<? extends Sheet> question) throws IOException {
    await(onEventThread(question::get));
  }

  /** Returns what the user enters. */
  public <T> T ask(Supplier<? extends Form<T>> form) throws IOException {
    return ask(form, value -> value);
  }

  /** Tries what the user enters, once for each press of the button, until it succeeds. */
  public <T, R> R ask(Supplier<? extends Form<T>> factory, IOFunction<T, R> attempt)
      throws IOException {
    Form<T> form = onEventThread(factory::get);
    invokeLater(() -> forms.add(form));
    while (true) {
      await(form);
      try {
        return attempt.apply(onEventThread(form::value));
      } catch (IOException failure) {
        if (!onEventThread(() -> reopen(form, failure))) {
          throw failure;
        }
      }
    }
  }

  /** Does the same for an attempt that has no result. */
  public <T> void submit(Supplier<? extends Form<T>> form, IOConsumer<T> attempt)
      throws IOException {
    ask(
        form,
        value -> {
          attempt.accept(value);
          return value;
        });
  }

  /** Shows what is being done. */
  public void showProgress(SvgIcon icon, String title, String text) {
    invokeLater(() -> presentProgress(icon, title, text));
  }

  /** Shows how far the work has come, from 0 to 1. */
  public void setProgress(double fraction, String text) {
    invokeLater(
        () -> {
          progressBar.setIndeterminate(false);
          progressBar.setValue((int) (fraction * PROGRESS_STEPS));
          progressText.setText(text);
        });
  }

  /** Sets the sheet that stays when the job has ended. */
  public void setResult(Supplier<Sheet> sheet) {
    result = sheet;
  }

  /** Sets the message of success that stays when the job has ended. */
  public void succeed(String title, String text) {
    setResult(() -> Sheet.success(title).addText(text));
  }

  /** Makes the open question, or else the next one, fail. Any thread may call it. */
  protected void interrupt(IOException why) {
    interruption.completeExceptionally(why);
  }

  private static boolean reopen(Form<?> form, IOException failure) {
    boolean retry = failure instanceof Form.Invalid || form.canRetry(failure);
    if (retry) {
      form.showError(String.valueOf(failure.getMessage()));
    }
    return retry;
  }

  private void presentProgress(SvgIcon icon, String title, String text) {
    progressBar.setIndeterminate(true);
    progressText.setText(text);
    Sheet progress = new Sheet(icon, title).addContent(progressBar, progressText);
    // Work in progress cannot be cancelled, so the row of buttons is hidden.
    progress.accept.getParent().setVisible(false);
    sheets.showSheet(progress, accepted -> {});
  }

  private void await(Sheet sheet) throws IOException {
    CompletableFuture<Boolean> answer = new CompletableFuture<>();
    invokeLater(() -> sheets.showSheet(sheet, answer::complete));
    if (!get(interruption.applyToEither(answer, accepted -> accepted))) {
      throw new CancellationException();
    }
  }

  private void end(Timer progressDelay) {
    progressDelay.stop();
    forms.forEach(Form::wipe);
    Supplier<Sheet> sheet = result;
    if (sheet == null) {
      sheets.close();
    } else {
      sheets.showMessage(sheet.get());
    }
  }

  private static <T> T onEventThread(Callable<T> query) throws IOException {
    FutureTask<T> result = new FutureTask<>(query);
    invokeLater(result);
    return get(result);
  }

  private static <T> T get(Future<T> future) throws IOException {
    try {
      return future.get();
    } catch (InterruptedException closing) {
      Thread.currentThread().interrupt();
      throw new CancellationException();
    } catch (ExecutionException e) {
      if (e.getCause() instanceof IOException failure) {
        throw failure;
      }
      throw new IllegalStateException(e.getCause());
    }
  }
}
