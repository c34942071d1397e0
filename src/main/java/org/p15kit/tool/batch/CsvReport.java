package org.p15kit.tool.batch;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.Iterator;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.p15kit.keys.io.AtomicFile;
import org.p15kit.tool.batch.ledger.Reservation;
import org.p15kit.tool.common.CsvCells;
import org.p15kit.tool.common.Failure;

/** The CSV report of the state of each device. */
final class CsvReport {
  /** The byte-order mark makes spreadsheets read UTF-8. */
  private static final String HEADER =
      "\uFEFFdevice,keys,state,card serial,chip,letter,station,time,note\r\n";

  private CsvReport() {}

  static void write(Stream<DeviceResult> results, Path target) throws Failure {
    try (AtomicFile file = AtomicFile.create(target)) {
      Writer csv = new BufferedWriter(new OutputStreamWriter(file.stream(), UTF_8));
      csv.write(HEADER);
      for (Iterator<DeviceResult> rows = results.iterator(); rows.hasNext(); ) {
        csv.write(cells(rows.next()).map(CsvCells::escape).collect(joining(",", "", "\r\n")));
      }
      csv.flush();
      file.commit();
    } catch (IOException e) {
      throw Failure.cannotWrite("The report " + target, e);
    }
  }

  private static Stream<String> cells(DeviceResult result) {
    Reservation reservation = result.reservation();
    return Stream.of(
        result.device(),
        String.join(" ", result.keyIds()),
        result.state().name().toLowerCase(Locale.ROOT),
        reservation == null ? "" : reservation.card().serial(),
        reservation == null ? "" : Objects.toString(reservation.card().chip(), ""),
        reservation == null || reservation.letter() == null ? "" : reservation.letter().id(),
        reservation == null ? "" : reservation.station(),
        reservation == null ? "" : reservation.changed().toString(),
        result.note());
  }
}
