package org.p15kit.pkcs15.application;

import java.io.IOException;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.Encoding;
import org.p15kit.pkcs15.backend.KeyPin;
import org.p15kit.pkcs15.backend.TokenPin;
import org.p15kit.pkcs15.model.PinInfo;
import org.p15kit.pkcs15.model.PinStatus;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.objects.PinEntries;
import org.p15kit.pkcs15.objects.PinStore;
import org.p15kit.pkcs15.syntax.PinAttributes;
import org.p15kit.pkcs15.syntax.PinFlag;
import org.p15kit.pkcs15.syntax.Pkcs15Object;

/** A PIN with an AODF entry, whose flags and encoding are enforced. */
record Pkcs15Pin(PinStore pins, AccessControl access, Pkcs15Object entry) implements TokenPin {
  @Override
  public PinInfo info() {
    return PinEntries.info(entry);
  }

  @Override
  public PinStatus status() throws IOException {
    return pins.status(entry);
  }

  @Override
  public boolean isVerified() {
    return pins.verified().contains(PinEntries.id(entry));
  }

  @Override
  public boolean hasPinpad() throws IOException {
    return pins.hasPinpad(entry);
  }

  @Override
  public void verify(char @Nullable [] value, boolean lastTry) throws IOException {
    pins.verify(entry, value, lastTry);
    access.renewConsent(PinEntries.id(entry));
  }

  @Override
  public void change(char @Nullable [] old, char @Nullable [] value, boolean lastTry)
      throws IOException {
    checkNewValue(PinFlag.CHANGE_DISABLED, "changed", value);
    pins.change(entry, old, value, lastTry);
  }

  @Override
  public void unblock(char @Nullable [] puk, char @Nullable [] value, boolean lastTry)
      throws IOException {
    checkNewValue(PinFlag.UNBLOCK_DISABLED, "unblocked", value);
    pins.unblock(entry, puk, value, lastTry);
  }

  private void checkNewValue(PinFlag ban, String verb, char @Nullable [] value) throws IOException {
    PinAttributes rules = PinEntries.rules(entry);
    if (rules.has(ban)) {
      throw new RefusedException(
          RefusedException.Reason.POLICY,
          "The token says that the %s cannot be %s.".formatted(PinEntries.name(entry), verb));
    }
    Encoding encoding = PinEntries.encoding(rules);
    if (value != null && encoding != null && !KeyPin.fits(value, encoding)) {
      throw PinEntries.malformed(
          entry,
          "The new %s must be %s. Nothing was sent to the token."
              .formatted(PinEntries.name(entry), encoding.name().toLowerCase(Locale.ROOT)));
    }
  }
}
