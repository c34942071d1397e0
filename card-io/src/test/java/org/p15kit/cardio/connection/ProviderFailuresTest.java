package org.p15kit.cardio.connection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.ArgumentMatchers.anyInt;
import static org.mockito.ArgumentMatchers.anyLong;
import static org.mockito.Mockito.doThrow;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.never;
import static org.mockito.Mockito.times;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.when;
import static org.p15kit.cardio.Hex.bytes;
import static org.p15kit.cardio.TransportAssertions.assertFails;

import javax.smartcardio.ATR;
import javax.smartcardio.Card;
import javax.smartcardio.CardChannel;
import javax.smartcardio.CardException;
import javax.smartcardio.CardTerminal;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.p15kit.cardio.apdu.Command;
import org.p15kit.cardio.apdu.TransportException.Reason;

/** What providers throw, in the shapes that the JDK's uses. */
class ProviderFailuresTest {
  private static final Command ANY = Command.of(0, 0x44, 0, 0);

  private final CardTerminal terminal = mock();
  private final Card card = mock();
  private final CardChannel channel = mock();

  @BeforeEach
  void connectable() throws Exception {
    when(terminal.getName()).thenReturn("Desk\u001B[2J reader");
    when(terminal.connect("*")).thenReturn(card);
    when(card.getATR()).thenReturn(new ATR(bytes("3B00")));
    when(card.getProtocol()).thenReturn("T=1");
    when(card.getBasicChannel()).thenReturn(channel);
  }

  @ParameterizedTest
  @CsvSource({
    "SCARD_E_NO_SMARTCARD,      NO_CARD,       no card in the reader (Desk [2J reader). Insert",
    "SCARD_W_REMOVED_CARD,      NO_CARD,       Insert one",
    "SCARD_E_SHARING_VIOLATION, IN_USE,        Close that program",
    "SCARD_E_NO_SERVICE,        NO_SERVICE,    start pcscd",
    "SCARD_E_UNKNOWN_READER,    NO_READER,     Plug one in",
    "SCARD_W_UNRESPONSIVE_CARD, UNRESPONSIVE,  right way round",
    "SCARD_E_PROTO_MISMATCH,    RESET,         (SCARD_E_PROTO_MISMATCH)",
    "Unknown error 0x8010006a,  NOT_PERMITTED, polkit",
    "Unknown error 0x1f,        PROTOCOL,      (Unknown error 0x1f)",
  })
  void explainsAFailureToConnect(String error, Reason reason, String advice) throws Exception {
    when(terminal.connect("*")).thenThrow(failure(error));

    assertFails(reason, () -> CardConnection.open(terminal)).hasMessageContaining(advice);
  }

  @Test
  void everyFormOfAPulledCardIsARemoval() throws Exception {
    when(terminal.waitForCardAbsent(anyLong())).thenReturn(true, false);
    when(channel.transmit(any(), any()))
        .thenThrow(new IllegalArgumentException("apdu must be at least 2 bytes long"))
        .thenThrow(failure("SCARD_E_NOT_TRANSACTED"))
        .thenThrow(failure("SCARD_W_REMOVED_CARD"))
        .thenThrow(new IllegalStateException("Card has been removed"))
        .thenReturn(0);
    CardConnection connection = CardConnection.open(terminal);

    for (int form = 0; form < 5; form++) {
      assertFails(Reason.REMOVED, () -> connection.transmit(ANY));
    }
  }

  @Test
  void aFailedExchangeWithTheCardStillThereIsNotRepeated() throws Exception {
    when(channel.transmit(any(), any())).thenThrow(failure("SCARD_E_NOT_TRANSACTED"));

    assertFails(Reason.PROTOCOL, () -> CardConnection.open(terminal).transmit(ANY))
        .hasMessageContaining("SCARD_E_NOT_TRANSACTED");
    verify(channel).transmit(any(), any());
  }

  @Test
  void aResetIsRememberedUntilATransactionReportsIt() throws Exception {
    when(channel.transmit(any(), any())).thenThrow(failure("SCARD_W_RESET_CARD"));
    doThrow(failure("SCARD_W_RESET_CARD")).doNothing().when(card).beginExclusive();
    CardConnection connection = CardConnection.open(terminal);

    assertFails(Reason.RESET, () -> connection.transmit(ANY));
    try (CardConnection.Transaction first = connection.begin()) {
      assertThat(first.cardWasReset()).isTrue();
      assertThatIllegalStateException().isThrownBy(connection::begin);
    }
    assertThat(connection.begin().cardWasReset()).isFalse();
    verify(terminal, times(3)).connect("*");
  }

  @Test
  void connectingIsRetriedAfterEachResetByAnotherProgram() throws Exception {
    CardException reset = failure("SCARD_W_RESET_CARD");
    when(terminal.connect("*"))
        .thenThrow(reset, failure("SCARD_E_PROTO_MISMATCH"))
        .thenReturn(card)
        .thenThrow(reset)
        .thenReturn(card);
    doThrow(reset, reset, reset).doNothing().when(card).beginExclusive();

    assertThat(CardConnection.open(terminal).begin().cardWasReset()).isTrue();

    verify(channel, never()).transmit(any(), any());
  }

  @Test
  void aForgottenProtocolIsAResetAndTheCommandIsNotRepeated() throws Exception {
    when(channel.transmit(any(), any())).thenThrow(failure("SCARD_E_PROTO_MISMATCH"));
    CardConnection connection = CardConnection.open(terminal);

    assertFails(Reason.RESET, () -> connection.transmit(ANY));

    assertThat(connection.begin().cardWasReset()).isTrue();
    verify(channel).transmit(any(), any());
  }

  @Test
  void disconnectsEvenIfTheTransactionCannotBeEnded() throws Exception {
    doThrow(failure("SCARD_W_REMOVED_CARD")).when(card).endExclusive();
    CardConnection connection = CardConnection.open(terminal);
    connection.begin();

    connection.close();
    connection.closeAndReset();

    verify(card).disconnect(false);
    verify(card, never()).disconnect(true);
    assertThatIllegalStateException().isThrownBy(() -> connection.transmit(ANY));
  }

  @Test
  void aProviderNeedsNeitherTransactionsNorControl() throws Exception {
    doThrow(new UnsupportedOperationException()).when(card).beginExclusive();
    when(card.transmitControlCommand(anyInt(), any()))
        .thenThrow(failure("Unknown error 0x32"))
        .thenThrow(failure("SCARD_W_REMOVED_CARD"));
    CardConnection connection = CardConnection.open(terminal);

    connection.begin().close();

    verify(card, never()).endExclusive();
    assertThat(connection.pinpad()).isEmpty();
    assertFails(Reason.REMOVED, connection::pinpad);
  }

  private static CardException failure(String error) {
    return new CardException("call failed", new Exception(error));
  }
}
