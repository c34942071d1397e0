package org.p15kit.cardio.pcsc;

import java.security.Provider;
import javax.smartcardio.CardException;
import javax.smartcardio.CardTerminals;
import javax.smartcardio.TerminalFactorySpi;
import org.jspecify.annotations.Nullable;

/** Offers the binding as a terminal factory. JNA is loaded when a reader is first asked for. */
public final class PcscProvider extends Provider {
  /** The type of the factory, which is also that of the JDK's. */
  public static final String TYPE = "PC/SC";

  public PcscProvider() {
    super("p15kit-pcsc", "1", "The system's PC/SC library, through JNA");
    putService(
        new Service(this, "TerminalFactory", TYPE, PcscFactory.class.getName(), null, null) {
          @Override
          public Object newInstance(@Nullable Object parameter) {
            return new PcscFactory();
          }
        });
  }

  /** Loads JNA and the system's PC/SC library, and tells whether that worked. */
  public static boolean loads() {
    try {
      PcscLibrary.system();
      return true;
    } catch (CardException | LinkageError e) {
      return false;
    }
  }

  /** Returns the system's readers, as the provider's factory does. */
  public static CardTerminals terminals() {
    return new PcscTerminals(() -> new PcscContext(PcscLibrary.system()));
  }

  private static final class PcscFactory extends TerminalFactorySpi {
    @Override
    protected CardTerminals engineTerminals() {
      return terminals();
    }
  }
}
