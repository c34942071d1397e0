package org.p15kit.tool.batch.ledger;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.p15kit.tool.batch.ChildProcesses;

/** Debian's PostgreSQL on a loopback port, with its data in a folder of the test's. */
final class PrivatePostgres {
  static final String PASSWORD = "s3cret-of-the-database";

  private final boolean root = System.getProperty("user.name").equals("root");
  private final Path programs;
  private final Path folder;
  private final String data;
  private final int port;

  PrivatePostgres(Path folder) throws IOException, InterruptedException {
    this.folder = folder;
    data = folder.resolve("data").toString();
    try (Stream<Path> versions = Files.list(Path.of("/usr/lib/postgresql"))) {
      programs = versions.max(Comparator.naturalOrder()).orElseThrow().resolve("bin");
    }
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    Path password = Files.writeString(folder.resolve("password"), PASSWORD);
    if (root) {
      ChildProcesses.run("chown", "-R", "postgres", folder.toString());
    }
    run("initdb", "-N", "-U", "p15", "-A", "scram-sha-256", "--pwfile", "" + password, data);
  }

  void start() throws IOException, InterruptedException {
    String options = "-h 127.0.0.1 -k '' -p " + port;
    run("pg_ctl", "start", "-D", data, "-l", folder.resolve("log").toString(), "-o", options);
  }

  /** Ends the server as a crash would. */
  void stop() throws IOException, InterruptedException {
    run("pg_ctl", "stop", "-D", data, "-m", "immediate");
  }

  /** Sends a signal, such as STOP, to the server and to each of its processes. */
  void signal(String name) throws IOException, InterruptedException {
    long pid = Long.parseLong(Files.readAllLines(Path.of(data, "postmaster.pid")).get(0));
    ChildProcesses.run("sh", "-c", "kill -" + name + " " + pid);
    for (ProcessHandle child : ProcessHandle.of(pid).orElseThrow().children().toList()) {
      // One may just have ended.
      ChildProcesses.run("sh", "-c", "kill -" + name + " " + child.pid() + " || true");
    }
  }

  /** Makes the server a standby from its next start. */
  void becomeStandby() throws IOException {
    Files.createFile(Path.of(data, "standby.signal"));
  }

  String address() {
    return "127.0.0.1:" + port;
  }

  String url(String database) {
    return "jdbc:postgresql://%s/%s?user=p15&password=%s".formatted(address(), database, PASSWORD);
  }

  private void run(String program, String... arguments) throws IOException, InterruptedException {
    // The server refuses to run as root.
    List<String> command =
        new ArrayList<>(root ? List.of("/usr/sbin/runuser", "-u", "postgres", "--") : List.of());
    command.add(programs.resolve(program).toString());
    command.addAll(List.of(arguments));
    ChildProcesses.run(command.toArray(String[]::new));
  }
}
