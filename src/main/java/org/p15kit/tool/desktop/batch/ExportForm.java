package org.p15kit.tool.desktop.batch;

import static org.p15kit.tool.desktop.model.DisplayText.count;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import javax.swing.JCheckBox;
import javax.swing.JPasswordField;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.KeyPackages;
import org.p15kit.keys.model.Protection;
import org.p15kit.keys.model.ValidationServer;
import org.p15kit.tool.batch.Export;
import org.p15kit.tool.batch.ExportReport;
import org.p15kit.tool.desktop.ui.Buttons;
import org.p15kit.tool.desktop.ui.Form;
import org.p15kit.tool.desktop.ui.InputFields;
import org.p15kit.tool.desktop.ui.MigPanel;
import org.p15kit.tool.desktop.ui.PlainLabel;
import org.p15kit.tool.desktop.ui.SvgIcon;

/** Asks whether and how the validation server's key file is saved. */
final class ExportForm extends Form<Optional<ExportForm.ExportChoice>> {
  record ExportChoice(Export export, Protection protection) {}

  private final JCheckBox save = Buttons.check("Save the issued keys for the validation server");
  private final JCheckBox thisRunOnly = Buttons.check("Leave out the cards of earlier runs");
  private final JPasswordField password = passwordField("Password for that file");
  private final JPasswordField again = passwordField("Password again");
  private final @Nullable ValidationServer server;

  ExportForm(@Nullable ValidationServer server, long earlierCards) {
    super(SvgIcon.BATCH, "Finish the batch", "Finish");
    this.server = server;
    MigPanel details = MigPanel.column(14);
    if (server != null && !server.canEncrypt()) {
      String plain = " takes no encrypted file, so delete it after the upload.";
      details.with(PlainLabel.muted(server.displayName() + plain).wrap());
    } else {
      details.with(InputFields.pair(password, again));
    }
    if (earlierCards > 0) {
      String why =
          "Earlier runs issued %s. %s"
              .formatted(count(earlierCards, "card"), ExportReport.DANGER_OF_REPEATING);
      details.with(MigPanel.column(4, thisRunOnly, PlainLabel.caption(why).wrap()));
    }
    save.setSelected(true);
    addText(
        "Cards that are being written are completed, and a report is saved. You can go on later with the same key file.");
    addOptional(save, details);
  }

  @Override
  protected Optional<ExportChoice> value() throws Invalid {
    if (!save.isSelected()) {
      return Optional.empty();
    }
    Export all = Export.of(server);
    return Optional.of(
        new ExportChoice(thisRunOnly.isSelected() ? all.ofThisRun() : all, protection()));
  }

  private Protection protection() throws Invalid {
    if (server != null && !server.canEncrypt()) {
      return Protection.plain();
    }
    Protection protection = Protection.password(read(password, again));
    if (server != null) {
      try {
        KeyPackages.checkFor(List.of(), server, protection);
      } catch (IOException e) {
        throw new Invalid(e.getMessage() + ".");
      }
    }
    return protection;
  }
}
