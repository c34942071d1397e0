package org.p15kit.cardio.failure;

import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import javax.smartcardio.CardException;
import javax.smartcardio.CardNotPresentException;
import org.p15kit.cardio.apdu.TransportException;
import org.p15kit.cardio.apdu.TransportException.Reason;

/**
 * Translates what {@code javax.smartcardio} providers throw. Our own provider states the cause by
 * type. The JDK's and others state it only in their messages, which are read here and nowhere else.
 */
public final class Failures {
  private static final int MAX_CAUSES = 8;

  private Failures() {}

  public interface Call {
    void run() throws CardException;
  }

  /** Translates a failure of a connected card, or of the list of readers. */
  public static TransportException translate(Throwable failure) {
    return translate(failure, Reason.REMOVED, "");
  }

  /** Translates a failure to connect, where a missing card is NO_CARD and not REMOVED. */
  public static TransportException translateConnect(Throwable failure, String reader) {
    return translate(failure, Reason.NO_CARD, reader);
  }

  /** Releases something. If that fails, the card or service is gone and it is released anyway. */
  public static void quietly(Call release) {
    try {
      release.run();
    } catch (CardException | RuntimeException e) {
      System.getLogger(Failures.class.getName())
          .log(System.Logger.Level.DEBUG, "Releasing a card or reader failed", e);
    }
  }

  private static TransportException translate(Throwable failure, Reason whenAbsent, String reader) {
    List<Throwable> chain =
        Stream.iterate(failure, Objects::nonNull, Throwable::getCause).limit(MAX_CAUSES).toList();
    for (Throwable cause : chain) {
      if (cause instanceof TransportException known) {
        return known;
      }
    }
    for (Throwable cause : chain) {
      Optional<PcscError> error = cause instanceof PcscException own ? own.error() : namedIn(cause);
      if (error.isPresent()) {
        Reason reason = error.get().reason();
        boolean showCode =
            reason == Reason.PROTOCOL || error.get() == PcscError.SCARD_E_PROTO_MISMATCH;
        String detail = showCode ? error.get().name() : reader;
        return new TransportException(
            reason == Reason.REMOVED ? whenAbsent : reason, detail, failure);
      }
    }
    for (Throwable cause : chain) {
      Reason reason = reasonOf(cause);
      if (reason != Reason.PROTOCOL) {
        return new TransportException(
            reason == Reason.REMOVED ? whenAbsent : reason, reader, failure);
      }
    }
    Throwable root = chain.get(chain.size() - 1);
    String detail = root.getMessage() == null ? root.getClass().getSimpleName() : root.getMessage();
    return new TransportException(Reason.PROTOCOL, detail, failure);
  }

  /** Returns the return code that a message gives by name or, as the JDK may, by number. */
  private static Optional<PcscError> namedIn(Throwable failure) {
    String text = String.valueOf(failure.getMessage()).toUpperCase(Locale.ROOT);
    return Arrays.stream(PcscError.values())
        .filter(e -> text.contains(e.name()) || text.contains(String.format("0X%08X", e.code())))
        .findFirst();
  }

  private static Reason reasonOf(Throwable failure) {
    String text = String.valueOf(failure.getMessage()).toLowerCase(Locale.ROOT);
    boolean emptyAnswer = failure instanceof IllegalArgumentException && text.contains("2 bytes");
    boolean cardGone =
        failure instanceof IllegalStateException
            && (text.contains("removed") || text.contains("disconnected"));
    if (failure instanceof CardNotPresentException || emptyAnswer || cardGone) {
      return Reason.REMOVED;
    }
    if (failure instanceof LinkageError || failure instanceof NoSuchAlgorithmException) {
      return Reason.NO_LIBRARY;
    }
    if (failure instanceof UnsupportedOperationException
        || text.contains("not supported")
        || text.contains("not implemented")) {
      return Reason.UNSUPPORTED;
    }
    return text.contains("exclusive access") ? Reason.IN_USE : Reason.PROTOCOL;
  }
}
