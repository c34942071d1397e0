package org.p15kit.tool;

import static com.tngtech.archunit.base.DescribedPredicate.describe;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds the code to docs/architecture.md, whose tables it reads. */
class ArchitectureTest {
  private static final Path ROOT = Path.of(System.getProperty("p15kit.root"));
  private static final Pattern CODE = Pattern.compile("`([^`]+)`");
  private static final int MAX_SOURCES = 25;

  /** The root package of each module but hardware-tests, which is built after this test. */
  private static final Map<String, String> MODULES =
      Map.of(
          "ber", "org.p15kit.ber",
          "card-io", "org.p15kit.cardio",
          "key-package", "org.p15kit.keys",
          "pkcs15", "org.p15kit.pkcs15",
          "apdu-sim", "org.p15kit.sim",
          "src", "org.p15kit.tool");

  private static final Map<String, List<String>> LIBRARIES =
      Map.of(
          "javax.smartcardio", List.of("javax.smartcardio"),
          "JNA", List.of("com.sun.jna"),
          "Bouncy Castle", List.of("org.bouncycastle"),
          "Woodstox", List.of("com.ctc.wstx", "org.codehaus.stax2"),
          "Apache Commons", List.of("org.apache.commons"),
          "JUnit", List.of("org.junit"),
          "picocli", List.of("picocli"),
          "Jackson", List.of("com.fasterxml.jackson"),
          "JDBC", List.of("java.sql"),
          "Swing", List.of("javax.swing", "java.awt", "com.formdev", "net.miginfocom"));

  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .importPaths(
              MODULES.keySet().stream().map(m -> ROOT.resolve(m + "/target/classes")).toList());

  @Test
  void eachModuleUsesExactlyWhatItsRowNames() throws IOException {
    List<List<String>> rows = table("## Modules");
    assertThat(rows).map(row -> names(row.get(0)).get(0)).containsAll(MODULES.keySet());
    for (List<String> row : rows) {
      String root = MODULES.get(names(row.get(0)).get(0));
      if (root != null) {
        assertThat(usedBy(root))
            .as("what %s uses", root)
            .containsExactlyInAnyOrder(
                Stream.of(row.get(2).replace("`", "").split(", "))
                    .filter(name -> !name.equals("nothing"))
                    .toArray(String[]::new));
      }
    }
  }

  @ParameterizedTest
  @CsvSource({"card-io", "key-package", "pkcs15", "src"})
  void eachPackageUsesOnlyTheRowsBelowIt(String module) throws IOException {
    String root = MODULES.get(module);
    Map<String, Integer> levels = new HashMap<>();
    List<List<String>> rows = table("### Layers of " + module);
    for (int level = 0; level < rows.size(); level++) {
      for (String name : names(rows.get(level).get(0))) {
        levels.put(name.equals(root) ? root : root + "." + name, level);
      }
    }
    assertThat(inside(root).map(type -> layer(type, root)).distinct())
        .containsExactlyInAnyOrderElementsOf(levels.keySet());
    levels.forEach(
        (layer, level) ->
            noClasses()
                .that(
                    describe(
                        "are in " + layer, (JavaClass type) -> layer(type, root).equals(layer)))
                .should()
                .dependOnClassesThat(
                    describe(
                        "are in another package of the same row, or of a higher one",
                        (JavaClass used) ->
                            !layer(used, root).equals(layer)
                                && levels.getOrDefault(layer(used, root), rows.size()) <= level))
                .check(CLASSES));
  }

  @Test
  void onlyTheProbeSeesThroughTheBackendInterface() {
    classes()
        .that()
        .resideInAnyPackage(
            in("application"),
            in("objects"),
            in("store"),
            in("soft"),
            in("card"),
            in("family"),
            in("syntax"))
        .should()
        .onlyHaveDependentClassesThat()
        .resideOutsideOfPackages(
            "org.p15kit.tool..",
            "org.p15kit.pkcs15",
            in("jca"),
            in("login"),
            in("provision"),
            in("selection"),
            in("backend"),
            in("model"))
        .check(CLASSES);
  }

  @ParameterizedTest
  @CsvSource({
    "javax.swing.., org.p15kit.tool.desktop..",
    "picocli.., org.p15kit.tool.cli..",
    "java.sql.., org.p15kit.tool.batch.ledger..",
    "com.ctc.wstx.., org.p15kit.keys.xml..",
    "org.bouncycastle.cms.., org.p15kit.keys.cms.."
  })
  void aLibraryStaysInThePackageThatWrapsIt(String library, String home) {
    noClasses()
        .that()
        .resideOutsideOfPackage(home)
        .should()
        .dependOnClassesThat(resideInAPackage(library))
        .check(CLASSES);
  }

