package org.p15kit.tool.batch.pins;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;
import static java.time.temporal.ChronoUnit.SECONDS;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.FileLock;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFileAttributeView;
import java.nio.file.attribute.PosixFilePermissions;
import java.time.Instant;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.io.function.IOFunction;
import org.p15kit.keys.crypto.Wiper;
import org.p15kit.keys.io.AtomicFile;
import org.p15kit.pkcs15.model.PinRole;
import org.p15kit.tool.batch.ledger.Database;
import org.p15kit.tool.batch.ledger.PinLetter;
import org.p15kit.tool.common.CsvCells;
import org.p15kit.tool.common.Failure;

/**
 * The owner-only CSV file of generated PINs, PUKs and SO PINs, one to a row. Rows are only ever
 * added, and one counts only if it is whole. Threads and processes may share the file.
 */
public record PinLetterFile(Path file) {
  /** The header is the format's version: other columns would make another format. */
  private static final String HEADER = "card serial,letter,kind,code,written";

  private static final Pattern START = Pattern.compile("(\u00EF\u00BB\u00BF)?" + HEADER + "[\r\n]");
  private static final Pattern ROW =
      Pattern.compile("(?m)^(.*)[,;\\t]\"?(L[0-9A-F]{16})\"?[,;\\t]\"?(PIN)?");
  private static final int START_BYTES = 64;

  /** The stored values of the column "kind". */
  private static final Map<PinRole, String> KINDS =
      Map.of(PinRole.USER, "PIN", PinRole.PUK, "PUK", PinRole.SO, "SO PIN");

  /** A file lock belongs to the whole process, so it does not keep its threads apart. */
  private static final Object LOCK = new Object();

  /** A letter without its PINs, and the serial of its card. */
  public record Entry(String serial, PinLetter letter) {}

  /** Returns the usual place of an SQLite ledger's letters. */
  public static Optional<Path> beside(Database ledger) {
    return ledger
        .file()
        .map(file -> file.resolveSibling("pin-letters-" + file.getFileName() + ".csv"));
  }

  /** Creates the file, or checks that it is ours and protects it. Returns its path. */
  public Path prepare() throws Failure {
    try {
      if (!Files.exists(file) || Files.size(file) == 0) {
        AtomicFile.write(file, (HEADER + "\r\n").getBytes(UTF_8));
      }
    } catch (IOException e) {
      throw failure(e);
    }
    return locked(
        channel -> {
          var posix = Files.getFileAttributeView(file, PosixFileAttributeView.class);
          var ownerOnly = PosixFilePermissions.fromString("rw-------");
          if (posix != null && !posix.readAttributes().permissions().equals(ownerOnly)) {
            posix.setPermissions(ownerOnly);
          }
          return file;
        });
  }

  /** Adds a PIN, PUK or SO PIN, which is on the disk when this returns. */
  void add(String serial, String letter, PinRole role, char[] value) throws Failure {
    byte[] head =
        "%s,%s,%s,".formatted(CsvCells.escape(serial), letter, KINDS.get(role)).getBytes(UTF_8);
    byte[] tail = ("," + Instant.now().truncatedTo(SECONDS) + "\r\n").getBytes(UTF_8);
    try (Wiper wiper = new Wiper()) {
      ByteBuffer row =
          ByteBuffer.wrap(wiper.add(new byte[2 + head.length + value.length + tail.length]));
      row.put((byte) '\r').put((byte) '\n').put(head);
      for (char digit : value) {
        row.put((byte) digit);
      }
      row.put(tail).flip();
      locked(
          channel -> {
            // A row that a crash cut short must not run into this one.
            boolean atLineStart = read(channel, channel.size() - 1, 1)[0] == '\n';
            row.position(atLineStart ? 2 : 0);
            while (row.hasRemaining()) {
              channel.write(row, channel.size());
            }
            channel.force(false);
            return true;
          });
    }
  }

  /** Returns the values of one letter, which the caller wipes. */
  public Map<PinRole, char[]> find(String letter) throws Failure {
    Map<PinRole, char[]> values = new EnumMap<>(PinRole.class);
    if (!Files.exists(file)) {
      return values;
    }
    byte[] bytes = locked(channel -> read(channel, 0, Math.toIntExact(channel.size())));
    CharBuffer text = ISO_8859_1.decode(ByteBuffer.wrap(bytes));
    KINDS.forEach(
        (role, kind) -> {
          String start = Pattern.quote("," + letter + "," + kind + ",");
          Matcher row = Pattern.compile(start + "(\\p{Alnum}+),").matcher(text);
          if (row.find()) {
            values.put(role, Arrays.copyOfRange(text.array(), row.start(1), row.end(1)));
          }
        });
    Arrays.fill(bytes, (byte) 0);
    Arrays.fill(text.array(), '\0');
    return values;
  }

  /** Returns the letters in the order of the file, even after a spreadsheet has saved it again. */
  public List<Entry> entries() throws IOException {
    if (!Files.isRegularFile(file)) {
      return List.of();
    }
    byte[] bytes;
    synchronized (LOCK) {
      try (FileChannel channel = FileChannel.open(file, READ);
          FileLock lock = channel.lock(0, Long.MAX_VALUE, true)) {
        bytes = read(channel, 0, Math.toIntExact(channel.size()));
      }
    }
    CharBuffer text = UTF_8.decode(ByteBuffer.wrap(bytes));
    Map<String, Entry> entries = new LinkedHashMap<>();
    for (Matcher row = ROW.matcher(text); row.find(); ) {
      PinLetter letter = new PinLetter(row.group(2), row.group(3) != null);
      entries.merge(
          letter.id(),
          new Entry(CsvCells.unescape(row.group(1)), letter),
          (first, next) -> first.letter().holdsPin() ? first : next);
    }
    Arrays.fill(bytes, (byte) 0);
    Arrays.fill(text.array(), '\0');
    return List.copyOf(entries.values());
  }

  private <T> T locked(IOFunction<FileChannel, T> access) throws Failure {
    synchronized (LOCK) {
      try (FileChannel channel = FileChannel.open(file, READ, WRITE);
          FileLock lock = channel.lock()) {
        byte[] start = read(channel, 0, (int) Math.min(START_BYTES, channel.size()));
        if (!START.matcher(new String(start, ISO_8859_1)).lookingAt()) {
          throw Failure.input(
              "%s is not a PIN-letter file as p15kit wrote it: its first line must be \"%s\"."
                  .formatted(file, HEADER));
        }
        return access.apply(channel);
      } catch (IOException e) {
        throw e instanceof Failure ours ? ours : failure(e);
      }
    }
  }

  private static byte[] read(FileChannel channel, long from, int length) throws IOException {
    ByteBuffer buffer = ByteBuffer.allocate(length);
    while (buffer.hasRemaining()) {
      if (channel.read(buffer, from + buffer.position()) < 0) {
        throw new IOException("it is being changed");
      }
    }
    return buffer.array();
  }

  private Failure failure(IOException cause) {
    return Failure.cannotWrite("The PIN-letter file " + file, cause);
  }
}
