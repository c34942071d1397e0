package org.p15kit.pkcs15.backend;

import java.io.IOException;
import java.util.List;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;
import org.p15kit.pkcs15.model.ComputedOn;
import org.p15kit.pkcs15.model.Plan;

/** Planned writes. Closing wipes the secrets among them, carried out or not. */
public interface PreparedWrites extends AutoCloseable {
  /** Returns every write in order; none if there is nothing to do. */
  List<Plan.Write> writes();

  int bytesNeeded();

  /** Returns the bytes free before, or null if the token does not track its space. */
  @Nullable Integer bytesFree();

  /** Returns where the new key with this id will be used. */
  ComputedOn computedOn(String keyId);

  /** Carries out the writes and reads them back, reporting how many are done. */
  void commit(IntConsumer done) throws IOException;

  @Override
  void close();
}
