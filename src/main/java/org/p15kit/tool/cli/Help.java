package org.p15kit.tool.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.p15kit.tool.cli.console.Invocation;
import org.p15kit.tool.cli.console.Output;
import org.p15kit.tool.common.ExitCode;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** The text of {@code --help}. */
final class Help {
  static final String SUMMARY = "Puts OTP seeds and other symmetric keys on PKCS #15 smart cards.";
  static final String SECRETS =
      "A SECRET is "
          + Invocation.SECRET_FORMS
          + ". One that is needed and not given is asked for on the terminal.";
  static final List<String> EXAMPLES =
      List.of(
          "p15 personalise keys.pskc --card sim:demo.card --init --pin pass:123456",
          "p15 otp KEY_ID --card sim:demo.card --pin pass:123456");
  private static final int WIDTH = 100;

  private Help() {}

  static String version() {
    return Objects.requireNonNullElse(
        Help.class.getPackage().getImplementationVersion(), "(unpackaged)");
  }

  /** Lists the commands of a group, or all of them if it is empty. */
  static void overview(Output out, String group) throws IOException {
    out.line("Usage: p15 COMMAND [OPTIONS]");
    out.line(SUMMARY);
    out.line("");
    out.line("Commands:");
    for (Subcommand command : Subcommand.inGroup(group)) {
      out.line("  %-15s%s".formatted(command.words(), command.summary));
    }
    if (group.isEmpty()) {
      out.line("");
      out.line("Try it without a reader:");
      for (String example : EXAMPLES) {
        out.line("  " + example);
      }
      out.line("");
      out.line("Exit codes:");
      for (ExitCode code : ExitCode.values()) {
        out.line("  %-5d%s".formatted(code.number, code.meaning));
      }
    }
    out.line("");
    out.line("p15 COMMAND --help explains a command, and p15 --version shows the version.");
  }

  static void command(Output out, Subcommand command) throws IOException {
    CommandSpec spec = new CommandParser(command).spec();
    Stream<String> examples = Stream.of(spec.usageMessage().footer()).map(line -> "  " + line);
    spec.usageMessage()
        .width(WIDTH)
        .longOptionsMaxWidth(30)
        .sortOptions(false)
        .customSynopsis(synopsis(spec))
        .description(String.join("%n%n", paragraphs(command, spec)) + "%n")
        .footer(examples.toArray(String[]::new));
    String text =
        new CommandLine(spec).setSeparator(" ").getUsageMessage(CommandLine.Help.Ansi.OFF);
    for (String line : text.lines().toList()) {
      out.line(line.stripTrailing());
    }
  }

  static List<String> paragraphs(Subcommand command, CommandSpec spec) {
    List<String> paragraphs = new ArrayList<>(List.of(command.summary));
    paragraphs.addAll(List.of(spec.usageMessage().description()));
    if (spec.options().stream().anyMatch(option -> option.paramLabel().equals("SECRET"))) {
      paragraphs.add(SECRETS);
    }
    return paragraphs;
  }

  static String synopsis(CommandSpec spec) {
    StringBuilder synopsis = new StringBuilder(spec.name());
    for (PositionalParamSpec parameter : spec.positionalParameters()) {
      String label = parameter.paramLabel();
      synopsis.append(' ').append(parameter.arity().min() > 0 ? label : "[" + label + "]");
    }
    for (OptionSpec option : spec.options()) {
      if (option.required()) {
        synopsis.append(' ').append(option.shortestName()).append(' ').append(option.paramLabel());
      }
    }
    return synopsis + " [OPTIONS]";
  }
}
