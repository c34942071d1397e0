package org.p15kit.tool.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.p15kit.tool.cli.Shell.Result;
import org.p15kit.tool.common.Failure;
import picocli.CommandLine.Model.OptionSpec;

class CommandLineTest extends CommandFixture {
  private static final Pattern OPTION = Pattern.compile("--[a-z0-9-]+");

  @ParameterizedTest
  @EnumSource
  void everyCommandHasHelpWhoseExamplesParse(Subcommand command) throws Failure {
    List<String> words = List.of(command.words().split(" "));
    String help = p15.run(words, "--help").ok().out();
    assertThat(help).contains(command.summary, "--json", "--trace FILE", "Examples:");
    assertThat(p15.run("help", words).ok().out()).isEqualTo(help);
    assertThat(p15.run("--help").ok().out()).contains(command.words());
    String start = "p15 " + command.words();
    for (String example : new CommandParser(command).spec().usageMessage().footer()) {
      if (example.startsWith(start)) {
        String rest = example.substring(start.length()).replaceAll("'.*?'", "quoted").strip();
        List<String> arguments = rest.isEmpty() ? List.of() : List.of(rest.split(" +"));
        assertThat(new CommandParser(command).parse(arguments)).isTrue();
      }
    }
  }

  @ParameterizedTest
  @EnumSource
  void theManualNamesEveryCommandAndOption(Subcommand command) throws IOException {
    String manual = Files.readString(ROOT.resolve("docs/commands.md"));
    assertThat(manual).contains("`" + command.words());
    if (command == Subcommand.BATCH || command == Subcommand.GUI) {
      manual +=
          Files.readString(
              ROOT.resolve(command == Subcommand.GUI ? "docs/desktop.md" : "docs/batch.md"));
    }
    assertThat(OPTION.matcher(manual).results().map(match -> match.group()))
        .containsAll(
            new CommandParser(command)
                .spec().options().stream().map(OptionSpec::longestName).toList());
  }

  @ParameterizedTest
  @CsvSource({
    "'', Name a command",
    "918273, no such command",
    "keys, 'show, convert, generate'",
    "otp, ID is needed",
    "list --pin 918273, pass:TEXT",
    "pin verify 918273, too many",
    "list --pin=918273, pass:TEXT",
    "list --pn pass:918273, no option --pn",
    "list --pn=918273, no option --pn",
    "list --pin:918273, no option --pin",
    "list --pin918273, no such option",
    "list -p918273, no such option",
    "list --pin pass: 918273, too many",
    "list --pin --so-pin=918273, --pin SECRET is needed",
    "list --pin pass:918273 --pin pass:918273, twice",
    "list --json=918273, --json takes no such value",
    "list --card 918273, sim:FILE",
    "list --pin env:UNSET, UNSET is not set",
    "otp 1 --time x918273, whole number",
    "init --layout 918273, 'transparent, records'",
    "keys show x --transport-key pass:918273g, hexadecimal",
    "keys convert x -o y, --to FORMAT is needed",
    "sim serve x --vpcd 918273, HOST:PORT"
  })
  void aMistakeIsOneLineThatQuotesNoValue(String line, String message) {
    List<String> words = line.isEmpty() ? List.of() : List.of(line.split(" "));
    assertThat(p15.run(words).fails(2, message).err()).doesNotContain("918273");
    assertThat(p15.run("--debug", words).err()).contains("  at ").doesNotContain("918273");
  }

  @Test
  void optionsMayPrecedeTheCommand() {
    personaliseDemo();
    assertThat(
            p15.run("--json", card(), "pin", PIN, "verify").ok().json().get("verified").asBoolean())
        .isTrue();
  }

  @ParameterizedTest
  @CsvSource({"UTF-8, ''", "UTF-8, \uFEFF", "UTF-16LE, \uFEFF", "UTF-16BE, \uFEFF"})
  void aSecretIsTheFirstLineOfItsFileHoweverThatWasSaved(String charset, String mark)
      throws IOException {
    personaliseDemo();
    Path file = folder.resolve("pin");
    for (String end : List.of("", "\n", "\r\nsecond line")) {
      Files.writeString(file, mark + "123456" + end, Charset.forName(charset));
      p15.run("pin", "verify", card(), "--pin", "file:" + file).ok();
    }
    Files.writeString(file, mark, Charset.forName(charset));
    p15.run("pin", "verify", card(), "--pin", "file:" + file).fails(2, "empty");
  }

  @Test
  void aSecretIsTakenLiterally() throws IOException {
    p15.environment.put("PW", "@a ${b} %n \"c\":");
    Path out = folder.resolve("out");
    p15.run("keys", "generate", "-o", out, "--out-password", "env:PW").ok();
    p15.run("keys", "show", out, "--password", "pass:" + p15.variable("PW")).ok();
  }

  @ParameterizedTest
  @CsvSource({"true, 141, 0", "false, 3, 1"})
  void outputThatCannotBeWrittenIsNoSuccess(boolean isPipe, int exit, int lines) {
    Shell shell =
        new Shell() {
          @Override
          public boolean outIsPipe() {
            return isPipe;
          }

          @Override
          public OutputStream out() {
            return new OutputStream() {
              @Override
              public void write(int value) throws IOException {
                throw new IOException("Broken pipe");
              }
            };
          }
        };
    Result result = shell.run("keys", "show", DEMO, "--json");
    assertThat(result.exit()).isEqualTo(exit);
    assertThat(result.err()).hasLineCount(lines);
  }
}
