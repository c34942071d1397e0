package org.p15kit.cardio.pcsc;

import java.util.List;
import java.util.Optional;
import javax.smartcardio.Card;
import javax.smartcardio.CardException;
import javax.smartcardio.CardNotPresentException;
import javax.smartcardio.CardTerminal;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.failure.PcscError;
import org.p15kit.cardio.failure.PcscException;

/** A reader. It is only a name, so it works again when the reader or the service is back. */
final class PcscTerminal extends CardTerminal {
  private final PcscContext.Service service;
  private final String name;

  PcscTerminal(PcscContext.Service service, String name) {
    this.service = service;
    this.name = name;
  }

  @Override
  public String getName() {
    return name;
  }

  /** Takes "*", "T=0" or "T=1". With "EXCLUSIVE;" before it, no other program can connect. */
  @Override
  public Card connect(String protocol) throws CardException {
    PcscCard.ConnectMode mode = PcscCard.ConnectMode.parse(protocol);
    PcscContext context = service.open();
    try {
      return new PcscCard(context, name, mode);
    } catch (PcscException e) {
      context.close();
      if (e.is(PcscError.SCARD_E_NO_SMARTCARD) || e.is(PcscError.SCARD_W_REMOVED_CARD)) {
        throw new CardNotPresentException("No card in " + name, e);
      }
      throw e;
    }
  }

  @Override
  public boolean isCardPresent() throws CardException {
    try (PcscContext context = service.open()) {
      return state(context.statesOf(List.of(name))).hasCard();
    }
  }

  @Override
  public boolean waitForCardPresent(long timeout) throws CardException {
    return await(true, Deadline.after(timeout));
  }

  @Override
  public boolean waitForCardAbsent(long timeout) throws CardException {
    return await(false, Deadline.after(timeout));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof PcscTerminal terminal && name.equals(terminal.name);
  }

  @Override
  public int hashCode() {
    return name.hashCode();
  }

  @Override
  public String toString() {
    return name;
  }

  private boolean await(boolean card, Deadline deadline) throws CardException {
    try (PcscContext context = service.open()) {
      Optional<List<ReaderState>> now = Optional.of(context.statesOf(List.of(name)));
      while (now.isPresent() && state(now.get()).hasCard() != card) {
        now = context.awaitChange(now.get(), deadline);
      }
      return now.isPresent();
    }
  }

  private static ReaderState state(List<ReaderState> found) throws PcscException {
    if (found.isEmpty() || !found.get(0).exists()) {
      throw new PcscException("SCardGetStatusChange", PcscError.SCARD_E_UNKNOWN_READER.code());
    }
    return found.get(0);
  }
}
