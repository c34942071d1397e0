package org.p15kit.cardio.reader;

import java.security.NoSuchAlgorithmException;
import java.security.NoSuchProviderException;
import javax.smartcardio.CardTerminals;
import javax.smartcardio.TerminalFactory;
import org.p15kit.cardio.apdu.TransportException;
import org.p15kit.cardio.failure.Failures;
import org.p15kit.cardio.pcsc.PcscProvider;

/** A way to reach the system's PC/SC service. */
public enum ReaderProvider {
  /**
   * p15kit's own binding. It survives a restart of the service, gives each connection its own
   * handle, and leaves 61xx and 6Cxx to the caller. The system property {@code p15kit.pcsc.library}
   * names another library than the system's.
   */
  NATIVE,
  /** The JDK's provider, which stops working once the service has restarted. */
  JDK;

  /**
   * Returns {@link #NATIVE}, or {@link #JDK} if the binding cannot be loaded. This call loads it;
   * {@link Readers#system()} waits until a reader is asked for.
   */
  public static ReaderProvider platformDefault() {
    return PcscProvider.loads() ? NATIVE : JDK;
  }

  /** Returns the provider's factory, for programs that use {@code javax.smartcardio} directly. */
  public TerminalFactory terminalFactory() throws TransportException {
    try {
      // TerminalFactory.getDefault() would hide a stopped service, and never try it again.
      return this == NATIVE
          ? TerminalFactory.getInstance(PcscProvider.TYPE, null, new PcscProvider())
          : TerminalFactory.getInstance(PcscProvider.TYPE, null, "SunPCSC");
    } catch (NoSuchAlgorithmException | NoSuchProviderException e) {
      throw Failures.translate(e);
    }
  }

  /** Loading {@code TerminalFactory} connects the JDK's provider, which ours can do without. */
  CardTerminals terminals() throws TransportException {
    return this == NATIVE ? PcscProvider.terminals() : terminalFactory().terminals();
  }
}
