package org.p15kit.tool.desktop.keys;

import static org.p15kit.tool.desktop.model.DisplayText.count;
import static org.p15kit.tool.desktop.model.DisplayText.first;
import static org.p15kit.tool.desktop.model.DisplayText.join;

import com.formdev.flatlaf.FlatClientProperties;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import javax.swing.JButton;
import javax.swing.JTextField;
import org.p15kit.keys.format.SignerTrust;
import org.p15kit.keys.model.KeyFormat;
import org.p15kit.keys.model.SignatureStatus;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.tool.desktop.model.DesktopModel;
import org.p15kit.tool.desktop.model.KeyDescriptions;
import org.p15kit.tool.desktop.model.OpenKeyFile;
import org.p15kit.tool.desktop.ui.Buttons;
import org.p15kit.tool.desktop.ui.InputFields;
import org.p15kit.tool.desktop.ui.MigPanel;
import org.p15kit.tool.desktop.ui.PlainLabel;
import org.p15kit.tool.desktop.ui.PlainTable;
import org.p15kit.tool.desktop.ui.PlainTable.ColumnSpec;
import org.p15kit.tool.desktop.ui.SvgIcon;
import org.p15kit.tool.desktop.ui.ThemeColor;
import org.p15kit.tool.desktop.ui.Widgets;

/** One key file: where it comes from, and its keys in a table with search. */
final class KeyFileView extends MigPanel {
  private final JTextField search =
      InputFields.text("Search", "Search by device, key, name or type");
  private final OpenKeyFile file;
  private final KeyFileActions actions;
  private final PlainTable<SymmetricKey> table;
  private final PlainLabel matches = PlainLabel.muted("").named("matches");
  private final JButton personalise;
  private final JButton close;

  KeyFileView(OpenKeyFile file, KeyFileActions actions, Consumer<List<SymmetricKey>> write) {
    super(14);
    this.file = file;
    this.actions = actions;
    table = new PlainTable<>("keys", columns(file));
    personalise = Buttons.primary("Personalise a card…", () -> write.accept(table.selection()));
    close = Buttons.icon("Close key file", SvgIcon.CROSS, actions::close);
    table.setTransferHandler(new KeyFileDropHandler(actions));
    table.onOpen(personalise::doClick);
    search.putClientProperty(
        FlatClientProperties.TEXT_FIELD_LEADING_ICON, SvgIcon.SEARCH.icon(16, ThemeColor.MUTED));
    search.putClientProperty(FlatClientProperties.TEXT_FIELD_SHOW_CLEAR_BUTTON, true);
    search.getAccessibleContext().setAccessibleName("Search");
    InputFields.onChange(search, this::filter);

    JButton batch =
        Buttons.plain("Issue a batch", () -> actions.model().show(DesktopModel.Page.BATCH));
    with(Widgets.header(file.name(), summary(), batch, personalise, close));
    // The signature banner already warns of an unchecked signer.
    List<String> warnings = new ArrayList<>(file.content().warnings());
    warnings.remove(SignerTrust.uncheckedWarning(file.content().signer()));
    with(signatureBanner(), Widgets.warnings(warnings, actions.sheets()));
    with(MigPanel.row(12).with(search, "width 340!, pushx").with(matches));
    grow(Widgets.framed(table));
    filter();
  }

  void refresh() {
    personalise.setEnabled(!actions.model().isBatchRunning());
    close.setEnabled(!actions.model().isBatchRunning());
    table.repaint();
  }

  private void filter() {
    List<SymmetricKey> found = file.search(search.getText());
    table.setRows(found);
    if (search.getText().isBlank()) {
      matches.setText("Secrets are never shown");
    } else {
      matches.setText(
          found.isEmpty()
              ? "No key matches"
              : "%,d of %s".formatted(found.size(), count(file.keys().size(), "key")));
    }
  }

  private String summary() {
    String keys = count(file.keys().size(), "key");
    KeyFormat format = file.content().format();
    return join(
        file.devices().isEmpty() ? keys : keys + " for " + count(file.devices().size(), "device"),
        format == null ? null : name(format));
  }

  private static String name(KeyFormat format) {
    return switch (format) {
      case RFC6031 -> "RFC 6031";
      case PSKC -> "PSKC";
      case PSKC_2006, PSKC_DRAFT -> "PSKC draft";
      case CSV -> "CSV";
      case SAFENET -> "SafeNet";
      case SAFEWORD -> "SafeWord";
    };
  }

  private MigPanel signatureBanner() {
    Path path = file.path();
    if (path == null) {
      return Widgets.banner(
          ThemeColor.ACCENT,
          "These keys were made just now, for trying things out. No server knows them.");
    }
    SignatureStatus status = file.content().signature();
    X509Certificate signer = file.content().signer();
    String signed = signer == null ? "Signed" : "Signed by " + signer.getSubjectX500Principal();
    return switch (status) {
      case UNSIGNED ->
          Widgets.banner(ThemeColor.MUTED, "Not signed. Nothing in the file proves who sent it.");
      case TRUSTED ->
          Widgets.banner(
              ThemeColor.SUCCESS, signed + ", which matches the certificate that you trust.");
      case SIGNER_NOT_CHECKED ->
          Widgets.banner(
                  ThemeColor.WARNING,
                  signed + ". The signature is intact, but the signer is not checked.")
              .with(Buttons.plain("Check signer…", () -> actions.checkSigner(path)))
              .align("center");
    };
  }

  /** Returns the columns that at least one key fills. None of them holds a secret. */
  private static List<ColumnSpec<SymmetricKey>> columns(OpenKeyFile file) {
    List<ColumnSpec<SymmetricKey>> columns =
        new ArrayList<>(
            List.of(
                new ColumnSpec<>("Device", 105, key -> first(key.device().serial())),
                new ColumnSpec<>("Key", 115, key -> first(key.id())),
                new ColumnSpec<>("Name", 125, KeyDescriptions::name),
                new ColumnSpec<>("Type", 72, key -> KeyDescriptions.algorithm(key.algorithmName())),
                new ColumnSpec<>("Codes", 210, KeyDescriptions::settings),
                new ColumnSpec<>("Expires", 115, KeyDescriptions::expiry)));
    columns.removeIf(column -> file.keys().stream().map(column.text()).allMatch(String::isEmpty));
    columns.add(new ColumnSpec<>("Note", 95, key -> note(file, key)));
    return columns;
  }

  private static String note(OpenKeyFile file, SymmetricKey key) {
    if (file.issued(false).contains(OpenKeyFile.deviceOf(key))) {
      return "On a card";
    }
    if (file.issued(true).contains(OpenKeyFile.deviceOf(key))) {
      return "Simulated";
    }
    return key.secret() == null ? "No secret" : "";
  }
}
