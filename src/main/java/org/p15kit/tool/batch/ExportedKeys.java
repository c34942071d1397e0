package org.p15kit.tool.batch;

import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.BiFunction;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.spool.KeySpool;
import org.p15kit.tool.batch.device.DeviceKeys;

/**
 * Feeds a writer with the keys of many devices. Each device's secrets are wiped before the next's.
 */
final class ExportedKeys implements Iterator<SymmetricKey>, AutoCloseable {
  private final Iterator<DeviceKeys> devices;
  private final KeySpool.Loan loan;
  private final BiFunction<DeviceKeys, KeySpool.Loan, List<SymmetricKey>> keysOf;
  private Iterator<SymmetricKey> keys = Collections.emptyIterator();

  ExportedKeys(
      Iterator<DeviceKeys> devices,
      KeySpool.Loan loan,
      BiFunction<DeviceKeys, KeySpool.Loan, List<SymmetricKey>> keysOf) {
    this.devices = devices;
    this.loan = loan;
    this.keysOf = keysOf;
  }

  @Override
  public boolean hasNext() {
    while (!keys.hasNext() && devices.hasNext()) {
      loan.close();
      keys = keysOf.apply(devices.next(), loan).iterator();
    }
    return keys.hasNext();
  }

  @Override
  public SymmetricKey next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    return keys.next();
  }

  @Override
  public void close() {
    loan.close();
  }
}