  @Test
  void packagesHaveNoCycles() {
    slices().matching("org.(**)").should().beFreeOfCycles().check(CLASSES);
  }

  @Test
  void eachClassThatThePageNamesExists() throws IOException {
    List<String> named =
        names(page()).stream()
            .filter(name -> name.matches("[A-Z]\\w*[a-z]\\w*(\\.\\w+)?"))
            .toList();
    assertThat(named).isNotEmpty();
    for (String name : named) {
      String[] parts = name.split("\\.");
      assertThat(CLASSES.stream().filter(type -> type.getSimpleName().equals(parts[0])))
          .as(name)
          .anyMatch(
              type ->
                  parts.length == 1
                      || type.getMethods().stream().anyMatch(m -> m.getName().equals(parts[1])));
    }
  }

  @Test
  void noTwoClassesHaveTheSameName() {
    assertThat(
            CLASSES.stream()
                .filter(JavaClass::isTopLevelClass)
                .map(JavaClass::getSimpleName)
                .filter(name -> !name.endsWith("-info")))
        .doesNotHaveDuplicates();
  }

  /** The types of PKCS #15, and the exported model of RFC 6030's, are as many as they are. */
  @Test
  void noFolderIsCrowded() throws IOException {
    for (String module : MODULES.keySet()) {
      try (Stream<Path> files =
          Files.walk(ROOT.resolve(module.equals("src") ? "src" : module + "/src"))) {
        assertThat(
                files
                    .filter(file -> file.toString().endsWith(".java"))
                    .map(Path::getParent)
                    .filter(
                        folder ->
                            !folder.endsWith("pkcs15/syntax") && !folder.endsWith("keys/model"))
                    .collect(groupingBy(folder -> folder, counting())))
            .allSatisfy(
                (folder, size) ->
                    assertThat(size).as("%s", folder).isLessThanOrEqualTo(MAX_SOURCES));
      }
    }
  }

  private static String in(String pkcs15Package) {
    return "org.p15kit.pkcs15." + pkcs15Package + "..";
  }

  private static Stream<JavaClass> inside(String root) {
    return CLASSES.stream().filter(type -> isUnder(type.getPackageName(), root));
  }

  private static boolean isUnder(String name, String root) {
    return (name + ".").startsWith(root + ".");
  }

  /** Returns the root package, or its direct child that holds a class. */
  private static String layer(JavaClass type, String root) {
    String name = type.getBaseComponentType().getPackageName();
    int end = name.indexOf('.', root.length() + 1);
    return end < 0 ? name : name.substring(0, end);
  }

  /** Returns the modules and libraries that a module uses, and any package that is neither. */
  private static List<String> usedBy(String root) {
    Map<String, String> known = new HashMap<>();
    MODULES.forEach((module, name) -> known.put(name, module));
    LIBRARIES.forEach((library, names) -> names.forEach(name -> known.put(name, library)));
    return inside(root)
        .flatMap(type -> type.getDirectDependenciesFromSelf().stream())
        .map(dependency -> dependency.getTargetClass().getBaseComponentType().getPackageName())
        .distinct()
        .filter(name -> !isUnder(name, root))
        .map(
            name ->
                known.keySet().stream()
                    .filter(prefix -> isUnder(name, prefix))
                    .map(known::get)
                    .findAny()
                    .orElse(name))
        .filter(
            name ->
                name.equals("javax.smartcardio")
                    || !name.matches("(javax?|jdk|org\\.(jspecify|w3c|xml))\\..*"))
        .distinct()
        .toList();
  }

  /** Returns the cells of the first table after a heading, without its header. */
  private static List<List<String>> table(String heading) throws IOException {
    List<List<String>> rows = new ArrayList<>();
    page()
        .lines()
        .dropWhile(line -> !line.equals(heading))
        .dropWhile(line -> !line.startsWith("|"))
        .takeWhile(line -> line.startsWith("|"))
        .skip(2)
        .forEach(
            line ->
                rows.add(Stream.of(line.substring(1).split("\\|")).map(String::strip).toList()));
    return rows;
  }

  private static List<String> names(String text) {
    return CODE.matcher(text).results().map(found -> found.group(1)).toList();
  }

  private static String page() throws IOException {
    return Files.readString(ROOT.resolve("docs/architecture.md"));
  }
}
