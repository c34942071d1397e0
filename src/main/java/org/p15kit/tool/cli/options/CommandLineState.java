package org.p15kit.tool.cli.options;

import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.p15kit.tool.cli.console.Invocation;
import org.p15kit.tool.common.OutputGuard;
import org.p15kit.tool.common.OutputKind;
import org.p15kit.tool.common.card.CardAddress;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;

/** What the option groups of one command share. */
final class CommandLineState {
  record DerivedOutput(OutputKind kind, OptionGroup.FileFinder finder) {}

  final CommandSpec spec = CommandSpec.create();
  final List<Option<?>> options = new ArrayList<>();
  final List<SecretOption> secrets = new ArrayList<>();
  final Map<Option<?>, OutputKind> outputs = new HashMap<>();
  final Map<Option<?>, DerivedOutput> derivedOutputs = new LinkedHashMap<>();
  @Nullable Option<Boolean> force;
  @Nullable Invocation invocation;

  <T> Option<T> add(String name, ArgSpec argument, Option.Parser<T> parser) {
    Option<T> option = new Option<>(name, argument, parser);
    spec.add(argument);
    options.add(option);
    return option;
  }

  /**
   * Returns the guard of the files that the parsed values name. Each is an input unless it was
   * declared as an output, so that no new option can be forgotten.
   */
  OutputGuard outputGuard() throws IOException {
    OutputGuard guard = new OutputGuard();
    if (force != null) {
      guard.forcedBy(force.name(), force.isGiven());
    }
    for (SecretOption secret : secrets) {
      guard.reads(secret.name(), pathOf(secret.fileName()));
    }
    for (Map.Entry<Option<?>, DerivedOutput> each : derivedOutputs.entrySet()) {
      Optional<Path> file = each.getValue().finder().find();
      if (file.isPresent()) {
        guard.writes(each.getKey().name(), file.get(), each.getValue().kind());
      }
    }
    for (Option<?> option : options) {
      OutputKind kind = outputs.get(option);
      for (Object value : derivedOutputs.containsKey(option) ? List.of() : option.all()) {
        if (value instanceof Path file && kind != null) {
          guard.writes(option.name(), file, kind);
        } else if (value instanceof Path file) {
          guard.reads(option.name(), file);
        } else if (value instanceof CardAddress card && card.kind() != CardAddress.Kind.READER) {
          guard.writes(option.name(), card.file(), OutputKind.CARD);
        }
      }
    }
    return guard;
  }

  private static @Nullable Path pathOf(@Nullable String name) {
    try {
      return name == null ? null : Path.of(name);
    } catch (InvalidPathException reportedWhenRead) {
      return null;
    }
  }
}
