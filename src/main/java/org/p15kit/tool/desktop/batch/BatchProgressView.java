package org.p15kit.tool.desktop.batch;

import static org.p15kit.tool.desktop.model.DisplayText.count;

import java.util.Comparator;
import java.util.List;
import javax.swing.JButton;
import javax.swing.JProgressBar;
import org.p15kit.tool.batch.BatchCounts;
import org.p15kit.tool.batch.ReaderStatus;
import org.p15kit.tool.batch.ReaderStatus.State;
import org.p15kit.tool.desktop.model.BatchStorage;
import org.p15kit.tool.desktop.model.DesktopModel;
import org.p15kit.tool.desktop.model.ReaderModel;
import org.p15kit.tool.desktop.ui.Buttons;
import org.p15kit.tool.desktop.ui.MigPanel;
import org.p15kit.tool.desktop.ui.PlainLabel;
import org.p15kit.tool.desktop.ui.SvgIcon;
import org.p15kit.tool.desktop.ui.ThemeColor;
import org.p15kit.tool.desktop.ui.Widgets;

/** A batch under way: the counts, and a tile for each reader. */
final class BatchProgressView extends MigPanel {
  private static final int TILES_ACROSS = 2;

  private final DesktopModel model;
  private final RunningBatch running;
  private final LedgerCorrections corrections;
  private final JButton unfinished;
  private final MigPanel totals = MigPanel.column(12).pad(16, 20).surface();
  private final MigPanel tiles = MigPanel.column(16);

  BatchProgressView(
      DesktopModel model, RunningBatch running, LedgerCorrections corrections, Runnable finish) {
    super(16);
    this.model = model;
    this.running = running;
    this.corrections = corrections;
    unfinished = Buttons.plain("Unfinished cards…", corrections::freeKeys);
    String title = running.request.isRehearsal() ? "Rehearsing a batch" : "Issuing a batch";
    with(
        Widgets.header(title, running.file.name(), unfinished, Buttons.primary("Finish…", finish)),
        totals,
        tiles);
    if (running.leftOut > 0) {
      with(
          PlainLabel.caption(
              "Left out: %s that you put on a card singly."
                  .formatted(count(running.leftOut, "device"))));
    }
    if (running.request.blankCards()) {
      with(
          PlainLabel.caption(
                  "Generated PINs, PUKs and SO PINs go to " + BatchStorage.letters(running.folder))
              .wrap());
    }
    pad(24, 28);
    running.changed.subscribe(this::refresh);
  }

  void refresh() {
    BatchCounts counts = running.counts;
    boolean writing = running.readers.values().stream().anyMatch(r -> r.state() == State.WRITING);
    // Cards that are being written are reserved too, but do not count as unfinished here.
    long inProgress =
        running.readers.values().stream()
            .filter(r -> r.state() == State.WRITING && r.device() != null)
            .count();
    int abandoned = counts.unfinished() - (int) inProgress;
    unfinished.setVisible(abandoned > 0);
    JProgressBar bar = new JProgressBar(0, counts.total());
    bar.setValue(counts.issued());
    MigPanel figures =
        MigPanel.row(
            44,
            figure(counts.issued(), "done", ThemeColor.SUCCESS),
            figure(counts.left(), "left", ThemeColor.TEXT));
    if (abandoned > 0) {
      figures.with(figure(abandoned, "unfinished", ThemeColor.WARNING));
    }
    if (counts.skipped() > 0) {
      figures.with(figure(counts.skipped(), "skipped", ThemeColor.WARNING));
    }
    totals.clear().with(figures, bar);
    if (counts.isComplete() && !writing) {
      totals.with(
          Widgets.banner(
              ThemeColor.SUCCESS,
              "No device is left. Choose Finish to get the report and the keys for your server."));
    }
    showTiles();
  }

  private void showTiles() {
    // In the sidebar's order, whichever reader reported first.
    List<String> names = model.readerModels().stream().map(ReaderModel::name).toList();
    List<ReaderStatus> readers =
        running.readers.values().stream()
            .sorted(Comparator.comparingInt(status -> names.indexOf(status.reader())))
            .toList();

    MigPanel grid = MigPanel.row(16).constrain("wrap " + TILES_ACROSS).align("fill");
    readers.forEach(status -> grid.grow(tile(status)));
    tiles.clear().with(readers.isEmpty() ? waitingForReader() : grid);
  }

  private MigPanel waitingForReader() {
    String why =
        running.noReaders == null
            ? "Looking for readers…"
            : String.valueOf(running.noReaders.getMessage());
    return Widgets.placeholder(SvgIcon.READER, "Waiting for a reader", why).pad(30, 0);
  }

  private MigPanel tile(ReaderStatus status) {
    ReaderModel reader =
        model.readerModels().stream()
            .filter(r -> r.name().equals(status.reader()))
            .findFirst()
            .orElse(null);
    return ReaderTile.of(status, running.counts.isComplete(), reader, corrections);
  }

  private static MigPanel figure(int number, String word, ThemeColor color) {
    return MigPanel.row(
            8,
            PlainLabel.figure("%,d".formatted(number)).color(color).named(word),
            PlainLabel.muted(word))
        .align("baseline");
  }
}
