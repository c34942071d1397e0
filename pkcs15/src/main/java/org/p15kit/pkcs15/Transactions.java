package org.p15kit.pkcs15;

import java.io.IOException;
import java.time.Clock;
import org.apache.commons.io.function.IORunnable;
import org.p15kit.pkcs15.backend.Backend;
import org.p15kit.pkcs15.backend.PreparedWrites;
import org.p15kit.pkcs15.provision.KeyOperations;

/** Runs the calls of a token and its handles on their backend, one transaction at a time. */
final class Transactions {
  final Backend backend;
  final Clock clock;
  private final TokenOptions.WriteListener listener;
  private int depth;
  private boolean closed;

  Transactions(Backend backend, TokenOptions options) {
    this.backend = backend;
    this.clock = options.clock;
    this.listener = options.listener;
  }

  synchronized <T> T get(Token.Work<T> work) throws IOException {
    if (closed) {
      throw new IllegalStateException("The token is closed");
    }
    try {
      if (depth++ == 0) {
        backend.begin();
      }
      return work.run();
    } finally {
      if (--depth == 0 && !closed) {
        backend.end();
      }
    }
  }

  void run(IORunnable action) throws IOException {
    get(
        () -> {
          action.run();
          return action;
        });
  }

  /** Returns the operations on a key. Call it within a transaction. */
  KeyOperations key(String name) throws IOException {
    return new KeyOperations(backend.keyToUse(name), clock);
  }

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
      backend.close();
    }
  }
}
