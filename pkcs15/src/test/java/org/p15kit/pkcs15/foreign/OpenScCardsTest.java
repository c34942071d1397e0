package org.p15kit.pkcs15.foreign;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.p15kit.pkcs15.Disguise;
import org.p15kit.pkcs15.Issuer;
import org.p15kit.pkcs15.model.Contents;
import org.p15kit.pkcs15.model.StoredObject;

/** Cards that OpenSC personalised list as {@code pkcs15-tool --dump} listed them. */
@Tag("external")
public class OpenScCardsTest {
  private static final Pattern HEADING = Pattern.compile("(.*?) [\\['](.*)[\\]']:?");

  static Stream<Path> cards() throws IOException {
    return Files.list(corpus()).filter(file -> file.toString().endsWith(".json")).sorted();
  }

  @ParameterizedTest
  @MethodSource("cards")
  void listsAsOpenScDoes(Path file) throws IOException {
    Contents contents = load(file.getFileName().toString().replace(".json", "")).list();
    String dump = Files.readString(Path.of(file.toString().replace(".json", ".dump.txt")));
    List<String> expected = new ArrayList<>();
    for (String block : dump.substring(dump.indexOf("PKCS#15 Card")).split("\n\n+")) {
      Matcher heading = HEADING.matcher(block.lines().findFirst().orElseThrow());
      assertThat(heading.matches()).as(block).isTrue();
      if (heading.group(1).equals("PKCS#15 Card")) {
        assertThat(List.of(contents.label(), contents.serial(), contents.manufacturer()))
            .containsExactly(
                heading.group(2), field(block, "Serial number"), field(block, "Manufacturer ID"));
      } else {
        expected.add(
            line(
                kind(heading.group(1)),
                heading.group(2),
                field(block, "ID"),
                field(block, "Path")));
      }
      if (heading.group(1).startsWith("Secret")) {
        assertThat(contents.keys())
            .anyMatch(
                k ->
                    k.label().equals(heading.group(2))
                        && field(block, "Size").equals(k.bits() + " bits"));
      }
    }
    assertThat(contents.objects())
        .map(object -> line(object.kind(), object.label(), object.id(), object.location()))
        .containsExactlyInAnyOrderElementsOf(expected);
    assertThat(contents.warnings()).noneMatch(line -> line.matches(".*(unreadable|not read).*"));
  }

  private static Path corpus() {
    return Path.of(System.getProperty("p15kit.shared"), "corpus", "opensc-cards");
  }

  /**
   * Returns a card of the corpus in the simulator. Its PIN is padded as OpenSC pads it on OsEID.
   */
  public static Disguise load(String name) throws IOException {
    JsonNode card = new ObjectMapper().readTree(corpus().resolve(name + ".json").toFile());
    Issuer issuer = new Issuer("FFFF").directory("3F005015", null);
    for (Map.Entry<String, JsonNode> file : card.get("files").properties()) {
      byte[] bytes = HexFormat.of().parseHex(file.getValue().asText());
      String rules = file.getKey().startsWith("3F00501545") ? Issuer.PRIVATE : Issuer.OPEN;
      issuer.file(file.getKey(), rules, bytes.length, bytes);
    }
    for (Map.Entry<String, JsonNode> key : card.get("fci").properties()) {
      if (key.getKey().startsWith("3F0050154D")) {
        issuer.file(key.getKey(), Issuer.PRIVATE, 16);
      }
    }
    return issuer.issue();
  }

  private static String line(StoredObject.Kind kind, String label, String id, String path) {
    String file = path == null ? null : path.replace("/", "").toLowerCase(Locale.ROOT);
    return kind + " " + label + " " + id + " " + file;
  }

  private static StoredObject.Kind kind(String heading) {
    return switch (heading.split(" ")[0]) {
      case "PIN" -> StoredObject.Kind.AUTHENTICATION;
      case "Secret" -> StoredObject.Kind.SECRET_KEY;
      case "X.509" -> StoredObject.Kind.CERTIFICATE;
      case "Data" -> StoredObject.Kind.DATA;
      default -> throw new AssertionError(heading);
    };
  }

  private static String field(String block, String name) {
    Matcher field = Pattern.compile("(?m)^\t" + name + " *: *(.*)$").matcher(block);
    return field.find() ? field.group(1).strip() : null;
  }
}
