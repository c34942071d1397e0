package org.p15kit.tool.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.io.TempDir;
import org.p15kit.sim.SimulatedCard;

/** A shell, an empty folder, and the sample package. */
public abstract class CommandFixture {
  public static final Path ROOT = Path.of(System.getProperty("p15kit.root"));
  public static final Path DEMO = ROOT.resolve("examples/demo.pskc");
  public static final List<String> PIN = List.of("--pin", "pass:123456");
  public static final List<String> WRONG_PIN = List.of("--pin", "pass:654321");
  public static final List<String> PUK = List.of("--puk", "pass:11223344");
  public static final List<String> SO_PIN = List.of("--so-pin", "pass:55667788");

  /** What oathtool gives for the sample's key "vpn", from counter 0. */
  public static final List<String> VPN_CODES = List.of("273167", "778525", "424198");

  public final Shell p15 = new Shell();
  @TempDir public Path folder;

  public Path image() {
    return folder.resolve("test.card");
  }

  public List<String> card() {
    return List.of("--card", "sim:" + image());
  }

  public void personaliseDemo() {
    p15.run("personalise", DEMO, card(), "--init", PIN, PUK, SO_PIN).ok();
  }

  public String otp(Object... arguments) {
    return p15.run("otp", List.of(arguments), card(), PIN).ok().out().stripTrailing();
  }

  public JsonNode list() {
    return p15.run("list", "--json", card(), PIN).ok().json();
  }

  public int triesLeft(String pin) {
    return p15.run("pin", "status", "--which", pin, "--json", card())
        .json()
        .at("/pins/0/triesLeft")
        .asInt(-1);
  }

  public Path write(String name, String content) throws IOException {
    return Files.writeString(folder.resolve(name), content);
  }

  /** Returns the sample with some of its text replaced. */
  public Path demoWith(String text, String replacement) throws IOException {
    assertThat(DEMO).content().contains(text);
    return write("changed.pskc", Files.readString(DEMO).replace(text, replacement));
  }

  /** Returns the content of each file on the card, which leaves out retry counters. */
  public Map<String, String> cardFiles() throws IOException {
    SimulatedCard card = SimulatedCard.copyOf(image());
    return card.files().stream()
        .collect(Collectors.toMap(path -> path, path -> HexFormat.of().formatHex(card.peek(path))));
  }

  public static void assertOwnerOnly(Path file) throws IOException {
    assertThat(file).exists();
    if (file.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
          .isEqualTo("rw-------");
    }
  }
}
