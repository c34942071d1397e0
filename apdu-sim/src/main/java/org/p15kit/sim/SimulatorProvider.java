package org.p15kit.sim;

import static java.util.Objects.requireNonNull;

import java.security.NoSuchAlgorithmException;
import java.security.Provider;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.smartcardio.CardTerminals;
import javax.smartcardio.TerminalFactory;
import javax.smartcardio.TerminalFactorySpi;
import org.jspecify.annotations.Nullable;

/**
 * Offers simulated readers as a {@link TerminalFactory} of type {@code PC/SC}. Installed first with
 * {@link java.security.Security#insertProviderAt}, it stands in for the JDK's provider in code that
 * calls {@code TerminalFactory.getInstance("PC/SC", null)}. Thread-safe.
 */
public final class SimulatorProvider extends Provider {
  private static final String TYPE = "PC/SC";

  private final transient CopyOnWriteArrayList<SimulatedReader> readers;

  /** Makes a provider with these readers attached. */
  public SimulatorProvider(SimulatedReader... readers) {
    super("p15sim", "1", "Simulated smart card readers");
    this.readers = new CopyOnWriteArrayList<>(readers);
    putService(
        new Service(this, "TerminalFactory", TYPE, SimulatorFactory.class.getName(), null, null) {
          @Override
          public Object newInstance(@Nullable Object parameter) {
            return new SimulatorFactory();
          }
        });
  }

  /** Returns a factory over the attached readers. The provider need not be installed. */
  public TerminalFactory terminalFactory() {
    try {
      return TerminalFactory.getInstance(TYPE, null, this);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("The provider's service has been removed", e);
    }
  }

  /** Plugs a reader in, unless it is attached already. */
  public void attach(SimulatedReader reader) {
    synchronized (SimulatedReader.LOCK) {
      readers.addIfAbsent(requireNonNull(reader));
      SimulatedReader.LOCK.notifyAll();
    }
  }

  /** Unplugs a reader, and pulls its card. */
  public void detach(SimulatedReader reader) {
    reader.remove();
    synchronized (SimulatedReader.LOCK) {
      readers.remove(reader);
      SimulatedReader.LOCK.notifyAll();
    }
  }

  private final class SimulatorFactory extends TerminalFactorySpi {
    @Override
    protected CardTerminals engineTerminals() {
      return new SimulatedTerminals(readers);
    }
  }
}
