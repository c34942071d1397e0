package org.p15kit.tool.desktop.batch;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import javax.swing.ButtonGroup;
import javax.swing.JCheckBox;
import javax.swing.JComboBox;
import javax.swing.JPasswordField;
import javax.swing.JRadioButton;
import javax.swing.JTextField;
import javax.swing.SwingUtilities;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.ValidationServer;
import org.p15kit.tool.batch.BatchSettings;
import org.p15kit.tool.desktop.model.BatchStorage;
import org.p15kit.tool.desktop.model.DesktopModel;
import org.p15kit.tool.desktop.model.OpenKeyFile;
import org.p15kit.tool.desktop.ui.Buttons;
import org.p15kit.tool.desktop.ui.FileDialogs;
import org.p15kit.tool.desktop.ui.Form;
import org.p15kit.tool.desktop.ui.InputFields;
import org.p15kit.tool.desktop.ui.MigPanel;
import org.p15kit.tool.desktop.ui.PlainLabel;
import org.p15kit.tool.desktop.ui.ThemeColor;
import org.p15kit.tool.desktop.ui.Widgets;

/** The settings before a batch. The defaults suit a box of blank cards. */
final class BatchSettingsView extends MigPanel {
  private static final String REMEMBERED_SERVER = "server";
  private static final List<ValidationServer> SERVERS = List.of(ValidationServer.values());

  private final DesktopModel model;
  private final JRadioButton blank = Buttons.radio("Blank: each gets the next device");
  private final JRadioButton bySerial = Buttons.radio("Already set up: matched by serial");
  private final JRadioButton nextDevice = Buttons.radio("Already set up: next device");
  private final JRadioButton randomPins = Buttons.radio("A random PIN for each card");
  private final JRadioButton samePin = Buttons.radio("The same PIN for all cards");
  private final JPasswordField pin = InputFields.secret("PIN");
  private final JPasswordField again = InputFields.secret("PIN again");
  private final MigPanel pinFields = InputFields.pair(pin, again);
  private final JCheckBox rehearse = Buttons.check("Rehearse with simulated cards");
  private final JCheckBox adopt = Buttons.check(RemedyHints.ADOPT);
  private final JCheckBox sharedChipIds = Buttons.check(RemedyHints.SHARED_CHIP_IDS);
  private final JTextField folder = InputFields.text("Folder", "");
  private final JTextField ledger =
      InputFields.text("Shared ledger", "Only for several stations: jdbc:postgresql:…");
  private final JComboBox<String> server = new JComboBox<>();
  private final MigPanel storageFields;
  private final PlainLabel note = PlainLabel.muted("").wrap();
  private final MigPanel errorArea = MigPanel.column(0);
  private boolean rehearsalChosen;

  BatchSettingsView(DesktopModel model, OpenKeyFile file, Consumer<BatchRequest> start) {
    super(16);
    this.model = model;

    group(blank, bySerial, nextDevice);
    group(randomPins, samePin);
    rehearse.addActionListener(
        event -> {
          rehearsalChosen = true;
          refresh();
        });
    BatchStorage last = BatchStorage.recall(model.remembered);
    folder.setText(last.folder().toString());
    ledger.setText(last.sharedLedger());
    Runnable browse =
        () -> FileDialogs.folder(this, "Folder for the records", p -> folder.setText(p.toString()));
    storageFields =
        InputFields.pair(InputFields.withBrowse(folder, browse), InputFields.labelled(ledger));

    String subtitle = "One device's keys to each card, from " + file.name();
    with(
        Widgets.header("Issue a batch", subtitle, Buttons.primary("Start", () -> submit(start))),
        errorArea);
    with(
        MigPanel.row(16)
            .align("fill")
            .grow(
                Widgets.section("The cards in the box")
                    .with(MigPanel.column(6, blank, bySerial, nextDevice), sharedChipIds))
            .grow(
                Widgets.section("Their PINs")
                    .with(MigPanel.column(6, randomPins, samePin), pinFields)));
    with(Widgets.section("Records").with(rehearse, storageFields, note, adopt, serverField()));
    pad(24, 28);
    errorArea.setVisible(false);
    refresh();
  }

  void refresh() {
    if (!rehearsalChosen) {
      rehearse.setSelected(
          model.readerModels().stream().allMatch(reader -> reader.simulator() != null));
    }
    randomPins.setEnabled(blank.isSelected());
    samePin.setSelected(samePin.isSelected() || !blank.isSelected());
    pinFields.setVisible(samePin.isSelected());
    storageFields.setVisible(!rehearse.isSelected());
    adopt.setVisible(!rehearse.isSelected());
    note.setText(
        rehearse.isSelected()
            ? "A rehearsal touches no real card and uses up no key. Its records are deleted when you quit."
            : "The folder takes the ledger, the PIN letters and the reports. The ledger is what keeps"
                + " a key from going to two cards, so always use the same one.");
  }

  private void submit(Consumer<BatchRequest> start) {
    try {
      BatchRequest request = request();
      errorArea.setVisible(false);
      start.accept(request);
    } catch (Form.Invalid e) {
      errorArea
          .clear()
          .with(Widgets.banner(ThemeColor.ERROR, String.valueOf(e.getMessage())))
          .setVisible(true);
    }
  }

  private BatchRequest request() throws Form.Invalid {
    String url = ledger.getText().strip();
    if (!rehearse.isSelected() && !url.isEmpty() && !url.startsWith("jdbc:postgresql:")) {
      throw new Form.Invalid(
          "A shared ledger starts with jdbc:postgresql:. Leave it empty for one station.");
    }
    BatchStorage storage = rehearse.isSelected() ? null : new BatchStorage(chosenFolder(), url);
    if (storage != null) {
      storage.remember(model.remembered);
    }
    return new BatchRequest(
        blank.isSelected(),
        bySerial.isSelected() ? BatchSettings.Match.SERIAL : BatchSettings.Match.NEXT,
        samePin.isSelected() ? takePin() : new char[0],
        storage,
        chosenServer(),
        adopt.isSelected(),
        sharedChipIds.isSelected());
  }

  private MigPanel serverField() {
    server.setName("Validation server");
    server.addItem("Another server: encrypted PSKC");
    SERVERS.forEach(known -> server.addItem(known.displayName()));
    ValidationServer last =
        ValidationServer.fromText(model.remembered.getOrDefault(REMEMBERED_SERVER, ""));
    server.setSelectedIndex(last == null ? 0 : SERVERS.indexOf(last) + 1);
    String hint =
        "The keys are checked against it before the first card, and saved for it at the end.";
    return InputFields.labelled(server, hint);
  }

  /** Remembers and returns the chosen server, or null for ordinary PSKC. */
  private @Nullable ValidationServer chosenServer() {
    int index = server.getSelectedIndex();
    ValidationServer chosen = index == 0 ? null : SERVERS.get(index - 1);
    model.remembered.put(REMEMBERED_SERVER, chosen == null ? "" : chosen.text());
    return chosen;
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

  /** Returns the PIN that was typed twice, and empties both fields. */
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
