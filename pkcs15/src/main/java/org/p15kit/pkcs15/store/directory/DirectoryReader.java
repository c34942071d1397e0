package org.p15kit.pkcs15.store.directory;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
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
            : readRecords(file);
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
    EntryFile records = new RecordFile(name, List.of(), 0, maxRecord(), file::size);
    return new CardDirectory<>(this, region, records, List.of());
  }

  /** Reads records of our own with one command if the card can, and their bounds are certain. */
  private FileContent readRecords(FilePath file) throws IOException {
    List<byte[]> records = files.readAllRecords(file).map(this::split).orElse(null);
    return records != null
        ? new FileContent(records, true)
        : FileContent.records(files, file, Secrecy.PUBLIC);
  }

  /** Returns null unless the bytes are whole entries, and then nothing but erased records. */
  private @Nullable List<byte[]> split(byte[] joined) {
    List<byte[]> records = new ArrayList<>();
    int at = 0;
    for (Entry<T> entry : parser.apply(joined).entries()) {
      if (entry.offset() != at
          || entry.value() == null
          || EndMark.isTorn(entry.raw().toArray(), entry)) {
        return null;
      }
      records.add(entry.raw().toArray());
      at = entry.end();
    }
    byte[] erased = new byte[RecordFile.ERASED_LENGTH];
    for (; at < joined.length; at += erased.length) {
      if (!Arrays.equals(
          joined, at, Math.min(at + erased.length, joined.length), erased, 0, erased.length)) {
        return null;
      }
      records.add(erased);
    }
    return records;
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
    List<TransparentFile.Span> spans =
        parsed.entries().stream()
            .map(at -> new TransparentFile.Span(at.offset(), at.end()))
            .toList();
    EntryFile file =
        parsed.isFramed()
            ? withoutHeaders(parsed)
            : new TransparentFile(name, image, spans, capacity);
    CardDirectory<T> directory =
        new CardDirectory<>(this, parsed.isFramed() ? null : region, file, parsed.warnings());
    parsed.entries().forEach(directory::cache);
    return directory;
  }

  /** Such a file is never written, and its headers are no gaps. */
  private EntryFile withoutHeaders(Directory<T> framed) {
    ByteArrayOutputStream image = new ByteArrayOutputStream();
    List<TransparentFile.Span> spans = new ArrayList<>();
    for (Entry<T> entry : framed.entries()) {
      spans.add(new TransparentFile.Span(image.size(), image.size() + entry.length()));
      image.writeBytes(entry.raw().toArray());
    }
    return new TransparentFile(name, image.toByteArray(), spans, image::size);
  }

  private CardDirectory<T> records(Region region, FileContent content) {
    List<byte[]> parts = content.parts();
    List<Directory<T>> parsed = parts.stream().map(parser).toList();
    int torn = tornRecord(parts, parsed);
    List<RecordFile.Stored> records = new ArrayList<>();
    List<Warning> warnings = new ArrayList<>();
    for (int at = 0; at < parts.size(); at++) {
      List<Entry<T>> found = at == torn ? List.of() : parsed.get(at).entries();
      if (found.size() > 1 || parsed.get(at).isFramed()) {
        return readOnly(content.joined());
      }
      byte[] entry = found.isEmpty() ? new byte[0] : found.get(0).raw().toArray();
      records.add(new RecordFile.Stored(parts.get(at), entry));
      for (Warning warning : at == torn ? List.of(Warning.REMAINS) : parsed.get(at).warnings()) {
        warnings.add(warning.in("record " + (at + 1)));
      }
    }
    int fixedLength =
        files
            .cachedInfo(region.file())
            .filter(info -> info.structure() == FileInfo.Structure.LINEAR_FIXED)
            .map(info -> info.recordLength().orElse(parts.isEmpty() ? 0 : parts.get(0).length))
            .orElse(0);
    EntryFile file =
        new RecordFile(name, records, fixedLength, maxRecord(), () -> size(region.file()));
    return new CardDirectory<>(this, region, file, warnings);
  }

  /** Returns the position of the torn record, or -1. Several would be entries that span records. */
  private int tornRecord(List<byte[]> records, List<Directory<T>> parsed) {
    List<Integer> torn = new ArrayList<>();
    for (int at = 0; at < records.size(); at++) {
      List<Entry<T>> found = parsed.get(at).entries();
      if (!found.isEmpty()
          && found.get(0).offset() == 0
          && EndMark.isTorn(records.get(at), found.get(0))) {
        torn.add(at);
      }
    }
    return torn.size() == 1 ? torn.get(0) : -1;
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
