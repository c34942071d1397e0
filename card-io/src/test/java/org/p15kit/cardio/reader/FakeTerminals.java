package org.p15kit.cardio.reader;

import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.when;

import java.security.NoSuchAlgorithmException;
import java.security.Provider;
import java.util.Arrays;
import java.util.List;
import javax.smartcardio.CardException;
import javax.smartcardio.CardTerminal;
import javax.smartcardio.CardTerminals;
import javax.smartcardio.TerminalFactory;
import javax.smartcardio.TerminalFactorySpi;

/** A third party's provider that cannot wait for changes. */
final class FakeTerminals extends CardTerminals {
  /** The readers' names. One that starts with * holds a card. */
  private volatile List<String> names;

  private volatile String failure;
  private volatile boolean once;

  FakeTerminals(String... names) {
    set(names);
  }

  void set(String... readers) {
    names = Arrays.asList(readers);
    failure = null;
  }

  void fail(String error) {
    failure = error;
  }

  void failOnce(String error) {
    once = true;
    fail(error);
  }

  Readers readers() throws NoSuchAlgorithmException {
    TerminalFactorySpi factory =
        new TerminalFactorySpi() {
          @Override
          protected CardTerminals engineTerminals() {
            return FakeTerminals.this;
          }
        };
    Provider provider =
        new Provider("desk", "1", "") {
          {
            putService(
                new Service(this, "TerminalFactory", "desk", "", null, null) {
                  @Override
                  public Object newInstance(Object parameter) {
                    return factory;
                  }
                });
          }
        };
    return Readers.of(TerminalFactory.getInstance("desk", null, provider));
  }

  static CardTerminal terminal(String name) {
    CardTerminal terminal = mock();
    when(terminal.getName()).thenReturn(name.replace("*", ""));
    return terminal;
  }

  @Override
  public List<CardTerminal> list(State state) throws CardException {
    String error = failure;
    if (error != null) {
      if (once) {
        failure = null;
      }
      throw new CardException("list() failed", new Exception(error));
    }
    return names.stream()
        .filter(name -> state == State.ALL || name.startsWith("*"))
        .map(FakeTerminals::terminal)
        .toList();
  }

  @Override
  public boolean waitForChange(long timeout) {
    throw new UnsupportedOperationException();
  }
}
