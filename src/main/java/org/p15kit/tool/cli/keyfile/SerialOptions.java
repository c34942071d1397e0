package org.p15kit.tool.cli.keyfile;

import java.io.IOException;
import java.io.InputStream;
import java.math.BigInteger;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.p15kit.tool.cli.options.Option;
import org.p15kit.tool.cli.options.OptionGroup;
import org.p15kit.tool.common.ExitCode;
import org.p15kit.tool.common.Failure;
import org.p15kit.tool.common.SafeText;
import org.p15kit.tool.common.TextFile;

/** The serials of the devices that get fresh keys. */
final class SerialOptions extends OptionGroup {
  private static final long MAX_COUNT = 10_000_000;
  private static final int MAX_FILE_BYTES = 256 << 20;

  private final Option<Long> count =
      number("--count", "N", 1, MAX_COUNT, "The number of keys. Default: 1.");
  private final Option<String> first =
      text("--serial", "TEXT", "The first serial, whose last digits count up. Default: 00000001.");
  private final Option<Path> list =
      file("--serials", "FILE", "Take the serials from a text file, one on each line.");

  SerialOptions(OptionGroup parent) {
    super(parent);
  }

  List<String> serials() throws IOException {
    if (!list.isGiven()) {
      return sequence(first.or("00000001"), count.or(1L).intValue());
    } else if (count.isGiven() || first.isGiven()) {
      throw Failure.usage("--serials names every serial, so leave out --count and --serial.");
    }
    return lines(list.get());
  }

  private static List<String> sequence(String first, int count) throws Failure {
    if (count == 1) {
      return List.of(first);
    }
    String prefix = first.replaceFirst("\\d+\\z", "");
    int width = first.length() - prefix.length();
    refuseIf(width == 0, "--serial must end in digits, so that it can count up.");
    BigInteger number = new BigInteger(first.substring(prefix.length()));
    List<String> serials = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      String digits = number.add(BigInteger.valueOf(i)).toString();
      serials.add(prefix + "0".repeat(Math.max(0, width - digits.length())) + digits);
    }
    return serials;
  }

  private static List<String> lines(Path file) throws IOException {
    List<String> serials;
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(MAX_FILE_BYTES);
      if (in.read() >= 0) {
        throw Failure.input(file + " is too large for a list of serials; split it.");
      }
      serials =
          TextFile.decode(bytes, bytes.length)
              .toString()
              .lines()
              .map(line -> line.replaceAll("^\\h+|\\h+$", ""))
              .filter(line -> !line.isEmpty())
              .toList();
    } catch (CharacterCodingException e) {
      throw new Failure(ExitCode.INPUT, file + " is not UTF-8 text. Save it as UTF-8.", e);
    }
    for (String serial : serials) {
      if (serial.chars().anyMatch(c -> SafeText.isControl(c) || ",;\"".indexOf(c) >= 0)) {
        throw Failure.input(file + " is not a plain list. Put one serial alone on each line.");
      }
    }
    return serials;
  }
}
