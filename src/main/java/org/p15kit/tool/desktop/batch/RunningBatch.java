package org.p15kit.tool.desktop.batch;

import static javax.swing.SwingUtilities.invokeLater;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.apdu.TransportException;
import org.p15kit.tool.batch.Batch;
import org.p15kit.tool.batch.BatchCounts;
import org.p15kit.tool.batch.BatchListener;
import org.p15kit.tool.batch.DeviceResult;
import org.p15kit.tool.batch.ReaderStatus;
import org.p15kit.tool.desktop.model.ChangeNotifier;
import org.p15kit.tool.desktop.model.DesktopModel;
import org.p15kit.tool.desktop.model.IssuedDevices;
import org.p15kit.tool.desktop.model.OpenKeyFile;
import org.p15kit.tool.desktop.ui.Form;

/** A batch under way, and a copy of its state for the event thread. */
final class RunningBatch implements BatchListener {
  final ChangeNotifier changed = new ChangeNotifier();
  final Map<String, ReaderStatus> readers = new LinkedHashMap<>();
  final OpenKeyFile file;
  final BatchRequest request;
  final Path folder;
  final Batch batch;

  /** How many devices were personalised one at a time, and so are not in the batch. */
  final int leftOut;

  BatchCounts counts;
  @Nullable TransportException noReaders;

  private final IssuedDevices issued;

  /** Opens the ledger, so it is not for the event thread. */
  RunningBatch(OpenKeyFile file, BatchRequest request, Path folder) throws IOException {
    this.file = file;
    this.request = request;
    this.folder = folder;
    issued = file.issued(request.isRehearsal());
    Set<String> writtenSingly = issued.unrecorded();
    leftOut = writtenSingly.size();
    if (file.keys().stream().map(OpenKeyFile::deviceOf).allMatch(writtenSingly::contains)) {
      throw new Form.Invalid("You have put every device of this key file on a card already.");
    }
    batch = Batch.open(file.spool(), request.settings(folder).without(writtenSingly), this);
    counts = batch.counts();
  }

  /** Starts to watch the readers and write cards. Not for the event thread. */
  void watch(DesktopModel model) throws IOException {
    batch
        .results(DeviceResult.State.ISSUED, DeviceResult.State.UNFINISHED)
        .forEach(result -> issued.addRecorded(result.device()));
    // Readers work side by side, so the trace tells their lines apart by thread.
    AtomicInteger jobs = new AtomicInteger();
    var job = ThreadLocal.withInitial(() -> "Batch job " + jobs.incrementAndGet());
    batch.watch(model.readers(request.isRehearsal()), model.options(job::get));
  }

  /** Waits for the writes in progress, and closes the ledger. Not for the event thread. */
  void close() {
    batch.close();
    request.wipe();
  }

  @Override
  public void readerChanged(ReaderStatus status) {
    if (status.device() != null) {
      issued.addRecorded(status.device());
    }
    onEventThread(
        () -> {
          if (status.state() == ReaderStatus.State.GONE) {
            readers.remove(status.reader());
          } else {
            readers.put(status.reader(), status);
          }
        });
  }

  @Override
  public void countsChanged(BatchCounts now) {
    onEventThread(() -> counts = now);
  }

  @Override
  public void noReaders(TransportException why) {
    onEventThread(() -> noReaders = why);
  }

  private void onEventThread(Runnable change) {
    invokeLater(
        () -> {
          change.run();
          changed.fire();
        });
  }
}
