package org.p15kit.tool.cli.options;

import static java.util.Objects.requireNonNull;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.p15kit.tool.cli.console.Invocation;
import org.p15kit.tool.cli.console.Output;
import org.p15kit.tool.common.Failure;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/**
 * Options that belong together. A subclass declares each as a field, in the order of the help, and
 * shares the command line of its parent. It builds picocli's model directly, because reading
 * annotations would take longer than reading the card.
 */
public abstract class OptionGroup {
  private final CliCommand command;

  /** A command is the group to which all its other groups belong. */
  OptionGroup() {
    command = (CliCommand) this;
  }

  protected OptionGroup(OptionGroup parent) {
    command = parent.command;
  }

  /** Returns picocli's model of the whole command. */
  public CommandSpec spec() {
    return command.spec;
  }

  /** Returns the current run of the command, which exists only after parsing. */
  public Invocation invocation() {
    return requireNonNull(command.invocation);
  }

  public Output out() {
    return invocation().out;
  }

  /** Declares an option without a value. Several names are separated by spaces. */
  protected Option<Boolean> flag(String names, String help) {
    return add(named(names, help).type(boolean.class).initialValue(false).build(), text -> true);
  }

  protected <T> Option<T> option(String names, String label, Option.Parser<T> parser, String help) {
    return add(valued(names, label, help).build(), parser);
  }

  protected <T> Option<T> required(
      String names, String label, Option.Parser<T> parser, String help) {
    return add(valued(names, label, help).required(true).build(), parser);
  }

  protected <T> Option<T> repeated(
      String names, String label, Option.Parser<T> parser, String help) {
    return add(valued(names, label, help).type(String[].class).arity("1").build(), parser);
  }

  protected Option<String> repeatedText(String names, String label, String help) {
    return repeated(names, label, text -> text, help);
  }

  protected Option<String> text(String names, String label, String help) {
    return option(names, label, text -> text, help);
  }

  protected Option<Path> file(String names, String label, String help) {
    return option(names, label, OptionGroup::path, help);
  }

  protected Option<Long> number(String names, String label, long min, long max, String help) {
    return option(names, label, text -> wholeNumber(text, min, max), help);
  }

  /** Declares an option whose values are an enum's names, in lower case and with hyphens. */
  public <E extends Enum<E>> Option<E> choice(
      String names, String label, E[] choices, String help) {
    return option(names, label, text -> oneOf(choices, text), help);
  }

  protected SecretOption secret(String names, String help) {
    SecretOption secret = new SecretOption(this, text(names, "SECRET", help));
    command.secrets.add(secret);
    return secret;
  }

  /** Declares the next positional parameter. A label in brackets makes it optional. */
  protected <T> Option<T> parameter(String label, Option.Parser<T> parser, String help) {
    boolean optional = label.startsWith("[");
    String name = optional ? label.substring(1, label.length() - 1) : label;
    PositionalParamSpec parameter =
        PositionalParamSpec.builder()
            .index(Integer.toString(spec().positionalParameters().size()))
            .arity(optional ? "0..1" : "1")
            .required(!optional)
            .paramLabel(name)
            .type(String.class)
            .description(help)
            .build();
    return add(parameter, parser);
  }

  protected Option<Path> fileParameter(String label, String help) {
    return parameter(label, OptionGroup::path, help);
  }

  protected Option<String> keyIdParameter() {
    return parameter("ID", text -> text, "The key's id, or else its label or PKCS #15 iD in hex.");
  }

  /** Fails as a wrong use of the command if the condition holds. */
  protected static void refuseIf(boolean condition, String message) throws Failure {
    if (condition) {
      throw Failure.usage(message);
    }
  }

  public static Path path(String text) {
    if (text.isEmpty()) {
      throw new IllegalArgumentException("the name of a file");
    }
    try {
      return Path.of(text);
    } catch (InvalidPathException e) {
      throw new IllegalArgumentException("a file name that this system's locale can spell", e);
    }
  }

  public static byte[] hex(String text) {
    if (!text.matches("(\\p{XDigit}{2})++")) {
      throw new IllegalArgumentException("an even number of hexadecimal digits");
    }
    return HexFormat.of().parseHex(text);
  }

  protected static <E extends Enum<E>> E oneOf(E[] choices, String text) {
    List<String> words = new ArrayList<>();
    for (E choice : choices) {
      if (Output.word(choice).equalsIgnoreCase(text)) {
        return choice;
      }
      words.add(Output.word(choice));
    }
    throw new IllegalArgumentException("one of " + String.join(", ", words));
  }

  /** Parses names of constants that are separated by commas. */
  protected static <E extends Enum<E>> List<E> listOf(E[] choices, String text) {
    return Stream.of(text.split(",", -1)).map(word -> oneOf(choices, word.strip())).toList();
  }

  private static long wholeNumber(String text, long min, long max) {
    try {
      long value = Long.parseLong(text.strip());
      if (value >= min && value <= max) {
        return value;
      }
    } catch (NumberFormatException e) {
      // Its message quotes the text, so it is not kept as the cause.
    }
    String range = max == Long.MAX_VALUE ? "" : " to " + max;
    throw new IllegalArgumentException("a whole number from " + min + range);
  }

  private OptionSpec.Builder named(String names, String help) {
    return OptionSpec.builder(names.split(" ", -1)).description(help).order(command.options.size());
  }

  private OptionSpec.Builder valued(String names, String label, String help) {
    return named(names, help).paramLabel(label).type(String.class);
  }

  private <T> Option<T> add(ArgSpec argument, Option.Parser<T> parser) {
    Option<T> option = new Option<>(argument, parser);
    command.spec.add(argument);
    command.options.add(option);
    return option;
  }
}
