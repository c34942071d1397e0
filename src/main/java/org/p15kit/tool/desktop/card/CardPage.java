package org.p15kit.tool.desktop.card;

import java.util.Arrays;
import java.util.List;
import javax.swing.JButton;
import javax.swing.JComponent;
import javax.swing.JMenuItem;
import javax.swing.JSeparator;
import org.p15kit.cardio.apdu.TransportException;
import org.p15kit.pkcs15.model.Contents;
import org.p15kit.tool.desktop.keys.KeyFileActions;
import org.p15kit.tool.desktop.model.CardState;
import org.p15kit.tool.desktop.model.Desk;
import org.p15kit.tool.desktop.model.KeyFile;
import org.p15kit.tool.desktop.model.KeyWords;
import org.p15kit.tool.desktop.model.Simulator;
import org.p15kit.tool.desktop.model.Slot;
import org.p15kit.tool.desktop.ui.Buttons;
import org.p15kit.tool.desktop.ui.Glyph;
import org.p15kit.tool.desktop.ui.Pane;
import org.p15kit.tool.desktop.ui.Parts;
import org.p15kit.tool.desktop.ui.Scroller;
import org.p15kit.tool.desktop.ui.Text;
import org.p15kit.tool.desktop.ui.Tone;

/** The page of the selected reader: its card, or what to do about there being none. */
public final class CardPage extends Pane {
  private final Desk desk;
  private final CardActions actions;
  private final KeyFileActions files;
  private List<?> shown = List.of();

  public CardPage(CardActions actions, KeyFileActions files) {
    super(0);
    this.desk = actions.desk();
    this.actions = actions;
    this.files = files;
    desk.changed.follow(this::refresh);
  }

  private void refresh() {
    Slot slot = desk.selected();
    List<?> now = Arrays.asList(slot, desk.card(), desk.keyFile(), desk.whyNoReaders());
    if (now.equals(shown)) {
      return;
    }
    shown = now;
    clear().grow(slot == null ? noReader() : content(slot));
    Simulator simulator = slot == null ? null : slot.simulator();
    if (simulator != null && !desk.isLent()) {
      Pane bar =
          Pane.row(14)
              .grow(Text.caption("This card is simulated, and lasts until you quit."))
              .with(SimulatorBar.saboteur(simulator))
              .with(SimulatorBar.buttons(simulator, desk.card() != CardState.Bare.EMPTY));
      with(new JSeparator(), bar.pad(6, 28));
    }
  }

  private Pane noReader() {
    TransportException why = desk.whyNoReaders();
    String reason = why == null ? "Plug in a reader." : why.getMessage();
    return Parts.empty(
        Glyph.READER,
        Tone.ACCENT,
        "Connect a card reader",
        reason
            + " It will appear here by itself. Until then, you can try everything with a simulated card.",
        Buttons.primary("Use a simulated card", desk::addSimulator));
  }

  private JComponent content(Slot slot) {
    CardState state = slot.state();
    if (state instanceof CardState.Ready card) {
      return new Scroller(ready(card, slot));
    }
    if (state instanceof CardState.Unreadable card) {
      JButton retry = Buttons.plain("Try again", actions::readAgain);
      return Parts.empty(Glyph.ALERT, Tone.ERROR, "This card cannot be read", card.why(), retry);
    }
    return switch ((CardState.Bare) state) {
      case EMPTY ->
          Parts.empty(Glyph.READER, Tone.MUTED, "Insert a card", slot.name() + " is empty.");
      case READING ->
          Parts.empty(Glyph.CARD, Tone.MUTED, "Reading the card…", "Leave it in the reader.");
      case BLANK -> blank();
      case IN_BATCH ->
          Parts.empty(
              Glyph.BATCH,
              Tone.ACCENT,
              "A batch has the readers",
              "Finish it to look at single cards again.",
              Buttons.primary("Show the batch", () -> desk.show(Desk.Page.BATCH)));
    };
  }

  private Pane blank() {
    KeyFile file = desk.keyFile();
    JButton setUp = Buttons.plain("Set up without keys…", actions::setUp);
    if (file == null) {
      JButton[] ways = files.buttons();
      String text = "To personalise it, open or drop the key file from your vendor.";
      return Parts.empty(Glyph.CARD, Tone.ACCENT, "A blank card", text, ways[0], ways[1], setUp);
    }
    String text =
        "It is ready for keys from "
            + file.name()
            + ". You will see the plan before anything is written.";
    return Parts.empty(Glyph.CARD, Tone.ACCENT, "A blank card", text, personalise(), setUp);
  }

  private Pane ready(CardState.Ready state, Slot slot) {
    Contents card = state.contents();
    JButton lock =
        state.isUnlocked()
            ? Buttons.plain("Lock", Glyph.LOCK, actions::toggleLock)
            : Buttons.plain("Unlock…", Glyph.UNLOCK, actions::toggleLock);
    lock.setName("lock");
    JMenuItem erase = Buttons.item("Erase…", actions::erase);
    JButton more =
        Buttons.more("More actions", Buttons.item("Check and repair…", actions::check), erase);
    JButton personalise = personalise();
    personalise.setEnabled(!card.readOnly());
    String facts =
        KeyWords.join(
            card.label(), card.family(), slot.name(), card.readOnly() ? "read-only" : null);
    Pane columns =
        Pane.row(16)
            .align("top")
            .grow(Pane.column(16, KeyList.of(card, actions), ObjectList.of(card)))
            .with(
                Pane.column(16, PinList.of(state, actions), SpaceBar.section(card.space())),
                "width 260!");
    return Pane.column(
            18,
            Parts.header(state.name(), facts, lock, personalise, more),
            Parts.warnings(card.warnings(), actions.sheets()),
            columns)
        .pad(24, 28);
  }

  private JButton personalise() {
    return Buttons.primary("Personalise…", () -> actions.personalise(List.of()));
  }
}
