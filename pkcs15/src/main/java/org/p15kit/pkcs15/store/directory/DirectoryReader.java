package org.p15kit.pkcs15.store.directory;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.p15kit.cardio.apdu.Limits;
import org.p15kit.cardio.apdu.Secrecy;
import org.p15kit.cardio.iso.FileInfo;
import org.p15kit.cardio.iso.FilePath;
import org.p15kit.pkcs15.card.CardFiles;
import org.p15kit.pkcs15.card.FileContent;
import org.p15kit.pkcs15.card.Region;
import org.p15kit.pkcs15.profile.NewFile;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.Directory;
import org.p15kit.pkcs15.syntax.Entry;
import org.p15kit.pkcs15.syntax.Path;
import org.p15kit.pkcs15.syntax.Warning;

/** Reads one directory file, which messages call by this name. */
record DirectoryReader<T>(CardFiles files, String name, Function<byte[], Directory<T>> parser) {
  private static final int FIRST_READ = 1024;

  /** An erased entry may begin with a blank byte, so it takes a few to show the end. */
  private static final int BLANK_BYTES_AT_END = 4;

  /**
   * Reads the directory that a path names in a file, or throws if it cannot be read at all. A file
   * that is known to be transparent is read only as far as its entries go.
   */
  CardDirectory<T> read(FilePath file, Path path, FileInfo.Structure known) throws IOException {
    Region region = Region.of(file, path);
    if (!region.isWhole()) {
      return transparent(region, files.read(region, Secrecy.PUBLIC));
    }
    if (path.index() != null && path.index() > 0) {
      return readOnly(FileContent.at(files, file, path, Secrecy.PUBLIC));
    }
    if (known == FileInfo.Structure.TRANSPARENT) {
      return transparent(region, readToLastEntry(file), () -> size(file));
    }
    FileContent content =
        known == FileInfo.Structure.UNKNOWN
            ? FileContent.read(files, file, Secrecy.PUBLIC)
            : FileContent.records(files, file, Secrecy.PUBLIC);
    return content.isRecords() ? records(region, content) : transparent(region, content.joined());
  }

  /** Returns a directory that cannot be changed, such as one held inside the ODF. */
  CardDirectory<T> readOnly(byte[] bytes) {
    return transparent(null, bytes);
  }

  /** Returns the directory in a file that is about to be created. */
  CardDirectory<T> empty(FilePath df, NewFile file) {
    Region region = Region.whole(df.child(file.id()));
    if (!file.records()) {
      return transparent(region, new byte[0], file::size);
    }
    EntryFile records = new RecordFile(name, List.of(), List.of(), 0, maxRecord(), file::size);
    return new CardDirectory<>(this, region, records, List.of());
  }

  private byte[] readToLastEntry(FilePath file) throws IOException {
    // The SELECT gives the size at no cost, unless a short file id saves the SELECT.
    int size = files.hasShortId(file) ? CardFiles.MAX_FILE : size(file);
    int most = files.limits().responseData();
    ByteArrayOutputStream read = new ByteArrayOutputStream();
    while (read.size() < size) {
      int offset = read.size();
      int ask = Math.min(size - offset, offset == 0 ? Math.min(most, FIRST_READ) : most);
      byte[] part = files.queryFile(file, offset, ef -> ef.readBinary(offset, ask, Secrecy.PUBLIC));
      read.writeBytes(part);
      Directory<T> soFar = parser.apply(read.toByteArray());
      if (part.length < ask
          || (!soFar.endsInsideEntry() && soFar.contentEnd() + BLANK_BYTES_AT_END <= read.size())) {
        break;
      }
    }
    return read.toByteArray();
  }

  private CardDirectory<T> transparent(@Nullable Region region, byte[] whole) {
    return transparent(region, whole, () -> whole.length);
  }

  private CardDirectory<T> transparent(
      @Nullable Region region, byte[] image, EntryFile.Capacity capacity) {
    Directory<T> parsed = parser.apply(image);
    List<TransparentFile.Segment> segments = new ArrayList<>();
    int at = 0;
    for (Entry<T> entry : parsed.entries()) {
      if (entry.offset() > at && !parsed.isFramed()) {
        segments.add(new TransparentFile.Segment(Bytes.of(image, at, entry.offset()), false));
      }
      segments.add(new TransparentFile.Segment(entry.raw(), true));
      at = entry.end();
    }
    int maxWrite = files.limits().commandData();
    EntryFile file = new TransparentFile(name, image, segments, maxWrite, capacity);
    CardDirectory<T> directory =
        new CardDirectory<>(this, parsed.isFramed() ? null : region, file, parsed.warnings());
    parsed.entries().forEach(directory::cache);
    return directory;
  }

  private CardDirectory<T> records(Region region, FileContent content) {
    List<byte[]> entries = new ArrayList<>();
    List<Warning> warnings = new ArrayList<>();
    for (byte[] record : content.parts()) {
      Directory<T> parsed = parser.apply(record);
      List<Entry<T>> found = parsed.entries();
      if (found.size() > 1 || parsed.isFramed()) {
        return readOnly(content.joined());
      }
      entries.add(found.isEmpty() ? new byte[0] : found.get(0).raw().toArray());
      parsed.warnings().forEach(warning -> warnings.add(warning.in("record " + entries.size())));
    }
    List<Integer> sizes = content.parts().stream().map(record -> record.length).toList();
    int fixedLength =
        files
            .cachedInfo(region.file())
            .filter(info -> info.structure() == FileInfo.Structure.LINEAR_FIXED)
            .map(info -> info.recordLength().orElse(sizes.isEmpty() ? 0 : sizes.get(0)))
            .orElse(0);
    EntryFile file =
        new RecordFile(name, entries, sizes, fixedLength, maxRecord(), () -> size(region.file()));
    return new CardDirectory<>(this, region, file, warnings);
  }

  private int maxRecord() {
    return Math.min(files.limits().commandData(), Limits.SHORT.commandData());
  }

  private int size(FilePath file) throws IOException {
    FileInfo info = files.requireInfo(file);
    int byRecords = info.recordLength().orElse(0) * info.recordCount().orElse(0);
    return Math.min(info.size().orElse(byRecords), CardFiles.MAX_FILE);
  }
}
