package org.p15kit.tool.desktop.model;

import java.time.LocalTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import javax.swing.SwingUtilities;
import org.jspecify.annotations.Nullable;

/** The latest commands and replies of all readers, with secrets masked. Thread-safe. */
public final class ApduTrace {
  private static final int MAX_ENTRIES = 20_000;
  private static final DateTimeFormatter TIME = DateTimeFormatter.ofPattern("HH:mm:ss.SSS");

  /** One command, reply or failure. */
  public record TraceLine(String time, String reader, String text) {}

  public final ChangeNotifier changed = new ChangeNotifier();

  private final Deque<TraceLine> entries = new ArrayDeque<>();
  private final AtomicBoolean notificationPending = new AtomicBoolean();

  private final @Nullable Consumer<String> log;

  ApduTrace(@Nullable Consumer<String> log) {
    this.log = log;
  }

  public synchronized List<TraceLine> entries() {
    return List.copyOf(entries);
  }

  public synchronized void clear() {
    entries.clear();
    notifyLater();
  }

  synchronized void add(String reader, String text) {
    if (log != null) {
      log.accept(text);
    }
    if (entries.size() == MAX_ENTRIES) {
      entries.removeFirst();
    }
    entries.addLast(
        new TraceLine(TIME.format(LocalTime.now(ZoneId.systemDefault())), reader, text));
    notifyLater();
  }

  private void notifyLater() {
    if (!notificationPending.getAndSet(true)) {
      SwingUtilities.invokeLater(
          () -> {
            notificationPending.set(false);
            changed.fire();
          });
    }
  }
}
