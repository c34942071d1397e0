package org.p15kit.cardio;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertThrows;

import org.assertj.core.api.AbstractThrowableAssert;
import org.junit.jupiter.api.function.Executable;
import org.p15kit.cardio.apdu.TransportException;
import org.p15kit.cardio.apdu.TransportException.Reason;

/** Asserts on transport failures. */
public final class TransportAssertions {
  private TransportAssertions() {}

  public static AbstractThrowableAssert<?, ?> assertFails(Reason reason, Executable call) {
    TransportException failure = assertThrows(TransportException.class, call);
    if (failure.reason() != reason) {
      throw new AssertionError("Expected " + reason + ", not " + failure.reason(), failure);
    }
    return assertThat(failure);
  }
}
