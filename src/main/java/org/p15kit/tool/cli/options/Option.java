package org.p15kit.tool.cli.options;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p15kit.tool.common.Failure;
import org.p15kit.tool.common.OutputKind;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.OptionSpec;

/** An option or parameter of a command, and after parsing its value. */
public final class Option<T> {
  /** Converts what was typed to a value. */
  public interface Parser<T> {
    /**
     * Returns the value.
     *
     * @throws IllegalArgumentException with what is expected, worded to follow "takes"
     */
    T parse(String text) throws Failure;
  }

  private final ArgSpec spec;
  private final Parser<T> parser;
  private final List<T> values = new ArrayList<>();
  @Nullable OutputKind outputKind;

  Option(ArgSpec spec, Parser<T> parser) {
    this.spec = spec;
    this.parser = parser;
  }

  /** Returns the name by which messages refer to an option or a parameter. */
  public static String nameOf(ArgSpec argument) {
    return argument instanceof OptionSpec option ? option.longestName() : argument.paramLabel();
  }

  /** Declares that the command writes the file that this names. Other files are inputs. */
  public Option<T> asOutput(OutputKind kind) {
    outputKind = kind;
    return this;
  }

  public String name() {
    return nameOf(spec);
  }

  public boolean isGiven() {
    return !values.isEmpty();
  }

  public @Nullable T orNull() {
    return values.isEmpty() ? null : values.get(0);
  }

  public T or(T fallback) {
    return values.isEmpty() ? fallback : values.get(0);
  }

  /** Returns a value that is required, or known to be given. */
  public T get() {
    return requireNonNull(orNull(), name());
  }

  public List<T> all() {
    return List.copyOf(values);
  }

  /** The error does not quote the text, which may be a secret in the wrong place. */
  void parse() throws Failure {
    for (String text : spec.originalStringValues()) {
      try {
        values.add(parser.parse(text));
      } catch (IllegalArgumentException e) {
        throw Failure.usage(name() + " takes " + e.getMessage() + ".");
      }
    }
  }
}
