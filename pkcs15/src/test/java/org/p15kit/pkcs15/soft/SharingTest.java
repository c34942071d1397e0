package org.p15kit.pkcs15.soft;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.p15kit.cardio.apdu.TransportException;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.backend.PreparedWrites;
import org.p15kit.pkcs15.model.Setup;

/** Several users of one file take turns, so that no code is shown twice. */
class SharingTest {
  private static final int CODES = 25;

  @TempDir Path folder;

  /** The other process: once it is told to go, prints codes. */
  public static void main(String[] arguments) throws IOException {
    try (Token token = Tokens.login(Path.of(arguments[0]))) {
      System.out.println("ready");
      System.in.read();
      codes(token).forEach(System.out::println);
    }
  }

  private static List<String> codes(Token token) throws IOException {
    List<String> codes = new ArrayList<>();
    while (codes.size() < CODES) {
      codes.add(token.otp("k1").next());
    }
    return codes;
  }

  @Test
  void threadsAndAnotherProcessNeverShareACode() throws Exception {
    Path file = Tokens.create(folder.resolve("t.p15"));
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                System.getProperty("java.class.path"),
                SharingTest.class.getName(),
                file.toString())
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    ExecutorService thread = Executors.newSingleThreadExecutor();
    try (Token first = Tokens.login(file);
        Token second = Tokens.login(file);
        var output = process.inputReader()) {
      assertThat(output.readLine()).isEqualTo("ready");
      process.getOutputStream().close();
      Future<List<String>> other = thread.submit(() -> codes(second));
      List<String> codes = codes(first);
      codes.addAll(other.get());
      codes.addAll(output.lines().toList());
      assertThat(codes).hasSize(3 * CODES).doesNotHaveDuplicates();
      assertThat(first.key("k1").attributes().counter()).isEqualTo(3L * CODES);
    } finally {
      thread.shutdown();
      process.destroy();
    }
  }

  @Test
  void aWriterThatWaitsTooLongGivesUpWhileReadersGoOn() throws IOException {
    Path file = Tokens.create(folder.resolve("t.p15"));
    TokenFile holder = new TokenFile(file, Duration.ZERO);
    holder.lock();
    try (Token reader = Token.open(file)) {
      assertThat(reader.serial()).isEqualTo("S1");
      assertThatThrownBy(() -> new TokenFile(file, Duration.ofMillis(30)).lock())
          .isInstanceOfSatisfying(
              TransportException.class,
              e -> assertThat(e.reason()).isEqualTo(TransportException.Reason.IN_USE))
          .hasMessageContainingAll("t.p15", "is locked");
    } finally {
      holder.unlock();
    }
  }

  @Test
  void aChangeIsSeenThoughTheFileKeepsItsSizeAndTime() throws IOException {
    Path file = Tokens.create(folder.resolve("same.p15"));
    try (Token one = Tokens.login(file);
        Token other = Tokens.login(file)) {
      assertThat(one.otp("k1").next()).isEqualTo("755224");
      assertThat(one.contents().keys()).hasSize(1);
      FileTime time = Files.getLastModifiedTime(file);
      long size = Files.size(file);
      assertThat(other.otp("k1").next()).isEqualTo("287082");
      assertThat(Files.setLastModifiedTime(file, time)).hasSize(size);
      assertThat(one.otp("k1").next()).isEqualTo("359152");
    }
  }

  @Test
  void ofTwoThatInitialiseTheSecondWritesNothing() throws IOException {
    Path file = folder.resolve("t.p15");
    try (SoftTokenStore late = Tokens.store(file, Duration.ZERO)) {
      late.begin();
      PreparedWrites writes =
          late.prepare(Setup.of("1234".toCharArray()).withSerial("S2"), List.of());
      byte[] winner = Files.readAllBytes(Tokens.create(file));
      assertThatThrownBy(() -> writes.commit(done -> {}))
          .isInstanceOfSatisfying(
              TransportException.class,
              e -> assertThat(e.reason()).isEqualTo(TransportException.Reason.IN_USE))
          .hasMessageContaining("changed meanwhile");
      assertThat(file).hasBinaryContent(winner);
    }
  }
}
