package org.p15kit.tool.desktop.batch;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import javax.swing.ButtonGroup;
import javax.swing.JCheckBox;
import javax.swing.JPasswordField;
import javax.swing.JRadioButton;
import javax.swing.JTextField;
import javax.swing.SwingUtilities;
import org.p15kit.tool.desktop.batch.Order.Cards;
import org.p15kit.tool.desktop.model.Desk;
import org.p15kit.tool.desktop.model.KeyFile;
import org.p15kit.tool.desktop.model.Records;
import org.p15kit.tool.desktop.ui.Buttons;
import org.p15kit.tool.desktop.ui.Choosers;
import org.p15kit.tool.desktop.ui.Fields;
import org.p15kit.tool.desktop.ui.Form;
import org.p15kit.tool.desktop.ui.Pane;
import org.p15kit.tool.desktop.ui.Parts;
import org.p15kit.tool.desktop.ui.Text;
import org.p15kit.tool.desktop.ui.Tone;

/** The choices before a batch. As they first stand, they suit a box of blank cards. */
final class OrderView extends Pane {
  private final Desk desk;
  private final JRadioButton blank = Buttons.radio("Blank: each gets the next device");
  private final JRadioButton bySerial = Buttons.radio("Already set up: matched by serial");
  private final JRadioButton setUp = Buttons.radio("Already set up: next device");
  private final JRadioButton random = Buttons.radio("A random PIN for each card");
  private final JRadioButton given = Buttons.radio("The same PIN for all cards");
  private final JPasswordField pin = Fields.secret("PIN");
  private final JPasswordField again = Fields.secret("PIN again");
  private final Pane pins = Fields.pair(Fields.labelled(pin), Fields.labelled(again));
  private final JCheckBox rehearse = Buttons.check("Rehearse with simulated cards");
  private final JCheckBox adopt = Buttons.check(Advice.ADOPT);
  private final JCheckBox sharedChipIds = Buttons.check(Advice.SHARED_CHIP_IDS);
  private final JTextField folder = Fields.text("Folder", "");
  private final JTextField ledger =
      Fields.text("Shared ledger", "Only for several stations: jdbc:postgresql:…");
  private final ServerChoice server;
  private final Pane places;
  private final Text note = Text.muted("").wrap();
  private final Pane problem = Pane.column(0).named("order problem");
  private boolean rehearsalChosen;

  OrderView(Desk desk, KeyFile file, Consumer<Order> start) {
    super(16);
    this.desk = desk;
    server = new ServerChoice(desk.remembered);
    group(blank, bySerial, setUp);
    group(random, given);
    rehearse.addActionListener(
        event -> {
          rehearsalChosen = true;
          refresh();
        });
    Records last = Records.recall(desk.remembered);
    folder.setText(last.folder().toString());
    ledger.setText(last.sharedLedger());
    Runnable browse =
        () -> Choosers.folder(this, "Folder for the records", p -> folder.setText(p.toString()));
    places = Fields.pair(Fields.withBrowse(folder, browse), Fields.labelled(ledger));

    String subtitle = "One device's keys to each card, from " + file.name();
    with(
        Parts.header("Issue a batch", subtitle, Buttons.primary("Start", () -> submit(start))),
        problem);
    with(
        Pane.row(16)
            .align("fill")
            .grow(
                Parts.section("The cards in the box")
                    .with(Pane.column(6, blank, bySerial, setUp), sharedChipIds))
            .grow(Parts.section("Their PINs").with(Pane.column(6, random, given), pins)));
    with(Parts.section("Records").with(rehearse, places, note, adopt, server.pane()));
    pad(24, 28);
    problem.setVisible(false);
    refresh();
  }

  void refresh() {
    if (!rehearsalChosen) {
      rehearse.setSelected(desk.slots().stream().allMatch(slot -> slot.simulator() != null));
    }
    random.setEnabled(blank.isSelected());
    given.setSelected(given.isSelected() || !blank.isSelected());
    pins.setVisible(given.isSelected());
    places.setVisible(!rehearse.isSelected());
    adopt.setVisible(!rehearse.isSelected());
    note.setText(
        rehearse.isSelected()
            ? "A rehearsal touches no real card and uses up no key. Its records are deleted when you quit."
            : "The folder takes the ledger, the PIN letters and the reports. The ledger is what keeps"
                + " a key from going to two cards, so always use the same one.");
  }

  private void submit(Consumer<Order> start) {
    try {
      Order order = order();
      problem.setVisible(false);
      start.accept(order);
    } catch (Form.Invalid e) {
      problem
          .clear()
          .with(Parts.banner(Tone.ERROR, String.valueOf(e.getMessage())))
          .setVisible(true);
    }
  }

  private Order order() throws Form.Invalid {
    String url = ledger.getText().strip();
    if (!rehearse.isSelected() && !url.isEmpty() && !url.startsWith("jdbc:postgresql:")) {
      throw new Form.Invalid(
          "A shared ledger starts with jdbc:postgresql:. Leave it empty for one station.");
    }
    Path files = rehearse.isSelected() ? null : chosenFolder();
    if (files != null) {
      new Records(files, url).remember(desk.remembered);
    }
    Cards set = bySerial.isSelected() ? Cards.BY_SERIAL : Cards.SET_UP;
    return new Order(
        blank.isSelected() ? Cards.BLANK : set,
        given.isSelected() ? takePin() : new char[0],
        files,
        url,
        server.take(),
        adopt.isSelected(),
        sharedChipIds.isSelected());
  }

  private Path chosenFolder() throws Form.Invalid {
    try {
      Path path = Path.of(folder.getText().strip());
      if (path.isAbsolute()) {
        return path;
      }
    } catch (InvalidPathException e) {
      throw new Form.Invalid("That is not the name of a folder. Choose one with Browse.");
    }
    throw new Form.Invalid("Give the folder's whole path, or choose one with Browse.");
  }

  private char[] takePin() throws Form.Invalid {
    char[] first = pin.getPassword();
    char[] second = again.getPassword();
    boolean same = Arrays.equals(first, second);
    Arrays.fill(second, '\0');
    List.of(pin, again).forEach(field -> field.setText(""));
    if (!same || first.length == 0) {
      Arrays.fill(first, '\0');
      pin.requestFocusInWindow();
      throw new Form.Invalid("Type the same PIN in both fields.");
    }
    return first;
  }

  private void group(JRadioButton... buttons) {
    ButtonGroup group = new ButtonGroup();
    buttons[0].setSelected(true);
    for (JRadioButton button : buttons) {
      group.add(button);
      button.addItemListener(event -> SwingUtilities.invokeLater(this::refresh));
    }
  }
}
