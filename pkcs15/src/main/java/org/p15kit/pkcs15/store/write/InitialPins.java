package org.p15kit.pkcs15.store.write;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.crypto.Randoms;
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

  private final Setup setup;
  private final WritePlan plan;
  private final Map<PinRole, char[]> generated = new EnumMap<>(PinRole.class);

  InitialPins(PinScheme scheme, Setup setup, WritePlan plan) throws IOException {
    this.setup = setup;
    this.plan = plan;
    user = list(scheme, PinRole.USER, setup.pin());
    pin = encode(user, setup.pin());
    Pkcs15Object pukEntry =
        scheme.puk() == null
            ? PinValues.unlistedPuk(user, scheme)
            : list(scheme, PinRole.PUK, setup.puk());
    puk = encode(pukEntry, setup.puk());
    soPin =
        scheme.so() == null
            ? new byte[0]
            : encode(list(scheme, PinRole.SO, setup.soPin()), setup.soPin());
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
    for (Map.Entry<PinRole, char[]> each : generated.entrySet()) {
      requireNonNull(setup.keeper()).keep(each.getKey(), each.getValue());
    }
  }

  /** Encodes the given value, or else a generated one. */
  private byte[] encode(Pkcs15Object entry, char @Nullable [] given) throws IOException {
    return plan.secrets.add(PinValues.encode(entry, given != null ? given : generate(entry), true));
  }

  private char[] generate(Pkcs15Object entry) throws RefusedException {
    if (setup.keeper() == null) {
      throw new RefusedException(
          RefusedException.Reason.INVALID,
          "The card needs a %s. Give one, or a keeper for a generated one."
              .formatted(PinEntries.name(entry)));
    }
    PinAttributes rules = PinEntries.rules(entry);
    int length =
        Math.max(rules.enforcedMinLength(), Math.min(GENERATED_LENGTH, rules.storedLength()));
    char[] digits = plan.secrets.add(Randoms.pin(length));
    generated.put(PinEntries.role(entry), digits);
    return digits;
  }

  /** Adds and returns the entry of a PIN. One that is generated is numeric. */
  private Pkcs15Object list(PinScheme scheme, PinRole role, char @Nullable [] value) {
    entries.add(entry(scheme, role, value == null || KeyPin.fits(value, Encoding.DECIMAL)));
    return entries.get(entries.size() - 1);
  }
}
