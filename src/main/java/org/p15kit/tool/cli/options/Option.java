package org.p15kit.tool.cli.options;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p15kit.tool.common.Failure;
import picocli.CommandLine.Model.ArgSpec;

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

  private final String name;
  private final ArgSpec spec;
  private final Parser<T> parser;
  private final List<T> values = new ArrayList<>();

  Option(String name, ArgSpec spec, Parser<T> parser) {
    this.name = name;
    this.spec = spec;
    this.parser = parser;
  }

  public String name() {
    return name;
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
    return requireNonNull(orNull(), name);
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
        throw Failure.usage(name + " takes " + e.getMessage() + ".");
      }
    }
  }
}
