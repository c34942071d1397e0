package org.p15kit.pkcs15.decode;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The card files among the corpus's field cases. */
@Tag("external")
class FieldCasesTest {
  private static final Path CASES =
      Path.of(System.getProperty("p15kit.shared"), "corpus", "field-cases");
  private static final ObjectMapper JSON = new ObjectMapper();

  static List<JsonNode> cases() throws IOException {
    List<JsonNode> cases = new ArrayList<>();
    JSON.readTree(CASES.resolve("misreads.json").toFile()).forEach(cases::add);
    cases.removeIf(each -> !each.has("decode"));
    return cases;
  }

  @ParameterizedTest(name = "{index}")
  @MethodSource("cases")
  void holds(JsonNode expected) throws Exception {
    DumpKind kind = DumpKind.valueOf(expected.get("decode").asText().toUpperCase(Locale.ROOT));
    Dump dump = Dump.read(kind, CASES.resolve(expected.get("file").asText()), null, false);

    JsonNode labels = JSON.valueToTree(dump.records().stream().map(r -> r.get("label")).toList());
    assertThat(labels.toString()).isEqualTo(expected.get("labels").toString());
    assertThat(JSON.writeValueAsString(dump))
        .contains(expected.path("says").asText(""))
        .doesNotContain(expected.path("never_says").asText("unreadable, since "));
  }
}
