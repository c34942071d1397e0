package org.p15kit.sim;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.p15kit.sim.chip.Chip;
import org.p15kit.sim.chip.ChipMemory;
import org.p15kit.sim.chip.Hardware;
import org.p15kit.sim.chip.ImageFormat;
import org.p15kit.sim.chip.WriteCounter;

/** The input is a byte of options, then commands that each follow a length byte. */
public final class CommandFuzzer {
  private static final int T0 = 1;
  private static final int SAMPLE_CARD = 2;
  private static final List<byte[]> SAMPLE = Host.sampleCard().stream().map(Host::bytes).toList();

  private CommandFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    if (input.length == 0) {
      return;
    }
    boolean t0 = (input[0] & T0) != 0;
    ChipMemory memory = new ChipMemory(new Hardware(1, 2048, t0, !t0, true, 0));
    WriteCounter meter = new WriteCounter();
    Chip chip = new Chip(memory, meter);
    if ((input[0] & SAMPLE_CARD) != 0) {
      SAMPLE.forEach(command -> chip.process(command.clone(), t0));
    }
    meter.takeChange();
    byte[] saved = ImageFormat.encode(memory);
    ByteBuffer commands = ByteBuffer.wrap(input, 1, input.length - 1);
    while (commands.hasRemaining()) {
      byte[] command = new byte[Math.min(commands.get() & 0xFF, commands.remaining())];
      commands.get(command);
      byte[] response = chip.process(command, t0);
      int sw1 = response[response.length - 2] & 0xFF;
      check(sw1 == 0x90 || (sw1 > 0x60 && sw1 < 0x6F), "no status word");
      if (meter.takeChange()) {
        saved = ImageFormat.encode(memory);
      }
    }
    check(Arrays.equals(saved, ImageFormat.encode(memory)), "a change would not have been saved");
    ChipMemory reopened = ImageFormat.decode(saved);
    check(Arrays.equals(saved, ImageFormat.encode(reopened)), "the image changed on opening");
    check(reopened.free() == memory.free() && memory.free() >= 0, "memory does not add up");
  }

  private static void check(boolean condition, String fault) {
    if (!condition) {
      throw new AssertionError(fault);
    }
  }

  static List<byte[]> seeds() {
    List<String> use =
        List.of(
            Host.verify(1, Host.PIN),
            Host.with("00A40404", Host.AID) + "00",
            "00C0000010",
            "00B0810000",
            "10D6000001AA",
            "00D60000000001BB",
            "00DC011401CC",
            "00B2021400",
            "002241B40780010181024B01",
            "002A8E8001AA00",
            Host.with("00240001", Host.PIN, "39"),
            Host.with("002C0001", Host.PUK, "39"),
            "00CA010200",
            "00E40000024402");
    return List.of(
        script(0, Host.sampleCard()), script(SAMPLE_CARD, use), script(SAMPLE_CARD | T0, use));
  }

  private static byte[] script(int options, List<String> commands) {
    var out = new ByteArrayOutputStream();
    out.write(options);
    commands.forEach(command -> out.writeBytes(Host.bytes(Host.with("", command))));
    return out.toByteArray();
  }
}
