package org.p15kit.tool.cli.keyfile;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.TestFactory;
import org.p15kit.tool.cli.Shell;

/** Key files and card directories in the shapes that the field sends, against their manifest. */
@Tag("external")
class FieldSamplesCommandTest {
  private static final Path CASES =
      Path.of(System.getProperty("p15kit.shared"), "corpus", "field-cases");
  private static final int REFUSED = 3;

  @TestFactory
  Stream<DynamicTest> misreads() throws IOException {
    List<DynamicTest> tests = new ArrayList<>();
    for (JsonNode entry : new ObjectMapper().readTree(CASES.resolve("misreads.json").toFile())) {
      String name = entry.get("file").asText() + entry.path("args");
      tests.add(DynamicTest.dynamicTest(name, () -> check(entry)));
    }
    assertThat(tests).isNotEmpty();
    return tests.stream();
  }

  private static void check(JsonNode entry) {
    Shell.Result result = new Shell().run(command(entry));
    String said = result.out() + result.err();
    if (entry.has("never_says")) {
      assertThat(said).doesNotContain(entry.get("never_says").asText());
    }
    if (entry.has("refused") || (entry.has("may_refuse") && result.exit() != 0)) {
      result.fails(REFUSED);
      return;
    }
    JsonNode json = result.ok().json();
    if (entry.has("says")) {
      assertThat(said).contains(entry.get("says").asText());
    }
    if (entry.has("labels")) {
      assertThat(json.get("records"))
          .extracting(record -> record.path("label").asText(null))
          .isEqualTo(entry.get("labels").valueStream().map(label -> label.asText(null)).toList());
      return;
    }
    assertThat(json.get("keys")).hasSameSizeAs(entry.get("keys"));
    for (int i = 0; i < json.get("keys").size(); i++) {
      assertThat(json.get("keys").get(i).properties())
          .containsAll(entry.get("keys").get(i).properties());
    }
  }

  private static List<Object> command(JsonNode entry) {
    Path file = CASES.resolve(entry.get("file").asText());
    if (entry.has("decode")) {
      return List.of("decode", entry.get("decode").asText(), file, "--json");
    }
    List<Object> words = new ArrayList<>(List.of("keys", "show", file, "--json", "--reveal"));
    for (JsonNode argument : entry.path("args")) {
      words.add(argument.asText().replace("file:", "file:" + CASES + "/"));
    }
    return words;
  }
}
