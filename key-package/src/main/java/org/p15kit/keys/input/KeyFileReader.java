package org.p15kit.keys.input;

import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.IntFunction;
import org.apache.commons.io.function.IOSupplier;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.attributes.KeyConventions;
import org.p15kit.keys.format.ByteSource;
import org.p15kit.keys.format.ReadPass;
import org.p15kit.keys.model.Credentials;
import org.p15kit.keys.model.KeyFormat;
import org.p15kit.keys.model.KeyPackage;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.KeyPackageException.Reason;
import org.p15kit.keys.model.KeySink;
import org.p15kit.keys.model.Progress;
import org.p15kit.keys.model.ReadReport;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.spool.KeySpool;
import org.p15kit.keys.spool.NameIndex;

/** Reads one key file. If it needs a password, key or option, prompts for it and starts again. */
public final class KeyFileReader {
  private static final Set<Reason> NEEDS =
      EnumSet.of(
          Reason.NEEDS_PASSWORD,
          Reason.NEEDS_TRANSPORT_KEY,
          Reason.NEEDS_PRIVATE_KEY,
          Reason.NEEDS_OPTION);

  private final ByteSource source;
  private final Progress progress;
  private Credentials credentials;

  public KeyFileReader(ByteSource source, Credentials credentials, Progress progress) {
    this.source = source;
    this.credentials = credentials;
    this.progress = progress;
  }

  public KeyPackage readAll() throws IOException {
    return withPrompts(
        () -> {
          List<SymmetricKey> keys = new ArrayList<>();
          try {
            return KeyPackage.of(keys, pass(keys::add, progress, keys));
          } catch (IOException | RuntimeException e) {
            keys.forEach(SymmetricKey::wipe);
            throw e;
          }
        });
  }

  /** Verifies the whole file in a first pass, and hands over its keys in a second. */
  public ReadReport stream(KeySink sink) throws IOException {
    withPrompts(
        () -> pass(SymmetricKey::wipe, (keys, part) -> progress.update(keys, part / 2), List.of()));
    return pass(sink, (keys, part) -> progress.update(keys, (1 + part) / 2), List.of());
  }

  SpooledFile spool() throws IOException {
    return withPrompts(
        () -> {
          KeySpool spool = new KeySpool();
          KeySink sink =
              key -> {
                try {
                  spool.add(key);
                } finally {
                  key.wipe();
                }
              };
          try {
            return new SpooledFile(spool, pass(sink, progress, spool.attributes()));
          } catch (IOException | RuntimeException e) {
            spool.close();
            throw e;
          }
        });
  }

  /** Hands over keys that count only if it returns. Call it in {@link #withPrompts}. */
  public ReadReport pass(KeySink sink) throws IOException {
    return pass(sink, progress, List.of());
  }

  /** Reads the file once. The keys that the sink has kept are checked for duplicate ids. */
  private ReadReport pass(KeySink sink, Progress listener, List<SymmetricKey> kept)
      throws IOException {
    ProgressMeter meter = new ProgressMeter(source, sink, listener);
    ReadPass reading = new ReadPass(meter.countingSource(), credentials, meter);
    KeyFormat format = FormatDetector.read(reading);
    warnOfDuplicateIds(kept, reading);
    ReadReport report = reading.finish(format);
    listener.update(report.keyCount(), 1);
    return report;
  }

  /** Streaming cannot check this, since it does not keep the earlier keys. */
  private static void warnOfDuplicateIds(List<SymmetricKey> keys, ReadPass reading) {
    IntFunction<@Nullable String> name = position -> deviceAndId(keys.get(position));
    NameIndex.of(keys.size(), name).repeats(name).stream()
        .mapToObj(position -> KeyConventions.describe(keys.get(position)))
        .forEach(key -> reading.warn("one device has several keys with the same id", key));
  }

  private static @Nullable String deviceAndId(SymmetricKey key) {
    String serial = key.device().serial();
    return key.id() == null && serial == null ? null : serial + "\0" + key.id();
  }

  /** Starts an attempt afresh whenever the prompt supplies what it lacked. */
  public <T> T withPrompts(IOSupplier<T> attempt) throws IOException {
    Credentials.Prompt prompt = credentials.prompt();
    Set<String> asked = new HashSet<>();
    while (true) {
      try {
        return attempt.get();
      } catch (KeyPackageException e) {
        boolean isNew = NEEDS.contains(e.reason()) && asked.add(e.reason() + " " + e.option());
        Credentials answer = prompt != null && isNew ? prompt.ask(e, credentials) : null;
        if (answer == null) {
          throw e;
        }
        credentials = answer;
      }
    }
  }
}
