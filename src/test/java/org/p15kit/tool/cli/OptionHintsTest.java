package org.p15kit.tool.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.HexFormat;
import java.util.List;
import javax.smartcardio.CardChannel;
import javax.smartcardio.CardException;
import javax.smartcardio.CommandAPDU;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.p15kit.sim.SimulatedCard;
import org.p15kit.sim.SimulatedReader;

/** The option that an error advises follows from its cause, never from words in it. */
class OptionHintsTest extends CommandFixture {
  @Test
  void aLockedCardOfOtherSoftwareNeedsErasing() throws CardException {
    SimulatedCard card = SimulatedCard.blank();
    CardChannel channel = card.terminal().connect("*").getBasicChannel();
    // Creates the MF and activates it.
    for (String command :
        new String[] {"00E0000010620E82013883023F00AB058001479700", "00440000023F00"}) {
      assertThat(channel.transmit(new CommandAPDU(HexFormat.of().parseHex(command))).getSW())
          .isEqualTo(0x9000);
    }
    card.terminal().remove();
    SimulatedReader reader = new SimulatedReader("Desk");
    p15.readers.attach(reader);
    reader.insert(card);

    String error =
        p15.run("personalise", DEMO, "--init", PIN, PUK, SO_PIN).fails(3, "Use --erase.").err();
    assertThat(error).doesNotContain("--replace");
  }

  @ParameterizedTest
  @ValueSource(strings = {"application", "blank", "not initialised", "binding", "devices"})
  void aSerialDoesNotChangeTheAdvice(String serial) {
    p15.run("init", "--serial", serial, card(), PIN, PUK, SO_PIN).ok();
    String error = p15.run("personalise", DEMO, card(), PIN).fails(3, "Use --any-serial.").err();
    assertThat(error).containsOnlyOnce("--");
  }

  @Test
  void aRepeatedInitSaysThatTheFirstPinsAreVoid() throws IOException {
    SimulatedCard card = SimulatedCard.blank();
    SimulatedReader reader = new SimulatedReader("Desk");
    p15.readers.attach(reader);
    reader.insert(card);
    card.faults().cutBefore(20);
    Shell.Result pulled = p15.run("init", PIN);
    assertThat(pulled.exit()).isNotZero();
    reader.insert(card);

    String again = p15.run("init", PIN).ok().err();
    assertThat(again.lines()).hasSize(2).allMatch(line -> line.endsWith("before is void."));
    p15.run("pin", "unblock", "--puk", puk(pulled.err()), "--new-pin", "pass:4711").fails(4);
    p15.run("pin", "unblock", "--puk", puk(again), "--new-pin", "pass:4711").ok();
  }

  @Test
  void aBlockedPukIsNotAnsweredWithTheUnblockCommand() {
    personaliseDemo();
    List<Object> unblock =
        List.of(
            "pin",
            "unblock",
            card(),
            "--puk",
            "pass:00000000",
            "--new-pin",
            "pass:4711",
            "--last-try");

    String error = "";
    for (int tries = 0; tries < 15; tries++) {
      error = p15.run(unblock).fails(4).err();
    }

    assertThat(error).contains("blocked").doesNotContain("p15 pin unblock");
  }

  private static String puk(String output) {
    return "pass:" + output.replaceFirst("(?s).*Generated PUK: (\\d+).*", "$1");
  }
}
