package org.p15kit.api;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.source.util.JavacTask;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.DiagnosticCollector;
import javax.tools.JavaCompiler;
import javax.tools.JavaFileObject;
import javax.tools.JavaFileObject.Kind;
import javax.tools.SimpleJavaFileObject;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class DocumentationTest {
  private static final Path GUIDE = Library.ROOT.resolve("docs/java-api.md");
  private static final Pattern SNIPPET = Pattern.compile("(?s)```(?:java|xml)\\R(.*?)```");
  private static final Pattern JAVA_BLOCK = Pattern.compile("(?s)```java\\R(.*?)```");
  private static final Pattern CODE_BLOCK = Pattern.compile("(?s)```.*?```");
  private static final Pattern HEADING = Pattern.compile("(?m)^#+ +(.*)$");

  /** The target of a Markdown link or image, unless it starts with a URL scheme. */
  private static final Pattern RELATIVE_LINK = Pattern.compile("]\\((?![a-z]+:)([^)\\s]+)\\)");

  /** A summary that says it all needs no tags, so doclint's wish for them is let pass. */
  @Test
  void doclintFindsEverythingExportedDocumented() throws IOException {
    List<Path> sources = new ArrayList<>();
    for (Library library : Library.ALL) {
      for (String packageName : library.packages()) {
        assertThat(library.sources(packageName)).anyMatch(f -> f.endsWith("package-info.java"));
        sources.addAll(library.sources(packageName));
      }
    }
    JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
    DiagnosticCollector<JavaFileObject> found = new DiagnosticCollector<>();
    List<String> options = List.of("-proc:none", "-Xdoclint:all/protected", "-Xmaxwarns", "9999");
    try (StandardJavaFileManager files = compiler.getStandardFileManager(null, null, UTF_8)) {
      var units = files.getJavaFileObjectsFromPaths(sources);
      ((JavacTask) compiler.getTask(null, files, found, options, null, units)).analyze();
    }

    assertThat(found.getDiagnostics())
        .filteredOn(each -> !each.getMessage(Locale.ROOT).matches("no @(param|return|throws).*"))
        .isEmpty();
  }

  @Test
  void theGuideNamesEveryExportedPackage() throws IOException {
    String guide = Files.readString(GUIDE);
    assertThat(Library.ALL.stream().flatMap(library -> library.packages().stream()))
        .allSatisfy(packageName -> assertThat(guide).contains("`" + packageName + "`"));
  }

  @Test
  void eachSnippetOfTheGuideStandsInTheExamples() throws IOException {
    Path examples = Library.ROOT.resolve("examples");
    StringBuilder code = new StringBuilder(Files.readString(examples.resolve("pom.xml")));
    try (Stream<Path> files = Files.walk(examples.resolve("src"))) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        code.append(Files.readString(file));
      }
    }
    String known = unindented(code.toString());

    assertThat(SNIPPET.matcher(Files.readString(GUIDE)).results().map(block -> block.group(1)))
        .isNotEmpty()
        .filteredOn(snippet -> !known.contains(unindented(snippet)))
        .as("snippets of %s that differ from %s", GUIDE, examples)
        .isEmpty();
  }

  @ParameterizedTest(name = "{0}, block {1}")
  @MethodSource
  void javaBlocksCompileAsShown(String page, int number, String code) throws IOException {
    JavaFileObject source =
        new SimpleJavaFileObject(URI.create("page:/" + page + "/" + number), Kind.SOURCE) {
          @Override
          public CharSequence getCharContent(boolean ignoreEncodingErrors) {
            return code;
          }

          @Override
          public boolean isNameCompatible(String simpleName, Kind kind) {
            // A block has no file name, so it may declare a public class of any name.
            return !simpleName.endsWith("-info");
          }
        };
    JavaCompiler compiler = ToolProvider.getSystemJavaCompiler();
    DiagnosticCollector<JavaFileObject> found = new DiagnosticCollector<>();
    try (StandardJavaFileManager files = compiler.getStandardFileManager(null, null, UTF_8)) {
      List<String> options = List.of("-proc:none");
      ((JavacTask) compiler.getTask(null, files, found, options, null, List.of(source))).analyze();
    }

    assertThat(found.getDiagnostics()).isEmpty();
  }

  static List<Arguments> javaBlocksCompileAsShown() throws IOException {
    List<Arguments> blocks = new ArrayList<>();
    for (Path page : pages()) {
      Matcher block = JAVA_BLOCK.matcher(Files.readString(page));
      for (int number = 1; block.find(); number++) {
        blocks.add(Arguments.of(page.getFileName().toString(), number, block.group(1)));
      }
    }
    return blocks;
  }

  @Test
  void everyRelativeLinkAndAnchorResolves() throws IOException {
    List<String> broken = new ArrayList<>();
    for (Path page : pages()) {
      Matcher link = RELATIVE_LINK.matcher(withoutCodeBlocks(page));
      while (link.find()) {
        if (!resolves(page, link.group(1))) {
          broken.add(page.getFileName() + " links to " + link.group(1));
        }
      }
    }

    assertThat(broken).isEmpty();
  }

  private static List<Path> pages() throws IOException {
    List<Path> pages = new ArrayList<>(List.of(Library.ROOT.resolve("README.md")));
    try (Stream<Path> files = Files.list(Library.ROOT.resolve("docs"))) {
      files.filter(file -> file.toString().endsWith(".md")).forEach(pages::add);
    }
    return pages;
  }

  private static boolean resolves(Path page, String link) throws IOException {
    String[] parts = link.split("#", 2);
    Path target = parts[0].isEmpty() ? page : page.resolveSibling(parts[0]);
    return Files.exists(target) && (parts.length == 1 || anchors(target).contains(parts[1]));
  }

  /** Returns the anchors that GitHub derives from a page's headings. */
  private static List<String> anchors(Path page) throws IOException {
    return HEADING
        .matcher(withoutCodeBlocks(page))
        .results()
        .map(heading -> heading.group(1).strip().toLowerCase(Locale.ROOT))
        .map(title -> title.replaceAll("[^\\p{L}\\p{N}_ -]", "").replace(' ', '-'))
        .toList();
  }

  private static String withoutCodeBlocks(Path page) throws IOException {
    return CODE_BLOCK.matcher(Files.readString(page)).replaceAll("");
  }

  private static String unindented(String text) {
    return text.lines().map(String::strip).collect(joining("\n", "\n", "\n"));
  }
}
