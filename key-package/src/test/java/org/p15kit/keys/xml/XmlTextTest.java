package org.p15kit.keys.xml;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.p15kit.keys.xml.Documents.only;
import static org.p15kit.keys.xml.Documents.plain;
import static org.p15kit.keys.xml.Documents.read;
import static org.p15kit.keys.xml.Documents.refusal;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.p15kit.keys.KeyPackages;
import org.p15kit.keys.format.InputLimits;
import org.p15kit.keys.model.Credentials;
import org.p15kit.keys.model.KeyPackageException.Reason;
import org.p15kit.keys.testing.Samples;

/** How a file may have been saved, and the limits on its size and structure. */
class XmlTextTest {
  private static final String XML = plain("<FriendlyName>Clé</FriendlyName>");

  private static String name(byte[] file, Credentials credentials) throws IOException {
    return only(KeyPackages.read(file, credentials)).friendlyName();
  }

  @ParameterizedTest
  @CsvSource({
    "UTF-8, UTF-8, true",
    "UTF-8, UTF-16, false",
    "UTF-8, ISO-8859-1, true",
    "UTF-16LE, UTF-8, true",
    "UTF-16LE, UTF-16, false",
    "UTF-16BE, UTF-16, true",
    "UTF-32LE, UTF-8, true",
    "windows-1252, windows-1252, false"
  })
  void readsAnyEncodingEvenAfterBlankLines(String actual, String declared, boolean mark)
      throws IOException {
    String text = "%s\r\n <?xml version='1.0' encoding='%s'?>\r\n%s";
    byte[] file = text.formatted(mark ? "\uFEFF" : "", declared, XML).getBytes(actual);
    assertThat(name(file, Credentials.none())).isEqualTo("Clé");
  }

  @Test
  void asksForACodePageThatIsNotDeclared() throws IOException {
    byte[] file = XML.getBytes(ISO_8859_1);
    assertThat(Samples.refused(Reason.NEEDS_OPTION, () -> name(file, Credentials.none())))
        .contains("line 4", "encoding");
    assertThat(name(file, Credentials.none().withCharset(ISO_8859_1))).isEqualTo("Clé");
  }

  @Test
  void anOpenRootIsRecoveredOnlyOnRequestAndOnlyBetweenKeys() throws IOException {
    String open = XML.replace("</KeyContainer>", "");
    assertThat(refusal(Reason.NEEDS_OPTION, open)).contains("closing tag");
    Credentials recover = Credentials.none().withUnclosedXmlRecovery(true);
    assertThat(Documents.fileWarnings(read(open, recover)))
        .singleElement()
        .asString()
        .contains("closing tag");
    for (String cut : List.of("<KeyPack", "<KeyPackage>", "<KeyPackage><Key>")) {
      assertThat(refusal(Reason.MALFORMED, open + cut, recover)).contains("cut short");
    }
  }

  @Test
  void anOpenRootIsToldFromACutTagWhereverTheBuffersEnd() {
    for (String declaration : List.of("", "\n<?xml version='1.0' encoding='UTF-8'?>\r\n")) {
      String open = declaration + XML.replace("</KeyContainer>", "");
      for (int length = 1000; length < 9000; length += 7) {
        String padded = open + " ".repeat(length - open.length());
        for (String end : List.of("", "<!---->", "<a/>")) {
          refusal(Reason.NEEDS_OPTION, padded + end);
        }
        for (String cut : List.of("<", "</", "</KeyContainer", "<!--", "<![CDATA[", "&", "<?a")) {
          refusal(Reason.MALFORMED, padded + cut);
        }
      }
    }
  }

  @Test
  void noBreakSpacesAroundValuesAreBlanks() throws IOException {
    String xml = plain("<Policy><KeyUsage>OTP</KeyUsage></Policy>");
    String pasted = xml.strip().replaceAll(">(?!$)", ">\u00A0");
    assertThat(only(read(pasted))).isEqualTo(only(read(xml)));
  }

  @Test
  void neverReadsADtd(@TempDir Path folder) throws IOException {
    Path file = Files.writeString(folder.resolve("private.txt"), "marker");
    String dtd = "<!DOCTYPE KeyContainer [<!ENTITY e SYSTEM '" + file.toUri() + "'>]>";
    assertThat(refusal(Reason.UNSUPPORTED, dtd + XML.replace("Clé", "&e;")))
        .contains("DOCTYPE")
        .doesNotContain("marker");
    refusal(Reason.MALFORMED, XML.replace("Clé", "&e;"));
  }

  static Stream<Arguments> oversized() {
    Function<String, String> numbered =
        form -> IntStream.range(0, 65).mapToObj(form::formatted).collect(Collectors.joining());
    String large = "a".repeat(InputLimits.TEXT_CHARS + 100_000);
    return Stream.of(
        Arguments.of("depth", "<a>".repeat(100_000)),
        Arguments.of("text", "<a>" + large + "</a>"),
        Arguments.of("attribute", "<a b='" + large + "'/>"),
        Arguments.of("comment", "<!--" + large + "-->"),
        Arguments.of("name", "<" + large + "/>"),
        Arguments.of(
            "names",
            IntStream.range(0, 30_000).mapToObj("<a%d/>"::formatted).collect(Collectors.joining())),
        Arguments.of("attributes", "<a" + numbered.apply(" a%d=''") + "/>"),
        Arguments.of("attribute past Woodstox's limit", "<a b='" + "a".repeat(600_000) + "'/>"),
        Arguments.of(
            "attributes past Woodstox's limit",
            IntStream.range(0, 2000)
                .mapToObj(" a%d=''"::formatted)
                .collect(Collectors.joining("", "<a", "/>"))),
        Arguments.of("namespaces", "<a" + numbered.apply(" xmlns:a%d='urn:a'") + "/>"),
        Arguments.of("elements", "<a/>".repeat(250_001)));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("oversized")
  void refusesWhatIsPastALimit(String kind, String content) {
    refusal(Reason.OVER_LIMIT, plain(content));
  }
}
