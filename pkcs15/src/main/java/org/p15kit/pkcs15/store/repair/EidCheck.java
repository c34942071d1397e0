package org.p15kit.pkcs15.store.repair;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.p15kit.pkcs15.model.Finding;
import org.p15kit.pkcs15.objects.ObjectNames;
import org.p15kit.pkcs15.store.directory.Catalog;
import org.p15kit.pkcs15.syntax.CommonKeyAttributes;
import org.p15kit.pkcs15.syntax.Flags;
import org.p15kit.pkcs15.syntax.KeyAccessFlag;
import org.p15kit.pkcs15.syntax.ObjectClass;
import org.p15kit.pkcs15.syntax.ObjectFlag;
import org.p15kit.pkcs15.syntax.ObjectType;
import org.p15kit.pkcs15.syntax.ObjectValue;
import org.p15kit.pkcs15.syntax.PinAttributes;
import org.p15kit.pkcs15.syntax.Pkcs15Object;
import org.p15kit.pkcs15.syntax.SubClassAttributes;
import org.p15kit.pkcs15.syntax.TokenFlag;
import org.p15kit.pkcs15.syntax.ValueAttributes;

/** Checks a card that claims annex C's EID profile. "Must" gives faults, "should" notes. */
record EidCheck(Catalog catalog, List<Finding> findings) {
  private static final int MIN_PIN_LENGTH = 4;
  private static final int MIN_RSA_BITS = 1024;
  private static final Set<String> KEY_TYPES =
      Set.of("privateRSAKey", "privateECKey", "privateDSAKey");

  void run() throws IOException {
    if (!catalog.tokenInfo().tokenflags().has(TokenFlag.EID_COMPLIANT)) {
      return;
    }
    List<Pkcs15Object> keys = catalog.objects(ObjectClass.PRIVATE_KEY);
    List<Pkcs15Object> certificates = catalog.objects(ObjectClass.CERTIFICATE);
    // OpenSC claims the profile for every card, before it has any key.
    should(keys.size() >= 2, "the card has fewer than two private keys");
    for (Pkcs15Object key : keys) {
      privateKey(key);
      should(
          certificates.stream().anyMatch(other -> Objects.equals(other.iD(), key.iD())),
          ObjectNames.of(key) + " has no certificate");
    }
    for (Pkcs15Object certificate : certificates) {
      String name = ObjectNames.of(certificate);
      must(certificate.label() != null, name + " has no label");
      if (certificate.typeAttributes() instanceof ValueAttributes.X509CertificateAttributes x509) {
        must(
            x509.subject() == null && x509.issuer() == null && x509.serialNumber() == null,
            name + " repeats its subject, issuer or serial number in its entry");
      } else {
        must(false, name + " is not an X.509 certificate");
      }
    }
    for (Pkcs15Object object : catalog.objects()) {
      CommonKeyAttributes key = object.keyAttributes();
      must(
          key == null || (key.startDate() == null && key.endDate() == null),
          ObjectNames.of(object) + " has a start or end date");
      PinAttributes pin = object.pinAttributes();
      must(
          pin == null || pin.enforcedMinLength() >= MIN_PIN_LENGTH,
          ObjectNames.of(object) + " may be shorter than four characters");
    }
  }

  private void privateKey(Pkcs15Object key) {
    String name = ObjectNames.of(key);
    must(KEY_TYPES.contains(key.type().name()), name + " is not an RSA, EC or DSA key");
    must(key.flags().has(ObjectFlag.PRIVATE), name + " is not a private object");
    must(
        key.authId() != null
            || !key.commonObjectAttributes().accessControlRules().isEmpty()
            || key.value() instanceof ObjectValue.DirectProtected
            || key.value() instanceof ObjectValue.IndirectProtected,
        name + " is guarded by neither a PIN nor encryption");
    must(
        !key.type().equals(ObjectType.PRIVATE_RSA_KEY)
            || Objects.requireNonNullElse(key.keyLength(), MIN_RSA_BITS) >= MIN_RSA_BITS,
        name + " is shorter than 1024 bits");
    must(
        !(key.subClassAttributes() instanceof SubClassAttributes.CommonPrivateKeyAttributes more)
            || more.subjectName() == null,
        name + " has a subjectName");
    Flags<KeyAccessFlag> access = requireNonNull(key.keyAttributes()).accessFlags();
    should(
        access != null && access.has(KeyAccessFlag.SENSITIVE), name + " is not marked sensitive");
  }

  private void must(boolean holds, String otherwise) {
    if (!holds) {
      findings.add(new Finding(Finding.Kind.EID_PROFILE, "annex C: " + otherwise, false));
    }
  }

  private void should(boolean holds, String otherwise) {
    if (!holds) {
      findings.add(new Finding(Finding.Kind.NOTE, "annex C: " + otherwise, false));
    }
  }
}
