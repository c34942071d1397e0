package org.p15kit.tool.desktop.card;

import static org.p15kit.tool.desktop.model.DisplayText.join;

import java.util.Arrays;
import javax.swing.JButton;
import javax.swing.JComponent;
import javax.swing.JMenuItem;
import javax.swing.JSeparator;
import org.p15kit.cardio.apdu.TransportException;
import org.p15kit.pkcs15.model.Contents;
import org.p15kit.tool.desktop.keys.KeyFileActions;
import org.p15kit.tool.desktop.model.CardState;
import org.p15kit.tool.desktop.model.DesktopModel;
import org.p15kit.tool.desktop.model.OpenKeyFile;
import org.p15kit.tool.desktop.model.ReaderModel;
import org.p15kit.tool.desktop.model.Simulator;
import org.p15kit.tool.desktop.ui.Buttons;
import org.p15kit.tool.desktop.ui.FittedScrollPane;
import org.p15kit.tool.desktop.ui.MigPanel;
import org.p15kit.tool.desktop.ui.PlainLabel;
import org.p15kit.tool.desktop.ui.SvgIcon;
import org.p15kit.tool.desktop.ui.Widgets;

/** The page of the selected reader: its card, or what to do about there being none. */
public final class CardPage extends MigPanel {
  private final DesktopModel model;
  private final CardActions actions;
  private final KeyFileActions files;

  public CardPage(CardActions actions, KeyFileActions files) {
    super(0);
    this.model = actions.model();
    this.actions = actions;
    this.files = files;
    model.changed.watch(
        () -> Arrays.asList(model.selected(), model.card(), model.keyFile(), model.whyNoReaders()),
        this::rebuild);
  }

  private void rebuild() {
    ReaderModel reader = model.selected();
    clear().grow(reader == null ? noReader() : content(reader));
    Simulator simulator = reader == null ? null : reader.simulator();
    if (simulator != null && !model.isBatchRunning()) {
      MigPanel bar =
          MigPanel.row(14)
              .grow(PlainLabel.caption("This card is simulated, and lasts until you quit."))
              .with(SimulatorControls.pullCheckBox(simulator))
              .with(SimulatorControls.buttons(simulator, model.card() != CardState.Simple.EMPTY));
      with(new JSeparator(), bar.pad(6, 28));
    }
  }

  private MigPanel noReader() {
    TransportException why = model.whyNoReaders();
    String reason = why == null ? "Plug in a reader." : why.getMessage();
    return Widgets.placeholder(
        SvgIcon.READER,
        "Connect a card reader",
        reason
            + " It will appear here by itself. Until then, you can try everything with a simulated card.",
        Buttons.primary("Use a simulated card", model::addSimulator));
  }

  private JComponent content(ReaderModel reader) {
    CardState state = reader.state();
    if (state instanceof CardState.Ready card) {
      return new FittedScrollPane(ready(card, reader));
    }
    if (state instanceof CardState.Unreadable card) {
      JButton retry = Buttons.plain("Try again", actions::readAgain);
      return Widgets.placeholder(SvgIcon.ALERT, "This card cannot be read", card.why(), retry);
    }
    return switch ((CardState.Simple) state) {
      case EMPTY ->
          Widgets.placeholder(SvgIcon.READER, "Insert a card", reader.name() + " is empty.");
      case READING ->
          Widgets.placeholder(SvgIcon.CARD, "Reading the card…", "Leave it in the reader.");
      case BLANK -> blank();
      case IN_BATCH ->
          Widgets.placeholder(
              SvgIcon.BATCH,
              "A batch has the readers",
              "Finish it to look at single cards again.",
              Buttons.primary("Show the batch", () -> model.show(DesktopModel.Page.BATCH)));
    };
  }

  private MigPanel blank() {
    OpenKeyFile file = model.keyFile();
    JButton setUp = Buttons.plain("Set up without keys…", actions::setUp);
    if (file == null) {
      JButton[] open = files.buttons();
      String text = "To personalise it, open or drop the key file from your vendor.";
      return Widgets.placeholder(SvgIcon.CARD, "A blank card", text, open[0], open[1], setUp);
    }
    String text =
        "It is ready for keys from %s. You will see the plan before anything is written."
            .formatted(file.name());
    return Widgets.placeholder(SvgIcon.CARD, "A blank card", text, personalise(), setUp);
  }

  private MigPanel ready(CardState.Ready state, ReaderModel reader) {
    Contents card = state.contents();
    JButton lock =
        state.isUnlocked()
            ? Buttons.plain("Lock", SvgIcon.LOCK, actions::toggleLock)
            : Buttons.plain("Unlock…", SvgIcon.UNLOCK, actions::toggleLock);
    lock.setName("lock");
    JMenuItem erase = Buttons.item("Erase…", actions::erase);
    JButton more =
        Buttons.more("More actions", Buttons.item("Check and repair…", actions::check), erase);
    JButton personalise = personalise();
    personalise.setEnabled(!card.readOnly());
    String facts =
        join(card.label(), card.family(), reader.name(), card.readOnly() ? "read-only" : null);
    MigPanel columns =
        MigPanel.row(16)
            .align("top")
            .grow(MigPanel.column(16, KeyList.of(card, actions), ObjectList.of(card)))
            .with(
                MigPanel.column(
                    16, PinList.of(state, actions), SpaceUsageBar.section(card.space())),
                "width 260!");
    return MigPanel.column(
            18,
            Widgets.header(state.name(), facts, lock, personalise, more),
            Widgets.warnings(card.warnings(), actions.sheets()),
            columns)
        .pad(24, 28);
  }

  private JButton personalise() {
    return Buttons.primary("Personalise…", () -> actions.personalise());
  }
}
