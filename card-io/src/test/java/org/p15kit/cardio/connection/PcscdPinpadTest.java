package org.p15kit.cardio.connection;

import static org.assertj.core.api.Assertions.assertThat;
import static org.p15kit.cardio.Hex.bytes;
import static org.p15kit.cardio.Hex.hex;
import static org.p15kit.cardio.TransportAssertions.assertFails;
import static org.p15kit.cardio.apdu.StatusWord.SUCCESS;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.OptionalInt;
import org.junit.jupiter.api.Test;
import org.p15kit.cardio.Corpus;
import org.p15kit.cardio.Corpus.Exchange;
import org.p15kit.cardio.SampleCard;
import org.p15kit.cardio.apdu.TransportException.Reason;
import org.p15kit.cardio.reader.ReaderProvider;
import org.p15kit.cardio.reader.Readers;
import org.p15kit.cardio.testing.InPrivatePcscd;
import org.p15kit.cardio.testing.InsertedCard;
import org.p15kit.cardio.testing.Pcscd;
import org.p15kit.cardio.testing.PinpadDriver;
import org.p15kit.cardio.testing.Programs;
import org.p15kit.cardio.testing.SoftCard;

@InPrivatePcscd
class PcscdPinpadTest {
  private static final PinFormat PIN =
      new PinFormat(PinFormat.Encoding.ASCII, 4, 8, 8, OptionalInt.of(0xFF));

  @Test
  void verifiesChangesAndUnblocks(Pcscd pcscd, Path folder) throws Exception {
    PinpadDriver.install(pcscd, folder);
    pcscd.insert(0, SoftCard.in(SampleCard.make().terminal()));
    Path keys = folder.resolve("keys");
    for (ReaderProvider provider : ReaderProvider.values()) {
      try (CardConnection card = CardConnection.open(Readers.system(provider).onlyWithCard());
          CardConnection.Transaction transaction = card.begin()) {
        Pinpad pinpad = card.pinpad().orElseThrow();

        Files.writeString(keys, "1234 555555 555555");
        assertThat(pinpad.verify(1, PIN)).isEqualTo(SUCCESS);
        assertThat(pinpad.change(1, PIN)).isEqualTo(SUCCESS);
        assertThat(pinpad.verify(1, PIN).triesLeft()).hasValue(2);
        Files.writeString(keys, "");
        assertFails(Reason.CANCELLED, () -> pinpad.verify(1, PIN));
        Files.writeString(keys, "123");
        assertFails(Reason.PIN_ENTRY, () -> pinpad.verify(1, PIN));
        assertThat(SampleCard.iso(card).pinStatus(1).triesLeft()).hasValue(2);
        Files.writeString(keys, "87654321 1234 1234");
        assertThat(pinpad.unblock(1, PIN, PIN)).isEqualTo(SUCCESS);
        assertThat(SampleCard.iso(card).verify(1, SampleCard.PIN)).isEqualTo(SUCCESS);
      }
    }
  }

  @Test
  void asksTheReaderWhatOpenScAsks(Pcscd pcscd, Path folder) throws Exception {
    PinpadDriver.install(pcscd, folder);
    InsertedCard card = pcscd.insert(0, new Recorded(Corpus.trace("generic-card-dump.txt")));
    Path settings = folder.resolve("opensc.conf");
    Files.writeString(
        settings, "app default { enable_default_driver = true; card_drivers = default; }\n");
    Files.writeString(folder.resolve("keys"), "1234 567890 567890");

    for (String job : List.of("--verify-pin", "--change-pin", "--unblock-pin")) {
      Programs.run(List.of("env", "OPENSC_CONF=" + settings, "pkcs15-tool", job));
      String theirs = takeEntry(folder, card);
      try (CardConnection connection = CardConnection.open(Readers.system().onlyWithCard())) {
        Pinpad pinpad = connection.pinpad().orElseThrow();
        switch (job) {
          case "--verify-pin" -> pinpad.verify(1, PIN);
          case "--change-pin" -> pinpad.change(1, PIN);
          default -> pinpad.unblock(1, PIN, PIN);
        }
      }
      assertThat(takeEntry(folder, card)).as(job).contains("31323334FF").isEqualTo(theirs);
    }
  }

  /** Returns what the reader was last asked, and the command that it made of it. */
  private static String takeEntry(Path folder, InsertedCard card) throws Exception {
    String request = Files.readString(folder.resolve("request"));
    Files.delete(folder.resolve("request"));
    List<String> entries = card.commands().stream().filter(c -> c.contains("31323334")).toList();
    return request + " " + entries.get(entries.size() - 1);
  }

  /** The files of a recorded card, whose AODF describes {@link #PIN}. It accepts any PIN. */
  private static final class Recorded implements SoftCard {
    private final List<Exchange> recording;
    private int selected;

    Recorded(List<Exchange> recording) {
      this.recording = recording;
    }

    @Override
    public byte[] atr() {
      return bytes("3B80800101");
    }

    @Override
    public void reset() {}

    @Override
    public byte[] transmit(byte[] apdu) {
      String command = hex(apdu);
      if (command.startsWith("00B0")) {
        return bytes(recording.get(selected + 1).response());
      }
      if (command.startsWith("002")) {
        return bytes(apdu.length > 5 ? "9000" : "63C3");
      }
      int found = recording.stream().map(Exchange::command).toList().indexOf(command);
      selected = Math.max(found, 0);
      return bytes(found < 0 ? "6A82" : recording.get(found).response());
    }
  }
}
