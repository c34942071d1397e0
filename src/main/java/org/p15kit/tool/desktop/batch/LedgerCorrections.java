package org.p15kit.tool.desktop.batch;

import java.util.List;
import org.p15kit.tool.batch.Batch;
import org.p15kit.tool.batch.DeviceResult;
import org.p15kit.tool.batch.ledger.Reservation;
import org.p15kit.tool.desktop.ui.ChoiceForm;
import org.p15kit.tool.desktop.ui.DialogTask;
import org.p15kit.tool.desktop.ui.Sheet;
import org.p15kit.tool.desktop.ui.SheetLayer;
import org.p15kit.tool.desktop.ui.SvgIcon;

/** The tasks that correct the ledger of a running batch. */
record LedgerCorrections(Batch batch, SheetLayer sheets) {
  /** Lists the unfinished cards, and frees the keys of the one that the user gives up. */
  void freeKeys() {
    DialogTask.start(
        sheets,
        RemedyHints.explain("The keys were not freed"),
        dialog -> {
          List<DeviceResult> results = batch.results(DeviceResult.State.UNFINISHED).toList();
          Reservation chosen = dialog.ask(() -> unfinished(results));
          dialog.confirm(() -> warning(chosen));
          batch.voidReservation(chosen.device(), true);
        });
  }

  /** Records that an issued card was erased, so that its chip may be issued again. */
  void recordErased(String serial) {
    String text = "Its keys will no longer be listed as issued. Remove them from your server.";
    DialogTask.start(
        sheets,
        RemedyHints.explain("Nothing was recorded"),
        dialog -> {
          dialog.confirm(
              () ->
                  Sheet.warning("Was card " + serial + " erased?")
                      .addText(text)
                      .confirmWith("Record it"));
          batch.recordErased(serial);
          dialog.succeed(
              "Card " + serial + " is recorded as erased",
              "Insert the card again, and it gets the next device.");
        });
  }

  private static ChoiceForm<Reservation> unfinished(List<DeviceResult> results) {
    var form =
        new ChoiceForm<Reservation>(
            "Unfinished cards",
            "Insert each of these again, and it is completed. If one is beyond saving, or was taken"
                + " out so early that it came back as a new card, choose it here to free its keys for another card.");
    results.stream()
        .filter(result -> result.reservation() != null)
        .map(DeviceResult::reservation)
        .forEach(
            held ->
                form.option("Card " + held.card().serial() + ", device " + held.device(), held));
    return form;
  }

  private static Sheet warning(Reservation held) {
    String title = "Give device " + held.device() + " to another card?";
    String text =
        "Card " + held.card().serial() + " may hold its keys. They must not be on two cards.";
    return Sheet.destructive(SvgIcon.ALERT, title, text, "Free the keys")
        .requireConsent("That card is destroyed or erased");
  }
}
