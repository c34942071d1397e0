package org.p15kit.tool.cli;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.p15kit.tool.cli.console.CliEnvironment;

/**
 * The training run for class data sharing: the common commands, on a throwaway card. The launcher
 * archives the classes that it loads, so that later runs start quickly.
 */
public final class StartupTraining {
  private StartupTraining() {}

  /** Works in the empty folder that is the only argument. */
  public static void main(String[] arguments) {
    String keys = Path.of(arguments[0], "keys").toString();
    String csv = Path.of(arguments[0], "csv").toString();
    String key = "000102030405060708090a0b0c0d0e0f";
    List<String> card = List.of("--card", "sim:" + Path.of(arguments[0], "card"));
    List<String> pin = List.of("--pin", "pass:123456");
    List<String> file = List.of(keys, "--transport-key", key);
    run(List.of("keys", "generate", "-o", keys, "--count", "8", "--out-transport-key", key));
    run(List.of("keys", "show"), file);
    run(List.of("keys", "convert", "-o", csv, "--to", "csv", "--plain"), file);
    run(List.of("personalise", "--init", "--device", "00000001"), file, card, pin);
    run(List.of("list"), card);
    run(List.of("list", "--json"), card, pin);
    run(List.of("otp", "00000001"), card, pin);
    run(List.of("check"), card, pin);
    Main.main(new String[] {"--version"});
  }

  private static void run(List<?>... parts) {
    Main.run(
        new CliEnvironment(),
        Stream.of(parts).flatMap(List::stream).map(Object::toString).toList());
  }
}
