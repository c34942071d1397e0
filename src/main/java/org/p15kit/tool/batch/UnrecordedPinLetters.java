package org.p15kit.tool.batch;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.p15kit.tool.batch.BatchException.Remedy;
import org.p15kit.tool.batch.device.DeviceKeys;
import org.p15kit.tool.batch.ledger.CardId;
import org.p15kit.tool.batch.ledger.Database;
import org.p15kit.tool.batch.ledger.Ledger;
import org.p15kit.tool.batch.ledger.Stage;
import org.p15kit.tool.batch.pins.PinLetterFile;
import org.p15kit.tool.batch.pins.PinLetterFile.Entry;

/**
 * PIN letters that the ledger has no record of. A letter is written only after its reservation, so
 * each shows that the ledger was lost, replaced or put back from an old copy.
 */
record UnrecordedPinLetters(List<Entry> entries, boolean dryRun) {
  /** Looks for them before the ledger is created or changed, and stops unless they are adopted. */
  static UnrecordedPinLetters check(BatchSettings settings) throws IOException {
    Database database = Database.at(settings.ledger);
    Set<Path> files = new LinkedHashSet<>(List.of(Batch.pinLetters(settings).toAbsolutePath()));
    PinLetterFile.beside(database).ifPresent(files::add);
    Map<String, Entry> unknown = new LinkedHashMap<>();
    for (Path file : files) {
      for (Entry entry : unknownIn(file, database, settings.adopt)) {
        unknown.putIfAbsent(entry.letter().id(), entry);
      }
    }
    return new UnrecordedPinLetters(List.copyOf(unknown.values()), settings.dryRun);
  }

  /** Reserves the devices that the letters name, and returns what to tell the operator. */
  List<String> adopt(DeviceInventory inventory, ReservationService reservations)
      throws IOException {
    if (entries.isEmpty()) {
      return List.of();
    }
    Map<String, List<Entry>> cards =
        entries.stream().collect(groupingBy(Entry::serial, LinkedHashMap::new, toList()));
    int unmatched = 0;
    for (Map.Entry<String, List<Entry>> card : cards.entrySet()) {
      DeviceKeys device = inventory.withSerial(card.getKey());
      List<Entry> own = card.getValue();
      if (device == null) {
        unmatched++;
      } else if (dryRun) {
        inventory.skip(device, "It would be set aside for the card that the PIN letters list.");
      } else {
        // To choose among several letters would be to guess the PIN.
        CardId id = new CardId(card.getKey(), null, null);
        reservations.reserveUnmarked(device, id, own.size() == 1 ? own.get(0).letter() : null);
      }
    }
    if (!dryRun) {
      reservations.recordLostLetters(entries);
    }
    String warning =
        "Of the cards in the PIN letters, %d had no device's serial, so no keys are set aside for"
            + " them. If they hold keys of this file, insert them before any other card.";
    return unmatched == 0 ? List.of() : List.of(warning.formatted(unmatched));
  }

  private static List<Entry> unknownIn(Path file, Database database, boolean adopt)
      throws IOException {
    List<Entry> unknown;
    try {
      unknown = new ArrayList<>(new PinLetterFile(file).entries());
    } catch (AccessDeniedException e) {
      requireRecords(file, database, adopt);
      return List.of();
    }
    if (unknown.isEmpty()) {
      return unknown;
    }
    try (Ledger ledger = Ledger.preview(database)) {
      Set<String> known = ledger.exclusively(ledger::letters);
      unknown.removeIf(entry -> known.contains(entry.letter().id()));
      boolean isEmpty = ledger.exclusively(ledger::revision) == 0;
      List<Entry> lost =
          isEmpty ? unknown : ledger.exclusively(() -> notSuperseded(unknown, ledger));
      if (!lost.isEmpty() && !adopt) {
        String state =
            database.isMissing()
                ? "is missing"
                : isEmpty ? "is empty" : "is another, or an old copy";
        throw new BatchException(
            ("The ledger %s %s: the PIN letters in %s list cards that it does not know, such as %s."
                    + " Their keys could be issued twice. Put the right ledger back, or move that"
                    + " file away if those cards hold other keys.")
                .formatted(database, state, file, lost.get(0).serial()),
            Remedy.ADOPT);
      }
      return lost;
    }
  }

  /** A card that was restarted at another station has a second letter, which replaces its first. */
  private static List<Entry> notSuperseded(List<Entry> unknown, Ledger ledger) throws IOException {
    List<Entry> lost = new ArrayList<>();
    for (Entry entry : unknown) {
      if (ledger.withSerial(entry.serial()).stream()
          .noneMatch(known -> known.letter() != null && known.stage() != Stage.VOID)) {
        lost.add(entry);
      }
    }
    return lost;
  }

  /** Another user's letters cannot be read, but their existence shows that there was a ledger. */
  private static void requireRecords(Path file, Database database, boolean adopt)
      throws IOException {
    if (!adopt && database.file().isPresent() && database.file().get().toFile().length() == 0) {
      throw new BatchException(
          "The ledger %s is missing or empty, although there are PIN letters in %s. Put it back."
              .formatted(database, file),
          Remedy.ADOPT);
    }
  }
}
