package org.p15kit.pkcs15.card;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.p15kit.cardio.apdu.Secrecy;
import org.p15kit.cardio.apdu.StatusException;
import org.p15kit.cardio.iso.FileInfo;
import org.p15kit.cardio.iso.FilePath;
import org.p15kit.keys.crypto.Wiper;
import org.p15kit.pkcs15.model.UnreadableException;
import org.p15kit.pkcs15.syntax.Path;

/**
 * All that a file holds, whatever its structure.
 *
 * @param parts the records, or the bytes of a transparent file as one part
 */
public record FileContent(List<byte[]> parts, boolean isRecords) {
  /** The highest record number that READ RECORD can name. */
  public static final int MAX_RECORDS = 254;

  /** What cards answer to READ BINARY on a record file. */
  private static final Set<Integer> WRONG_STRUCTURE = Set.of(0x6981, 0x6986);

  /** Reads a file, which must exist. */
  public static FileContent read(CardFiles files, FilePath path, Secrecy secrecy)
      throws IOException {
    FileInfo info = files.requireInfo(path);
    FileInfo.Structure structure = info.structure();
    if (structure == FileInfo.Structure.DIRECTORY) {
      throw new UnreadableException(path + " is a directory, where a file was expected.");
    }
    if (structure == FileInfo.Structure.TRANSPARENT || structure == FileInfo.Structure.UNKNOWN) {
      try {
        int size = info.size().orElse(0);
        Region all = size > 0 ? new Region(path, 0, size) : Region.whole(path);
        return new FileContent(List.of(files.read(all, secrecy)), false);
      } catch (StatusException refusal) {
        if (!WRONG_STRUCTURE.contains(refusal.status().value())) {
          throw refusal;
        }
      }
    }
    return records(files, path, secrecy);
  }

  /** Reads a file that is known to hold records. */
  public static FileContent records(CardFiles files, FilePath path, Secrecy secrecy)
      throws IOException {
    List<byte[]> records = new ArrayList<>();
    while (records.size() < MAX_RECORDS) {
      Optional<byte[]> record = files.readRecord(path, records.size() + 1, secrecy);
      if (record.isEmpty()) {
        break;
      }
      records.add(record.get());
    }
    return new FileContent(records, true);
  }

  /** Tells whether bytes that were read hold nothing but 00 and FF, and wipes them. */
  public static boolean isBlank(byte[] bytes) {
    boolean blank = true;
    for (byte each : bytes) {
      blank &= each == 0 || each == (byte) 0xFF;
    }
    Arrays.fill(bytes, (byte) 0);
    return blank;
  }

  /** Returns the parts end to end, in a new array. */
  public byte[] joined() {
    return join(parts);
  }

  /** Returns arrays end to end, leaving no other copy of them. */
  public static byte[] join(List<byte[]> parts) {
    ByteBuffer all = ByteBuffer.allocate(parts.stream().mapToInt(part -> part.length).sum());
    parts.forEach(all::put);
    return all.array();
  }

  /** Reads what a path names: a whole file, a slice of one, or a record. */
  public static byte[] at(CardFiles files, FilePath file, Path path, Secrecy secrecy)
      throws IOException {
    Integer length = path.length();
    int index = Objects.requireNonNullElse(path.index(), 0);
    if (length != null && length > 0) {
      byte[] bytes = files.read(new Region(file, index, length), secrecy);
      if (bytes.length < length) {
        Arrays.fill(bytes, (byte) 0);
        throw new UnreadableException(
            "The card's file ends before " + path + " does. Run a check on the card.");
      }
      return bytes;
    }
    FileContent content = read(files, file, secrecy);
    try (Wiper wiper = new Wiper()) {
      content.parts().forEach(wiper::add);
      if (content.isRecords() && index > 0) {
        if (index > content.parts().size()) {
          throw new UnreadableException(
              "The card's file " + file + " has no record " + index + ".");
        }
        return content.parts().get(index - 1).clone();
      }
      byte[] all = wiper.add(content.joined());
      return Arrays.copyOfRange(all, Math.min(index, all.length), all.length);
    }
  }
}
