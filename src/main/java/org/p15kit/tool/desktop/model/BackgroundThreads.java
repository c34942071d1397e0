package org.p15kit.tool.desktop.model;

import java.util.concurrent.Executor;
import java.util.concurrent.ThreadFactory;

/** The threads that keep slow work off the event thread. */
public final class BackgroundThreads {
  /** Gives each task a thread of its own. */
  public static final Executor NEW_THREAD = task -> named("task").newThread(task).start();

  private BackgroundThreads() {}

  static ThreadFactory named(String purpose) {
    return task -> {
      Thread thread = new Thread(task, "p15kit-" + purpose);
      thread.setDaemon(true);
      return thread;
    };
  }
}
