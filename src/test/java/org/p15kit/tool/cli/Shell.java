package org.p15kit.tool.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.p15kit.cardio.reader.ReaderProvider;
import org.p15kit.cardio.reader.Readers;
import org.p15kit.sim.SimulatorProvider;
import org.p15kit.tool.cli.console.CliEnvironment;

/** Runs p15 in this process. Its readers are simulated, and it has a terminal only if typed on. */
public class Shell extends CliEnvironment {
  public final Map<String, String> environment = new HashMap<>();
  public final SimulatorProvider readers = new SimulatorProvider();
  public final List<String> prompts = new ArrayList<>();
  private final Deque<String> typed = new ArrayDeque<>();
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();
  private final ByteArrayOutputStream err = new ByteArrayOutputStream();

  /** How a command ended. */
  public record Result(int exit, String out, String err) {
    public Result ok() {
      assertThat(exit).as(err).isZero();
      return this;
    }

    /** Asserts an exit code, one line on standard error and nothing on standard output. */
    public Result fails(int code, String... words) {
      assertThat(exit).as(err).isEqualTo(code);
      assertThat(err.lines()).singleElement().asString().startsWith("p15: ");
      Arrays.stream(words).forEach(word -> assertThat(err).contains(word));
      assertThat(out).isEmpty();
      return this;
    }

    public JsonNode json() {
      try {
        return new ObjectMapper()
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .readTree(out);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  /** Runs a command. Each argument is taken as its text, and a list as its elements. */
  public Result run(Object... arguments) {
    out.reset();
    err.reset();
    prompts.clear();
    int exit = Main.run(this, flatten(arguments));
    typed.clear();
    return new Result(exit, out.toString(UTF_8), err.toString(UTF_8));
  }

  /** Gives the next command a terminal, with these answers. */
  public Shell typing(String... answers) {
    typed.addAll(List.of(answers));
    return this;
  }

  public static List<String> flatten(Object... arguments) {
    List<String> words = new ArrayList<>();
    for (Object argument : arguments) {
      if (argument instanceof List<?> list) {
        words.addAll(flatten(list.toArray()));
      } else {
        words.add(argument.toString());
      }
    }
    return words;
  }

  @Override
  public OutputStream out() {
    return out;
  }

  @Override
  public OutputStream err() {
    return err;
  }

  @Override
  public Charset charset() {
    return UTF_8;
  }

  @Override
  public String variable(String name) {
    return environment.get(name);
  }

  @Override
  public Readers readers(ReaderProvider provider) {
    return Readers.of(readers.terminalFactory());
  }

  @Override
  public boolean canAsk() {
    return !typed.isEmpty() || !prompts.isEmpty();
  }

  @Override
  public boolean outIsTerminal() {
    return canAsk();
  }

  @Override
  public boolean errIsTerminal() {
    return false;
  }

  @Override
  public char[] ask(String prompt, boolean echo) {
    prompts.add(prompt);
    return typed.isEmpty() ? null : typed.remove().toCharArray();
  }
}
