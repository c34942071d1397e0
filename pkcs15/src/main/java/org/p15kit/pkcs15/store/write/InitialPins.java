package org.p15kit.pkcs15.store.write;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.Encoding;
import org.p15kit.pkcs15.backend.KeyPin;
import org.p15kit.pkcs15.card.PinValues;
import org.p15kit.pkcs15.card.WritePlan;
import org.p15kit.pkcs15.model.PinRole;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.model.Setup;
import org.p15kit.pkcs15.objects.PinEntries;
import org.p15kit.pkcs15.profile.PinScheme;
import org.p15kit.pkcs15.store.layout.FileIds;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.CommonObjectAttributes;
import org.p15kit.pkcs15.syntax.Flags;
import org.p15kit.pkcs15.syntax.ObjectFlag;
import org.p15kit.pkcs15.syntax.PinAttributes;
import org.p15kit.pkcs15.syntax.PinFlag;
import org.p15kit.pkcs15.syntax.Pkcs15Object;

/** The PINs with which a card is initialised: their entries, and their values as it stores them. */
public final class InitialPins {
  private static final int MIN_LENGTH = 4;
  private static final int GENERATED_LENGTH = 12;

  final Pkcs15Object user;
  final List<Pkcs15Object> entries = new ArrayList<>();
  final byte[] pin;
  final byte[] puk;
  final byte[] soPin;
  private final PinScheme scheme;
  private final Setup setup;
  private final WritePlan plan;
  private final Map<PinRole, byte[]> generated = new EnumMap<>(PinRole.class);

  InitialPins(PinScheme scheme, Setup setup, WritePlan plan) throws IOException {
    this.scheme = scheme;
    this.setup = setup;
    this.plan = plan;
    user = entry(scheme, PinRole.USER, isNumeric(setup.pin()));
    entries.add(user);
    pin = plan.wipeLater(PinValues.encode(user, setup.pin(), true));
    Pkcs15Object pukEntry = PinValues.unlistedPuk(user, scheme);
    if (scheme.puk() != null) {
      pukEntry = entry(scheme, PinRole.PUK, isNumeric(setup.puk()));
      entries.add(pukEntry);
    }
    puk = value(pukEntry, setup.puk(), scheme.minPukLength());
    if (scheme.so() == null) {
      soPin = new byte[0];
    } else {
      entries.add(entry(scheme, PinRole.SO, isNumeric(setup.soPin())));
      soPin = value(entries.get(entries.size() - 1), setup.soPin(), MIN_LENGTH);
    }
  }

  /** Returns the AODF entry of one of a scheme's PINs. */
  public static Pkcs15Object entry(PinScheme scheme, PinRole role, boolean numeric) {
    if (role == PinRole.USER) {
      PinAttributes rules = PinValues.rules(scheme, scheme.user(), numeric, MIN_LENGTH);
      return entry("User PIN", FileIds.USER_PIN, scheme.puk() == null ? null : FileIds.PUK, rules);
    }
    boolean isPuk = role == PinRole.PUK;
    PinAttributes rules =
        PinValues.rules(
            scheme,
            requireNonNull(isPuk ? scheme.puk() : scheme.so()),
            numeric,
            isPuk ? scheme.minPukLength() : MIN_LENGTH,
            isPuk ? PinFlag.UNBLOCKING_PIN : PinFlag.SO_PIN,
            PinFlag.UNBLOCK_DISABLED);
    return entry(isPuk ? "PUK" : "SO PIN", isPuk ? FileIds.PUK : FileIds.SO_PIN, null, rules);
  }

  /** Returns the AODF entry of a PIN that we create. */
  static Pkcs15Object entry(
      String label, Bytes authId, @Nullable Bytes unblockedBy, PinAttributes rules) {
    Flags<ObjectFlag> flags = Flags.of(ObjectFlag.PRIVATE, ObjectFlag.MODIFIABLE);
    return Pkcs15Object.pin(CommonObjectAttributes.of(label, flags, unblockedBy), authId, rules);
  }

  void passGeneratedToKeeper() throws IOException {
    for (Map.Entry<PinRole, byte[]> each : generated.entrySet()) {
      char[] digits = digits(each.getValue());
      try {
        requireNonNull(setup.keeper()).keep(each.getKey(), digits);
      } finally {
        Arrays.fill(digits, '\0');
      }
    }
  }

  /** Encodes the given value, or else a generated one. */
  private byte[] value(Pkcs15Object entry, char @Nullable [] given, int minLength)
      throws IOException {
    if (given != null) {
      return plan.wipeLater(PinValues.encode(entry, given, true));
    }
    if (setup.keeper() == null) {
      throw new RefusedException(
          RefusedException.Reason.INVALID,
          "The card needs a %s. Give one, or a keeper for a generated one."
              .formatted(PinEntries.name(entry)));
    }
    SecureRandom random = new SecureRandom();
    byte[] values =
        new byte[Math.max(minLength, Math.min(GENERATED_LENGTH, scheme.storedLength()))];
    for (int i = 0; i < values.length; i++) {
      // Spreadsheets drop a leading zero.
      values[i] = (byte) random.nextInt(i == 0 ? 1 : 0, 10);
    }
    generated.put(PinEntries.role(entry), plan.wipeLater(values));
    char[] digits = digits(values);
    try {
      return plan.wipeLater(PinValues.encode(entry, digits, true));
    } finally {
      Arrays.fill(digits, '\0');
    }
  }

  private static char[] digits(byte[] values) {
    char[] digits = new char[values.length];
    for (int i = 0; i < digits.length; i++) {
      digits[i] = Character.forDigit(values[i], 10);
    }
    return digits;
  }

  private static boolean isNumeric(char @Nullable [] value) {
    return value == null || KeyPin.fits(value, Encoding.DECIMAL);
  }
}
