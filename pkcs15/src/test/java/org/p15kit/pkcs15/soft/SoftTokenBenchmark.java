package org.p15kit.pkcs15.soft;

import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Callable;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.jca.TokenProvider;
import org.p15kit.pkcs15.model.PersonaliseOptions;

/** Measures the CPU time of a soft token's jobs. Arguments: a scratch folder, keys, rounds. */
public final class SoftTokenBenchmark {
  private static final ThreadMXBean THREADS = ManagementFactory.getThreadMXBean();

  private final Map<String, Double> millis = new LinkedHashMap<>();

  private SoftTokenBenchmark() {}

  public static void main(String[] args) throws Exception {
    Path folder = Path.of(args[0]);
    int keys = Integer.parseInt(args[1]);
    SoftTokenBenchmark small = new SoftTokenBenchmark();
    SoftTokenBenchmark large = new SoftTokenBenchmark();
    for (int round = 0; round < Integer.parseInt(args[2]); round++) {
      large.run(folder, 10 * keys);
      small.run(folder, keys);
    }
    System.out.printf("%-28s %9d %9d %6s%n", "least CPU ms, with keys:", keys, 10 * keys, "ratio");
    small.millis.forEach(
        (job, few) -> {
          double many = large.millis.get(job);
          System.out.printf("%-28s %9.1f %9.1f %6.1f%n", job, few, many, many / few);
        });
  }

  private void run(Path folder, int keys) throws Exception {
    Path file = Tokens.create(Files.createTempDirectory(folder, "token").resolve("t.p15"));
    char[] password = Tokens.PASSWORD.toCharArray();
    try (Token token = Tokens.login(file)) {
      time("personalise", () -> token.personalise(Tokens.many(keys, 'a')));
      time("personalise again", () -> token.personalise(Tokens.many(keys, 'a')));
      PersonaliseOptions replace = PersonaliseOptions.defaults().withReplace(true);
      time("replace all", () -> token.personalise(Tokens.many(keys, 'b'), replace));
      time("contents", token::contents);
      time("check", token::check);
      time("one code", () -> token.otp("key" + (keys - 1)).next());
      time(
          "delete one",
          () -> {
            token.deleteKey("key0");
            return token;
          });
      KeyStore store = KeyStore.getInstance("PKCS15", new TokenProvider(token));
      time(
          "KeyStore, load and get all",
          () -> {
            store.load(null, password);
            for (String alias : Collections.list(store.aliases())) {
              store.getKey(alias, password);
            }
            return store;
          });
    }
  }

  private void time(String job, Callable<?> work) throws Exception {
    long start = THREADS.getCurrentThreadCpuTime();
    work.call();
    millis.merge(job, (THREADS.getCurrentThreadCpuTime() - start) / 1e6, Math::min);
  }
}
