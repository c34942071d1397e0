package org.p15kit.keys.rfc6031;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p15kit.ber.DerWriter;
import org.p15kit.keys.attributes.KeyConventions;
import org.p15kit.keys.cms.CmsWriter;
import org.p15kit.keys.format.CheckDigits;
import org.p15kit.keys.format.FormatWriter;
import org.p15kit.keys.format.InputLimits;
import org.p15kit.keys.format.Losses;
import org.p15kit.keys.format.WrittenIds;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.KeyPackageException.Reason;
import org.p15kit.keys.model.Protection;
import org.p15kit.keys.model.Secret;
import org.p15kit.keys.model.SymmetricKey;

/**
 * Writes one SymmetricKeyPackage. DER puts lengths first, and secrets must not be spooled to a
 * disk, so the package is built in memory.
 *
 * <p>If all keys are for one device, its attributes are the package's. Otherwise each key carries
 * those of its own device, which the RFC's extensible attribute sets allow.
 */
public final class PackageWriter implements FormatWriter {
  private final OutputStream out;
  private final Protection protection;
  private final Losses losses;
  private final DerWriter der = new DerWriter();
  private final AttributeWriter writer = new AttributeWriter(der);
  private final WrittenIds ids = new WrittenIds();

  /** The keys that wait until it is known whether the package is for one device. */
  private final List<SymmetricKey> pending = new ArrayList<>();

  private boolean severalDevices;
  private long count;

  public PackageWriter(OutputStream out, Protection protection, Losses losses) {
    this.out = out;
    this.protection = protection;
    this.losses = losses;
  }

  @Override
  public void write(SymmetricKey key) throws KeyPackageException {
    count++;
    AttributeWriter.reportLosses(key, losses);
    ConformanceCheck.check(key, losses);
    SymmetricKey.Builder complete = CheckDigits.onlyDecimal(key, losses).toBuilder();
    complete.id(ids.next(key)).algorithmName(KeyConventions.algorithmUri(key));
    if (!pending.isEmpty() && !pending.get(0).device().equals(key.device())) {
      severalDevices = true;
      appendPending();
    }
    if (severalDevices) {
      append(complete.build());
    } else {
      pending.add(complete.secret(copy(key.secret())).build());
    }
  }

  @Override
  public void finish() throws IOException {
    byte[] shared = severalDevices ? new byte[0] : AttributeWriter.encode(pending.get(0).device());
    appendPending();
    CmsWriter.write(writer.finish(shared), protection, out);
  }

  @Override
  public void wipe() {
    pending.forEach(SymmetricKey::wipe);
    der.close();
  }

  private void appendPending() throws KeyPackageException {
    for (SymmetricKey key : pending) {
      append(key);
      key.wipe();
    }
    pending.clear();
  }

  private void append(SymmetricKey key) throws KeyPackageException {
    writer.key(key, severalDevices ? AttributeWriter.encode(key.device()) : new byte[0]);
    if (der.size() > InputLimits.inMemoryBytes()) {
      der.close();
      throw new KeyPackageException(
          Reason.OVER_LIMIT,
          "an RFC 6031 package is built in memory, and "
              + count
              + " keys do not fit; write PSKC, or give Java more memory");
    }
  }

  private static @Nullable Secret copy(@Nullable Secret secret) {
    return secret == null ? null : KeyConventions.take(secret.bytes());
  }
}
