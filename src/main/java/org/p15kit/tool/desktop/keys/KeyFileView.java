package org.p15kit.tool.desktop.keys;

import static org.p15kit.tool.desktop.model.DisplayText.count;
import static org.p15kit.tool.desktop.model.DisplayText.join;

import com.formdev.flatlaf.FlatClientProperties;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.IntUnaryOperator;
import javax.swing.JButton;
import javax.swing.JTextField;
import javax.swing.SwingUtilities;
import org.p15kit.keys.format.SignerTrust;
import org.p15kit.keys.model.KeyFormat;
import org.p15kit.keys.model.ReadReport;
import org.p15kit.keys.model.SignatureStatus;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.tool.desktop.model.BackgroundThreads;
import org.p15kit.tool.desktop.model.DesktopModel;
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

  /** The position in the file of each row's key. */
  private IntUnaryOperator positions = row -> row;

  /** Counts the searches, so that one that was overtaken ends and shows nothing. */
  private final AtomicInteger searches = new AtomicInteger();

  KeyFileView(OpenKeyFile file, KeyFileActions actions, Consumer<int[]> write) {
    super(14);
    this.file = file;
    this.actions = actions;
    table = new PlainTable<>("keys", columns(file));
    personalise = Buttons.primary("Personalise a card…", () -> write.accept(selection()));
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
    ReadReport report = file.report();
    List<String> warnings = new ArrayList<>();
    if (report != null) {
      warnings.addAll(report.warnings());
      warnings.remove(SignerTrust.uncheckedWarning(report.signer()));
    }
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

  private int[] selection() {
    return Arrays.stream(table.getSelectedRows()).map(positions).toArray();
  }

  private void filter() {
    String query = search.getText();
    int number = searches.incrementAndGet();
    BooleanSupplier wanted = () -> searches.get() == number;
    if (query.isBlank()) {
      showRows(file.keys().size(), row -> row, "Secrets are never shown");
      return;
    }
    // A row that was selected before must not be taken for a result.
    table.clearSelection();
    matches.setText("Searching…");
    BackgroundThreads.NEW_THREAD.execute(
        () -> {
          Runnable showResult = search(query, wanted);
          SwingUtilities.invokeLater(
              () -> {
                if (wanted.getAsBoolean()) {
                  showResult.run();
                }
              });
        });
  }

  /** Not for the event thread. Returns what shows the result. */
  private Runnable search(String query, BooleanSupplier wanted) {
    try {
      int[] found = file.search(query, wanted);
      return () -> showRows(found.length, row -> found[row], describeMatches(found.length));
    } catch (UncheckedIOException | IllegalStateException unreadableOrClosed) {
      return () -> showRows(0, row -> row, "The keys could not be read. Open the file again.");
    }
  }

  private void showRows(int count, IntUnaryOperator positionOfRow, String text) {
    positions = positionOfRow;
    table.setRows(count, row -> file.keys().get(positionOfRow.applyAsInt(row)));
    matches.setText(text);
  }

  private String describeMatches(int found) {
    return found == 0
        ? "No key matches"
        : "%,d of %s".formatted(found, count(file.keys().size(), "key"));
  }

  private String summary() {
    String keys = count(file.keys().size(), "key");
    int devices = file.devices().deviceCount();
    ReadReport report = file.report();
    return join(
        devices == 0 ? keys : keys + " for " + count(devices, "device"),
        report == null ? null : name(report.format()));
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
    ReadReport report = file.report();
    if (path == null || report == null) {
      return Widgets.banner(
          ThemeColor.ACCENT,
          "These keys were made just now, for trying things out. No server knows them.");
    }
    SignatureStatus status = report.signature();
    X509Certificate signer = report.signer();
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

  private static List<ColumnSpec<SymmetricKey>> columns(OpenKeyFile file) {
    List<ColumnSpec<SymmetricKey>> columns = new ArrayList<>();
    file.columns()
        .forEach(each -> columns.add(new ColumnSpec<>(each.title, each.width, each::text)));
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
