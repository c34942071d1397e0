package org.p15kit.tool.desktop.model;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;

/** Tells views, on the event thread, that something has changed. */
public final class ChangeNotifier {
  private final List<Runnable> listeners = new ArrayList<>();

  /** Runs the listener now, and after every change. */
  public void subscribe(Runnable listener) {
    listeners.add(listener);
    listener.run();
  }

  /** Runs the listener now, and after each change that gives the supplier another value. */
  public void watch(Supplier<?> value, Runnable listener) {
    AtomicReference<Object> last = new AtomicReference<>(new Object());
    subscribe(
        () -> {
          Object now = value.get();
          if (!Objects.equals(now, last.getAndSet(now))) {
            listener.run();
          }
        });
  }

  public void fire() {
    listeners.forEach(Runnable::run);
  }
}
