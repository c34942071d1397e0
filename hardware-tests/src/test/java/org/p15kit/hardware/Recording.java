package org.p15kit.hardware;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Pattern;

/**
 * The commands of ours that reached a card, with its responses. The file has the protocol and ATR,
 * then a line for each exchange; {@code (FF*200)} stands for a run of one byte.
 */
record Recording(byte[] atr, String protocol, List<Exchange> exchanges) {
  static final HexFormat HEX = HexFormat.of().withUpperCase();
  private static final Pattern RUN = Pattern.compile("\\((..)\\*(\\d+)\\)");
  private static final int SHORTEST_RUN = 8;

  record Exchange(byte[] command, byte[] response) {}

  /** Returns a command with zeros for all that is random: the PUK of a MyEID's SO PIN. */
  static byte[] withoutRandomBytes(byte[] command) {
    return HEX.parseHex(
        HEX.formatHex(command).replaceFirst("^(00DA010313.{16}).{16}", "$1" + "00".repeat(8)));
  }

  static Path file(String peer, String test) {
    Path root = Path.of(System.getProperty("p15kit.root"));
    return root.resolve("hardware-tests/src/test/recordings/" + peer + "/" + test + ".txt");
  }

  static Recording read(Path file) throws IOException {
    List<String[]> lines = Files.readAllLines(file).stream().map(line -> line.split(" ")).toList();
    return new Recording(
        expand(lines.get(0)[1]),
        lines.get(0)[0],
        lines.stream()
            .skip(1)
            .map(pair -> new Exchange(expand(pair[0]), expand(pair[1])))
            .toList());
  }

  void write(Path file) throws IOException {
    List<String> lines = new ArrayList<>(List.of(protocol + " " + shorten(atr)));
    exchanges.forEach(each -> lines.add(shorten(each.command()) + " " + shorten(each.response())));
    Files.createDirectories(file.getParent());
    Files.write(file, lines);
  }

  private static byte[] expand(String text) {
    return HEX.parseHex(
        RUN.matcher(text).replaceAll(run -> run.group(1).repeat(Integer.parseInt(run.group(2)))));
  }

  private static String shorten(byte[] bytes) {
    StringBuilder text = new StringBuilder();
    int start = 0;
    for (int end = 1; end <= bytes.length; end++) {
      if (end == bytes.length || bytes[end] != bytes[start]) {
        String digits = HEX.toHexDigits(bytes[start]);
        int count = end - start;
        text.append(count < SHORTEST_RUN ? digits.repeat(count) : "(" + digits + "*" + count + ")");
        start = end;
      }
    }
    return text.toString();
  }
}
