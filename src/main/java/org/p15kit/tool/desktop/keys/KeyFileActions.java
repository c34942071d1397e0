package org.p15kit.tool.desktop.keys;

import java.nio.file.Path;
import javax.swing.JButton;
import javax.swing.SwingUtilities;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.KeyPackages;
import org.p15kit.keys.model.Credentials;
import org.p15kit.tool.desktop.model.DesktopModel;
import org.p15kit.tool.desktop.model.OpenKeyFile;
import org.p15kit.tool.desktop.ui.Buttons;
import org.p15kit.tool.desktop.ui.DialogTask;
import org.p15kit.tool.desktop.ui.FileDialogs;
import org.p15kit.tool.desktop.ui.Sheet;
import org.p15kit.tool.desktop.ui.SheetLayer;

/** What the operator can do with key files. */
public record KeyFileActions(DesktopModel model, SheetLayer sheets) {
  /** Tells whether another key file may be opened now. */
  public boolean canOpen() {
    return !model.isBatchRunning() && !sheets.isOpen();
  }

  public void choose() {
    FileDialogs.open(sheets.getRootPane(), "Open a key file", this::open);
  }

  public void open(Path file) {
    open(file, null);
  }

  public void useSamples() {
    show(SampleKeys.generate());
  }

  public void close() {
    model.setKeyFile(null);
  }

  public JButton[] buttons() {
    return new JButton[] {
      Buttons.primary("Open key file…", this::choose),
      Buttons.plain("Use sample keys", this::useSamples)
    };
  }

  /** Reads the file again, and accepts it only from the signer whose certificate is chosen. */
  void checkSigner(Path file) {
    if (canOpen()) {
      String title = "Certificate of the sender, or of its issuer";
      FileDialogs.open(sheets.getRootPane(), title, trusted -> open(file, trusted));
    }
  }

  private void open(Path file, @Nullable Path trusted) {
    DialogTask.start(
        sheets,
        failure ->
            Sheet.failure(
                trusted == null
                    ? file.getFileName() + " was not opened"
                    : "The signer was not accepted",
                failure),
        dialog -> {
          Credentials given = Credentials.none();
          if (trusted != null) {
            given = given.withTrusted(KeyPackages.readCertificates(trusted));
          }
          var opened = new KeyFileOpener(dialog, file).open(given);
          SwingUtilities.invokeLater(() -> show(opened));
        });
  }

  private void show(OpenKeyFile file) {
    model.setKeyFile(file);
    if (model.page() != DesktopModel.Page.BATCH) {
      model.show(DesktopModel.Page.KEYS);
    }
  }
}
