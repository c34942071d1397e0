package org.p15kit.api;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.module.Configuration;
import java.lang.module.ModuleFinder;
import java.lang.module.ResolvedModule;
import java.nio.file.Path;
import java.sql.Driver;
import java.util.List;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What a project takes on when it depends on the libraries. */
class DependenciesTest {
  @Test
  void theModulesReadNoSwingAndNeedOnlyTheKnownLibraries() {
    // The module ber has no API, so it is not among the libraries, but they need it.
    Stream<Library> ours = Stream.concat(Library.ALL.stream(), Stream.of(new Library("ber")));
    ModuleFinder finder =
        ModuleFinder.compose(
            Stream.concat(ours.map(Library::classes), jars())
                .map(ModuleFinder::of)
                .toArray(ModuleFinder[]::new));
    List<String> roots = Library.ALL.stream().map(library -> library.module().name()).toList();
    Set<ResolvedModule> needed =
        Configuration.empty().resolve(ModuleFinder.ofSystem(), finder, roots).modules();

    // JNA declares it for its window handles, which we never use.
    assertThat(needed)
        .filteredOn(user -> user.reads().stream().anyMatch(m -> m.name().equals("java.desktop")))
        .extracting(ResolvedModule::name)
        .containsExactly("com.sun.jna");
    assertThat(needed)
        .extracting(ResolvedModule::name)
        .filteredOn(name -> !name.matches("(java|jdk|org\\.p15kit)\\..*"))
        .containsExactlyInAnyOrder(
            "com.ctc.wstx",
            "com.sun.jna",
            "org.apache.commons.codec",
            "org.apache.commons.csv",
            "org.apache.commons.io",
            "org.bouncycastle.pkix",
            "org.bouncycastle.provider",
            "org.bouncycastle.util",
            "org.codehaus.stax2",
            "org.jspecify");
  }

  /** Whatever Maven passes on from any of the four is on the class path of this test. */
  @Test
  void mavenPassesOnNothingOfTheTool() {
    assertThat(jars().map(jar -> jar.getFileName().toString()))
        .anyMatch(name -> name.startsWith("jna"))
        .noneMatch(name -> name.matches(".*(picocli|flatlaf|swing).*"));
    assertThat(ServiceLoader.load(Driver.class)).isEmpty();
  }

  private static Stream<Path> jars() {
    return Library.classPath().stream().filter(entry -> entry.toString().endsWith(".jar"));
  }
}
