package org.p15kit.pkcs15.card;

import java.util.Objects;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.connection.PinFormat;
import org.p15kit.pkcs15.model.PinException;
import org.p15kit.pkcs15.objects.PinEntries;
import org.p15kit.pkcs15.profile.PinScheme;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.CommonObjectAttributes;
import org.p15kit.pkcs15.syntax.Flags;
import org.p15kit.pkcs15.syntax.MalformedPinException;
import org.p15kit.pkcs15.syntax.ObjectFlag;
import org.p15kit.pkcs15.syntax.PinAttributes;
import org.p15kit.pkcs15.syntax.PinEncoder;
import org.p15kit.pkcs15.syntax.PinFlag;
import org.p15kit.pkcs15.syntax.PinType;
import org.p15kit.pkcs15.syntax.Pkcs15Object;

/** Turns PINs into what a card compares, or into what a pinpad needs to do that. */
public final class PinValues {
  private PinValues() {}

  /** Returns the rules for a PIN of a family's scheme. */
  public static PinAttributes rules(
      PinScheme scheme, int reference, boolean numeric, int minLength, PinFlag... more) {
    Flags<PinFlag> flags =
        Flags.of(PinFlag.INITIALIZED, PinFlag.NEEDS_PADDING, PinFlag.EXCHANGE_REF_DATA);
    for (PinFlag flag : more) {
      flags = flags.with(flag);
    }
    return PinAttributes.of(
        numeric ? flags : flags.with(PinFlag.CASE_SENSITIVE),
        numeric ? PinType.ASCII_NUMERIC : PinType.UTF8,
        minLength,
        scheme.storedLength(),
        scheme.storedLength(),
        reference,
        scheme.padByte() & 0xFF,
        null);
  }

  /** Returns a stand-in for the entry of a PUK that is part of another PIN and not in the AODF. */
  public static Pkcs15Object unlistedPuk(Pkcs15Object pin, @Nullable PinScheme scheme) {
    PinAttributes of = PinEntries.rules(pin);
    PinAttributes rules =
        scheme != null
            ? rules(scheme, of.pinReference(), false, scheme.minPukLength(), PinFlag.UNBLOCKING_PIN)
            : PinAttributes.of(
                of.pinFlags().with(PinFlag.UNBLOCKING_PIN),
                of.pinType(),
                of.minLength(),
                of.storedLength(),
                null,
                of.pinReference(),
                of.padChar(),
                of.path());
    return Pkcs15Object.pin(
        CommonObjectAttributes.of("PUK", Flags.none(ObjectFlag.class), null), Bytes.EMPTY, rules);
  }

  /** Encodes a value, or refuses one that the PIN's rules forbid. The caller wipes the result. */
  public static byte[] encode(Pkcs15Object pin, char[] value, boolean isNew) throws PinException {
    PinAttributes rules = PinEntries.rules(pin);
    try {
      // A value shorter than the minimum length cannot be right, and must not cost a try.
      return isNew || value.length > 0
          ? PinEncoder.encodeNew(rules, value)
          : PinEncoder.encode(rules, value);
    } catch (MalformedPinException e) {
      throw PinEntries.malformed(
          pin,
          "That cannot be the %s%s: %s. Nothing was sent to the card."
              .formatted(isNew ? "new " : "", PinEntries.name(pin), e.getMessage()));
    }
  }

  static PinFormat format(Pkcs15Object pin) {
    PinAttributes rules = PinEntries.rules(pin);
    Integer pad = rules.has(PinFlag.NEEDS_PADDING) ? rules.padChar() : null;
    return new PinFormat(
        switch (rules.pinType()) {
          case BCD -> PinFormat.Encoding.BCD;
          case HALF_NIBBLE_BCD -> PinFormat.Encoding.HALF_NIBBLE_BCD;
          case ASCII_NUMERIC, UTF8, ISO9564_1 -> PinFormat.Encoding.ASCII;
        },
        rules.enforcedMinLength(),
        Objects.requireNonNullElse(rules.maxLength(), Integer.MAX_VALUE),
        rules.storedLength(),
        pad == null ? OptionalInt.empty() : OptionalInt.of(pad));
  }
}
