package org.p15kit.tool.desktop.model;

import java.util.ArrayList;
import java.util.List;

/** Tells views, on the event thread, that something has changed. */
public final class ChangeNotifier {
  private final List<Runnable> listeners = new ArrayList<>();

  /** Runs the listener now, and after every change. */
  public void subscribe(Runnable listener) {
    listeners.add(listener);
    listener.run();
  }

  public void fire() {
    listeners.forEach(Runnable::run);
  }
}
