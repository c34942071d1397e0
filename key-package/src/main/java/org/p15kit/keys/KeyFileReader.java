package org.p15kit.keys;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.commons.io.function.IOSupplier;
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
import org.p15kit.keys.model.WriteReport;

/** Reads one key file. If it needs a password, key or option, prompts for it and starts again. */
final class KeyFileReader {
  private static final Set<Reason> NEEDS =
      EnumSet.of(
          Reason.NEEDS_PASSWORD,
          Reason.NEEDS_TRANSPORT_KEY,
          Reason.NEEDS_PRIVATE_KEY,
          Reason.NEEDS_OPTION);

  private final ByteSource source;
  private final Progress progress;
  private Credentials credentials;

  KeyFileReader(ByteSource source, Credentials credentials, Progress progress) {
    this.source = source;
    this.credentials = credentials;
    this.progress = progress;
  }

  KeyPackage readAll() throws IOException {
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
  ReadReport stream(KeySink sink) throws IOException {
    withPrompts(
        () -> pass(SymmetricKey::wipe, (keys, part) -> progress.update(keys, part / 2), List.of()));
    return pass(sink, (keys, part) -> progress.update(keys, (1 + part) / 2), List.of());
  }

  /** Hands the keys to a writer, which is opened afresh for each attempt. */
  WriteReport convert(Path target, FormatWriters.Factory factory) throws IOException {
    return withPrompts(
        () -> {
          try (KeyFileWriter writer = new KeyFileWriter(target, factory)) {
            ReadReport read = pass(writer::writeAndWipe, progress, List.of());
            return writer.commit(read.warnings(), read.assumptions());
          }
        });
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

  /** Only {@link #readAll} can check this, since streaming does not keep the earlier keys. */
  private static void warnOfDuplicateIds(List<SymmetricKey> keys, ReadPass reading) {
    Set<String> seen = new HashSet<>();
    for (SymmetricKey key : keys) {
      boolean named = key.id() != null || key.device().serial() != null;
      if (named && !seen.add(key.device().serial() + "\0" + key.id())) {
        reading.warn("one device has several keys with the same id", KeyConventions.describe(key));
      }
    }
  }

  private <T> T withPrompts(IOSupplier<T> attempt) throws IOException {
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
