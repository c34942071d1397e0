package org.p15kit.tool.desktop.batch;

import java.io.IOException;
import java.util.List;
import org.p15kit.tool.batch.Batch;
import org.p15kit.tool.batch.DeviceResult;
import org.p15kit.tool.batch.ledger.Reservation;
import org.p15kit.tool.desktop.ui.ChoiceForm;
import org.p15kit.tool.desktop.ui.DialogTask;
import org.p15kit.tool.desktop.ui.Sheet;
import org.p15kit.tool.desktop.ui.SvgIcon;
import org.p15kit.tool.desktop.ui.ThemeColor;

/** The tasks that correct the ledger of a running batch. */
final class LedgerCorrections {
  private LedgerCorrections() {}

  /** Lists the unfinished cards, and frees the keys of the one that the user gives up. */
  static void freeKeys(Batch batch, DialogTask dialog) throws IOException {
    List<Reservation> open =
        batch.results().stream()
            .filter(result -> result.state() == DeviceResult.State.UNFINISHED)
            .map(DeviceResult::reservation)
            .toList();
    Reservation chosen = dialog.ask(() -> list(open));
    dialog.confirm(() -> warning(chosen));
    batch.voidReservation(chosen.device(), true);
  }

  /** Records that an issued card was erased, so that its chip may be issued again. */
  static void recordErased(Batch batch, String serial, DialogTask dialog) throws IOException {
    dialog.confirm(
        () ->
            Sheet.warning("Was card " + serial + " erased?")
                .addText(
                    "Its keys will no longer be listed as issued. Remove them from your server.")
                .confirmWith("Record it"));
    batch.recordErased(serial);
    dialog.setResult(
        () ->
            Sheet.success("Card " + serial + " is recorded as erased")
                .addText("Insert the card again, and it gets the next device."));
  }

  private static ChoiceForm<Reservation> list(List<Reservation> open) {
    var form =
        new ChoiceForm<Reservation>(
            "Unfinished cards",
            "Insert each of these again, and it is completed. If one is beyond saving, or was taken"
                + " out so early that it came back as a new card, choose it here to free its keys for another card.");
    open.forEach(
        held -> form.option("Card " + held.card().serial() + ", device " + held.device(), held));
    return form;
  }

  private static Sheet warning(Reservation held) {
    Sheet sheet =
        new Sheet(
                SvgIcon.ALERT,
                ThemeColor.ERROR,
                "Give device " + held.device() + " to another card?")
            .addText(
                "Card "
                    + held.card().serial()
                    + " may hold its keys. They must not be on two cards.")
            .confirmDestructive("Free the keys");
    sheet.requireConsent("That card is destroyed or erased");
    return sheet;
  }
}
