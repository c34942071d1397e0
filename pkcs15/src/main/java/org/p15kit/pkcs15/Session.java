package org.p15kit.pkcs15;

import java.io.IOException;
import java.time.Clock;
import org.p15kit.pkcs15.backend.PreparedWrites;
import org.p15kit.pkcs15.objects.ObjectStore;
import org.p15kit.pkcs15.provision.Finder;
import org.p15kit.pkcs15.provision.Guard;

/** What a token shares with its handles: the medium, and one transaction at a time on it. */
final class Session {
  final ObjectStore medium;
  final Guard guard;
  final Finder finder;
  final Clock clock;
  private final TokenOptions.WriteListener listener;
  private int depth;
  private boolean closed;

  /** Work that gives no result. */
  interface Action {
    void run() throws IOException;
  }

  Session(ObjectStore medium, TokenOptions options) {
    this.medium = medium;
    this.guard = new Guard(medium);
    this.finder = new Finder(medium);
    this.clock = options.clock();
    this.listener = options.listener();
  }

  synchronized <T> T get(Token.Work<T> work) throws IOException {
    if (closed) {
      throw new IllegalStateException("The token is closed");
    }
    try {
      if (depth++ == 0) {
        medium.begin();
      }
      return work.run();
    } finally {
      if (--depth == 0 && !closed) {
        medium.end();
      }
    }
  }

  void run(Action action) throws IOException {
    get(
        () -> {
          action.run();
          return action;
        });
  }

  /** Plans and writes in one transaction. */
  void change(Token.Work<PreparedWrites> plan) throws IOException {
    run(
        () -> {
          try (PreparedWrites writes = plan.run()) {
            commit(writes);
          }
        });
  }

  void commit(PreparedWrites writes) throws IOException {
    int total = writes.writes().size();
    writes.commit(done -> listener.written(done, total));
  }

  synchronized void close() {
    if (!closed) {
      closed = true;
      medium.close();
    }
  }
}
