package org.p15kit.tool.desktop.batch;

import org.jspecify.annotations.Nullable;
import org.p15kit.tool.batch.BatchException;
import org.p15kit.tool.batch.BatchException.Remedy;
import org.p15kit.tool.batch.ReaderStatus;
import org.p15kit.tool.desktop.card.SimulatorControls;
import org.p15kit.tool.desktop.model.ReaderModel;
import org.p15kit.tool.desktop.ui.Buttons;
import org.p15kit.tool.desktop.ui.MigPanel;
import org.p15kit.tool.desktop.ui.PlainLabel;
import org.p15kit.tool.desktop.ui.SvgIcon;
import org.p15kit.tool.desktop.ui.ThemeColor;

/** One reader's state, large enough to be read at a glance. */
final class ReaderTile {
  private record Appearance(SvgIcon icon, ThemeColor color, String word) {}

  private ReaderTile() {}

  static MigPanel of(
      ReaderStatus status,
      boolean complete,
      @Nullable ReaderModel reader,
      LedgerCorrections corrections) {
    Appearance appearance =
        switch (status.state()) {
          case EMPTY, GONE, PLANNED ->
              new Appearance(
                  SvgIcon.READER, ThemeColor.MUTED, complete ? "No keys left" : "Insert a card");
          case WRITING -> new Appearance(SvgIcon.CARD, ThemeColor.ACCENT, "Writing…");
          case DONE -> new Appearance(SvgIcon.TICK, ThemeColor.SUCCESS, "Done");
          case ALREADY_DONE -> new Appearance(SvgIcon.INFO, ThemeColor.WARNING, "Done before");
          case FAILED -> new Appearance(SvgIcon.ALERT, ThemeColor.ERROR, "Failed");
        };
    boolean idle = appearance.color() == ThemeColor.MUTED;
    MigPanel heading =
        MigPanel.column(
            2,
            PlainLabel.muted(ReaderModel.shortName(status.reader())).wrap(),
            PlainLabel.figure(appearance.word())
                .wrap()
                .color(idle ? ThemeColor.TEXT : appearance.color())
                .named("state " + status.reader()));
    MigPanel tile =
        MigPanel.column(
            10, MigPanel.row(16, appearance.icon().badge(64, appearance.color())).grow(heading));
    MigPanel message = MigPanel.column(4);
    if (idle && !complete) {
      message.with(PlainLabel.muted("Writing starts as soon as it is in."));
    } else if (!idle) {
      String text = RemedyHints.add(status.message(), status.failure());
      message.with(PlainLabel.body(text).wrap());
    }
    if (status.failure() instanceof BatchException e && e.remedy() == Remedy.EXPLAIN_CHIP) {
      message.with(
          MigPanel.row(
              0, Buttons.plain(RemedyHints.ERASED, () -> corrections.recordErased(e.card()))));
    }
    status.warnings().stream()
        .limit(2)
        .forEach(warning -> message.with(PlainLabel.caption(warning).wrap()));
    tile.with(message, "hmin max(40, pref), pushy, aligny top");
    if (reader != null && reader.simulator() != null) {
      tile.with(
          MigPanel.row(0, SimulatorControls.buttons(reader.simulator(), reader.hasCard())),
          MigPanel.row(0, SimulatorControls.pullCheckBox(reader.simulator())).pad(0, 8));
    }
    tile.pad(18, 20);
    return idle ? tile.surface() : tile.tint(appearance.color(), 2);
  }
}
