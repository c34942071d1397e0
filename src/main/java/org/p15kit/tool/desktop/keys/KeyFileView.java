package org.p15kit.tool.desktop.keys;

import com.formdev.flatlaf.FlatClientProperties;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import javax.swing.JButton;
import javax.swing.JTextField;
import org.p15kit.keys.format.SignerTrust;
import org.p15kit.keys.model.KeyFormat;
import org.p15kit.keys.model.SignatureStatus;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.tool.desktop.model.Desk;
import org.p15kit.tool.desktop.model.KeyFile;
import org.p15kit.tool.desktop.model.KeyWords;
import org.p15kit.tool.desktop.ui.Buttons;
import org.p15kit.tool.desktop.ui.Fields;
import org.p15kit.tool.desktop.ui.Glyph;
import org.p15kit.tool.desktop.ui.Pane;
import org.p15kit.tool.desktop.ui.Parts;
import org.p15kit.tool.desktop.ui.Table;
import org.p15kit.tool.desktop.ui.Text;
import org.p15kit.tool.desktop.ui.Tone;

/** One key file: where it comes from, and its keys in a table with search. */
final class KeyFileView extends Pane {
  final JTextField search = Fields.text("Search", "Search by device, key, name or type");

  private final KeyFile file;
  private final KeyFileActions actions;
  private final Table<SymmetricKey> table;
  private final Text matches = Text.muted("").named("matches");
  private final JButton personalise;
  private final JButton close;

  KeyFileView(KeyFile file, KeyFileActions actions, Consumer<List<SymmetricKey>> write) {
    super(14);
    this.file = file;
    this.actions = actions;
    table = new Table<>("keys", KeyRows.columns(file));
    personalise = Buttons.primary("Personalise a card…", () -> write.accept(table.selection()));
    close = Buttons.icon("Close key file", Glyph.CROSS, actions::close);
    table.setTransferHandler(new KeyFileDrop(actions));
    table.onOpen(personalise::doClick);
    search.putClientProperty(
        FlatClientProperties.TEXT_FIELD_LEADING_ICON, Glyph.SEARCH.icon(16, Tone.MUTED));
    search.putClientProperty(FlatClientProperties.TEXT_FIELD_SHOW_CLEAR_BUTTON, true);
    search.getAccessibleContext().setAccessibleName("Search");
    Fields.onChange(search, this::filter);

    JButton batch = Buttons.plain("Issue a batch", () -> actions.desk().show(Desk.Page.BATCH));
    with(Parts.header(file.name(), summary(), batch, personalise, close));
    // The banner about the origin says this one already.
    List<String> warnings = new ArrayList<>(file.content().warnings());
    warnings.remove(SignerTrust.uncheckedWarning(file.content().signer()));
    with(origin(), Parts.warnings(warnings, actions.sheets()));
    with(Pane.row(12).with(search, "width 340!, pushx").with(matches));
    grow(Parts.framed(table));
    filter();
  }

  void refresh() {
    personalise.setEnabled(!actions.desk().isLent());
    close.setEnabled(!actions.desk().isLent());
    table.repaint();
  }

  private void filter() {
    List<SymmetricKey> found =
        Arrays.stream(file.search(search.getText())).mapToObj(file.keys()::get).toList();
    table.setRows(found);
    if (search.getText().isBlank()) {
      matches.setText("Secrets are never shown");
    } else {
      matches.setText(
          found.isEmpty()
              ? "No key matches"
              : "%,d of %s".formatted(found.size(), Text.count(file.keys().size(), "key")));
    }
  }

  private String summary() {
    String keys = Text.count(file.keys().size(), "key");
    KeyFormat format = file.content().format();
    return KeyWords.join(
        file.devices().isEmpty()
            ? keys
            : keys + " for " + Text.count(file.devices().size(), "device"),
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

  private Pane origin() {
    Path path = file.path();
    if (path == null) {
      return Parts.banner(
          Tone.ACCENT,
          "These keys were made just now, for trying things out. No server knows them.");
    }
    SignatureStatus status = file.content().signature();
    X509Certificate signer = file.content().signer();
    String signed = signer == null ? "Signed" : "Signed by " + signer.getSubjectX500Principal();
    return switch (status) {
      case UNSIGNED ->
          Parts.banner(Tone.MUTED, "Not signed. Nothing in the file proves who sent it.");
      case TRUSTED ->
          Parts.banner(Tone.SUCCESS, signed + ", which matches the certificate that you trust.");
      case SIGNER_NOT_CHECKED ->
          Parts.banner(
                  Tone.WARNING,
                  signed + ". The signature is intact, but the signer is not checked.")
              .with(Buttons.plain("Check signer…", () -> checkSigner(path)))
              .align("center");
    };
  }

  private void checkSigner(Path path) {
    if (actions.isFree()) {
      actions.checkSigner(path);
    }
  }
}
