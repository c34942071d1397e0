package org.p15kit.tool.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import org.p15kit.tool.cli.console.Output;
import org.p15kit.tool.common.ExitCode;
import picocli.AutoComplete;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** Writes the man pages and the shell completion from the commands' own help, during the build. */
public final class Manuals {
  private Manuals() {}

  /** Writes them under the folder that is the only argument. */
  public static void main(String[] arguments) throws IOException {
    Path share = Path.of(arguments[0]);
    Path man = Files.createDirectories(share.resolve("man/man1"));
    Files.writeString(man.resolve("p15.1"), overview());
    for (Subcommand command : Subcommand.values()) {
      Files.writeString(man.resolve(pageName(command) + ".1"), page(command));
    }
    Path completions = Files.createDirectories(share.resolve("bash-completion/completions"));
    Files.writeString(completions.resolve("p15"), AutoComplete.bash("p15", tree()));
  }

  private static CommandLine tree() {
    CommandLine root = new CommandLine(CommandSpec.create().name("p15"));
    for (Subcommand command : Subcommand.values()) {
      String[] words = command.words().split(" ", -1);
      if (words.length > 1 && !root.getSubcommands().containsKey(words[0])) {
        root.addSubcommand(words[0], CommandSpec.create());
      }
      CommandLine parent = words.length > 1 ? root.getSubcommands().get(words[0]) : root;
      String name = words[words.length - 1];
      requireNonNull(parent).addSubcommand(name, new CommandParser(command).spec().name(name));
    }
    return root;
  }

  private static String overview() {
    StringBuilder body = new StringBuilder(text(Help.SECRETS) + ".SH COMMANDS\n");
    for (Subcommand command : Subcommand.values()) {
      body.append(item(command.words(), command.summary + " See " + pageName(command) + "(1)."));
    }
    body.append(".SH EXIT STATUS\n");
    for (ExitCode code : ExitCode.values()) {
      body.append(item(Integer.toString(code.number), code.meaning));
    }
    return heading("p15", Help.SUMMARY, "p15 COMMAND [OPTIONS]") + body + examples(Help.EXAMPLES);
  }

  private static String page(Subcommand command) {
    CommandSpec spec = new CommandParser(command).spec();
    StringBuilder roff = new StringBuilder();
    roff.append(heading(pageName(command), command.summary, Help.synopsis(spec)));
    roff.append(text(Help.paragraphs(command, spec), ".PP\n")).append(".SH OPTIONS\n");
    for (PositionalParamSpec parameter : spec.positionalParameters()) {
      roff.append(item(parameter.paramLabel(), parameter.description()));
    }
    for (OptionSpec option : spec.options()) {
      String value = option.arity().max() > 0 ? " " + option.paramLabel() : "";
      roff.append(item(String.join(", ", option.names()) + value, option.description()));
    }
    return roff + examples(List.of(spec.usageMessage().footer())) + ".SH SEE ALSO\n.BR p15 (1)\n";
  }

  private static String pageName(Subcommand command) {
    return "p15-" + Output.word(command);
  }

  private static String heading(String name, String summary, String synopsis) {
    return ".TH %s 1 \"\" p15kit\n.SH NAME\n%s.SH SYNOPSIS\n%s.SH DESCRIPTION\n"
        .formatted(name.toUpperCase(Locale.ROOT), text(name + " - " + summary), text(synopsis));
  }

  private static String examples(List<String> lines) {
    return ".SH EXAMPLES\n.nf\n" + text(lines, "") + ".fi\n";
  }

  private static String item(String term, String... meaning) {
    return ".TP\n.B " + text(term) + text(String.join(" ", meaning));
  }

  private static String text(List<String> lines, String separator) {
    return String.join(separator, lines.stream().map(Manuals::text).toList());
  }

  private static String text(String line) {
    String escaped = line.replace("\\", "\\e").replace("-", "\\-").replace("'", "\\(aq");
    return (escaped.startsWith(".") ? "\\&" : "") + escaped + "\n";
  }
}
