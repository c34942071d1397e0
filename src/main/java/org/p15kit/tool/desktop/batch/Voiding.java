package org.p15kit.tool.desktop.batch;

import java.io.IOException;
import java.util.List;
import org.p15kit.tool.batch.Batch;
import org.p15kit.tool.batch.DeviceResult;
import org.p15kit.tool.batch.ledger.Reservation;
import org.p15kit.tool.desktop.ui.ChoiceForm;
import org.p15kit.tool.desktop.ui.Conversation;
import org.p15kit.tool.desktop.ui.Glyph;
import org.p15kit.tool.desktop.ui.Sheet;
import org.p15kit.tool.desktop.ui.Tone;

/**
 * Lists the cards that were begun and not finished, frees the keys of one that is lost, and records
 * erased ones.
 */
final class Voiding {
  private Voiding() {}

  static void run(Batch batch, Conversation talk) throws IOException {
    List<Reservation> open =
        batch.results().stream()
            .filter(result -> result.state() == DeviceResult.State.UNFINISHED)
            .map(DeviceResult::reservation)
            .toList();
    Reservation chosen = talk.ask(() -> list(open));
    talk.confirm(() -> warning(chosen));
    batch.voidReservation(chosen.device(), true);
  }

  /** Records that an issued card was erased, so that its chip may be issued again. */
  static void erased(Batch batch, String serial, Conversation talk) throws IOException {
    talk.confirm(
        () ->
            new Sheet(Glyph.ALERT, Tone.WARNING, "Was card " + serial + " erased?")
                .say("Its keys will no longer be listed as issued. Remove them from your server.")
                .asks("Record it"));
    batch.recordErased(serial);
    talk.conclude(
        () ->
            new Sheet(Glyph.TICK, Tone.SUCCESS, "Card " + serial + " is recorded as erased")
                .say("Insert the card again, and it gets the next device."));
  }

  private static ChoiceForm<Reservation> list(List<Reservation> open) {
    var form =
        new ChoiceForm<Reservation>(
            "Unfinished cards",
            "Insert each of these again, and it is completed. If one is beyond saving, or was taken"
                + " out so early that it came back as a new card, choose it here to free its keys for another card.");
    open.forEach(
        held -> form.or("Card " + held.card().serial() + ", device " + held.device(), held));
    return form;
  }

  private static Sheet warning(Reservation held) {
    Sheet sheet =
        new Sheet(Glyph.ALERT, Tone.ERROR, "Give device " + held.device() + " to another card?")
            .say(
                "Card "
                    + held.card().serial()
                    + " may hold its keys. They must not be on two cards.")
            .asksToDestroy("Free the keys");
    sheet.consent("That card is destroyed or erased");
    return sheet;
  }
}
