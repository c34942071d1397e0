package org.p15kit.tool.desktop.batch;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.p15kit.tool.batch.BatchException;
import org.p15kit.tool.batch.BatchException.Remedy;
import org.p15kit.tool.batch.ReaderStatus;
import org.p15kit.tool.desktop.card.SimulatorBar;
import org.p15kit.tool.desktop.model.Simulator;
import org.p15kit.tool.desktop.model.Slot;
import org.p15kit.tool.desktop.ui.Buttons;
import org.p15kit.tool.desktop.ui.Glyph;
import org.p15kit.tool.desktop.ui.Pane;
import org.p15kit.tool.desktop.ui.Text;
import org.p15kit.tool.desktop.ui.Tone;

/** One reader's state, large enough to be seen without looking up from the cards. */
final class Tile {
  private record Look(Glyph glyph, Tone tone, String word) {}

  private Tile() {}

  static Pane of(
      ReaderStatus status,
      boolean complete,
      @Nullable Simulator simulator,
      boolean hasCard,
      Consumer<String> erased) {
    Look look =
        switch (status.state()) {
          case EMPTY, GONE, PLANNED ->
              new Look(Glyph.READER, Tone.MUTED, complete ? "No keys left" : "Insert a card");
          case WRITING -> new Look(Glyph.CARD, Tone.ACCENT, "Writing…");
          case DONE -> new Look(Glyph.TICK, Tone.SUCCESS, "Done");
          case ALREADY_DONE -> new Look(Glyph.INFO, Tone.WARNING, "Done before");
          case FAILED -> new Look(Glyph.ALERT, Tone.ERROR, "Failed");
        };
    boolean idle = look.tone() == Tone.MUTED;
    Pane words =
        Pane.column(
            2,
            Text.muted(Slot.shortName(status.reader())).wrap(),
            Text.figure(look.word())
                .wrap()
                .tone(idle ? Tone.TEXT : look.tone())
                .named("state " + status.reader()));
    Pane tile = Pane.column(10, Pane.row(16, look.glyph().badge(64, look.tone())).grow(words));
    Pane message = Pane.column(4);
    if (idle && !complete) {
      message.with(Text.muted("Writing starts as soon as it is in."));
    } else if (!idle) {
      String text = Advice.add(status.message(), status.failure());
      message.with(Text.body(text).wrap().named("message " + status.reader()));
    }
    if (status.failure() instanceof BatchException e && e.remedy() == Remedy.EXPLAIN_CHIP) {
      message.with(Pane.row(0, Buttons.plain(Advice.ERASED, () -> erased.accept(e.card()))));
    }
    status.warnings().stream()
        .limit(2)
        .forEach(warning -> message.with(Text.caption(warning).wrap()));
    tile.with(message, "hmin max(40, pref), pushy, aligny top");
    if (simulator != null) {
      tile.with(
          Pane.row(0, SimulatorBar.buttons(simulator, hasCard)),
          Pane.row(0, SimulatorBar.saboteur(simulator)).pad(0, 8));
    }
    tile.pad(18, 20);
    return idle ? tile.surface() : tile.tint(look.tone(), 2);
  }
}
