package org.p15kit.tool.desktop.batch;

import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import javax.swing.JButton;
import javax.swing.JProgressBar;
import org.p15kit.tool.batch.BatchCounts;
import org.p15kit.tool.batch.ReaderStatus;
import org.p15kit.tool.desktop.model.Desk;
import org.p15kit.tool.desktop.model.Records;
import org.p15kit.tool.desktop.model.Slot;
import org.p15kit.tool.desktop.ui.Buttons;
import org.p15kit.tool.desktop.ui.Glyph;
import org.p15kit.tool.desktop.ui.Pane;
import org.p15kit.tool.desktop.ui.Parts;
import org.p15kit.tool.desktop.ui.Text;
import org.p15kit.tool.desktop.ui.Tone;

/** A batch under way: the counts, and a tile for each reader. */
final class RunView extends Pane {
  private static final int TILES_ACROSS = 2;

  private final Desk desk;
  private final Run run;
  private final Consumer<String> erased;
  private final JButton unfinished;
  private final Pane totals = Pane.column(12).pad(16, 20).surface();
  private final Pane tiles = Pane.column(16);

  RunView(Desk desk, Run run, Runnable review, Consumer<String> erased, Runnable finish) {
    super(16);
    this.desk = desk;
    this.run = run;
    this.erased = erased;
    unfinished = Buttons.plain("Unfinished cards…", review);
    String title = run.order.isRehearsal() ? "Rehearsing a batch" : "Issuing a batch";
    with(
        Parts.header(title, run.file.name(), unfinished, Buttons.primary("Finish…", finish)),
        totals,
        tiles);
    if (run.leftOut > 0) {
      with(
          Text.caption(
              "Left out: %s that you put on a card singly."
                  .formatted(Text.count(run.leftOut, "device"))));
    }
    if (run.order.isForBlankCards()) {
      with(
          Text.caption("Generated PINs, PUKs and SO PINs go to " + Records.letters(run.folder))
              .wrap());
    }
    pad(24, 28);
    run.changed.follow(this::refresh);
  }

  void refresh() {
    BatchCounts counts = run.counts;
    boolean writing =
        run.readers.values().stream().anyMatch(r -> r.state() == ReaderStatus.State.WRITING);
    // The cards in hand are reserved too, but they are nothing to worry about.
    int stuck =
        counts.unfinished() - (int) run.readers.values().stream().filter(RunView::isInHand).count();
    unfinished.setVisible(stuck > 0);
    JProgressBar bar = new JProgressBar(0, counts.total());
    bar.setValue(counts.issued());
    Pane figures =
        Pane.row(
            44,
            figure(counts.issued(), "done", Tone.SUCCESS),
            figure(counts.left(), "left", Tone.TEXT));
    if (stuck > 0) {
      figures.with(figure(stuck, "unfinished", Tone.WARNING));
    }
    if (counts.skipped() > 0) {
      figures.with(figure(counts.skipped(), "skipped", Tone.WARNING));
    }
    totals.clear().with(figures, bar);
    if (counts.isComplete() && !writing) {
      totals.with(
          Parts.banner(
              Tone.SUCCESS,
              "No device is left. Choose Finish to get the report and the keys for your server."));
    }
    showTiles();
  }

  private void showTiles() {

    // In the sidebar's order, whichever reader reported first.
    List<String> order = desk.slots().stream().map(Slot::name).toList();
    List<ReaderStatus> readers =
        run.readers.values().stream()
            .sorted(Comparator.comparingInt(status -> order.indexOf(status.reader())))
            .toList();

    Pane grid = Pane.row(16).constrain("wrap " + TILES_ACROSS).align("fill");
    readers.forEach(status -> grid.grow(tile(status)));
    tiles.clear().with(readers.isEmpty() ? waitingForReader() : grid);
  }

  private Pane waitingForReader() {
    String why =
        run.noReaders == null ? "Looking for readers…" : String.valueOf(run.noReaders.getMessage());
    return Parts.empty(Glyph.READER, Tone.MUTED, "Waiting for a reader", why).pad(30, 0);
  }

  private Pane tile(ReaderStatus status) {
    Slot slot =
        desk.slots().stream()
            .filter(s -> s.name().equals(status.reader()))
            .findFirst()
            .orElse(null);
    return Tile.of(
        status,
        run.counts.isComplete(),
        slot == null ? null : slot.simulator(),
        slot != null && slot.hasCard(),
        erased);
  }

  private static boolean isInHand(ReaderStatus status) {
    return status.state() == ReaderStatus.State.WRITING && status.device() != null;
  }

  private static Pane figure(int number, String word, Tone tone) {
    return Pane.row(
            8, Text.figure("%,d".formatted(number)).tone(tone).named(word), Text.muted(word))
        .align("baseline");
  }
}
