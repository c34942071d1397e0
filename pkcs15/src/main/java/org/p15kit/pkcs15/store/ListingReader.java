package org.p15kit.pkcs15.store;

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
import org.p15kit.pkcs15.profile.NewFile;
import org.p15kit.pkcs15.syntax.Directory;
import org.p15kit.pkcs15.syntax.Entry;
import org.p15kit.pkcs15.syntax.Path;
import org.p15kit.pkcs15.syntax.Warning;

/** Reads directory files: all of another's, and of our own only as far as their content goes. */
final class ListingReader {
  private static final int FIRST_READ = 1024;

  /** An erased entry may begin with a blank byte, so it takes a few to show the end. */
  private static final int PADDING_SEEN = 4;

  private final CardFiles files;

  /** How much of a file is known without asking the card. */
  enum Mode {
    UNKNOWN,
    OWN_TRANSPARENT,
    OWN_RECORDS
  }

  ListingReader(CardFiles files) {
    this.files = files;
  }

  /** Reads the directory that a path names in a file, or throws if it cannot be read at all. */
  <T> Listing<T> read(
      String name, FilePath file, Path path, Mode mode, Function<byte[], Directory<T>> parser)
      throws IOException {
    Region place = Region.of(file, path);
    if (!place.isWhole()) {
      byte[] slice = files.read(file, place.offset(), place.length(), Secrecy.PUBLIC);
      return transparent(name, place, slice, parser, wanted -> slice.length);
    }
    if (path.index() != null && path.index() > 0) {
      return fixed(name, FileContent.at(files, file, path, Secrecy.PUBLIC), parser);
    }
    if (mode == Mode.OWN_TRANSPARENT) {
      return transparent(name, place, content(file, parser), parser, wanted -> size(file));
    }
    FileContent content =
        mode == Mode.OWN_RECORDS
            ? FileContent.records(files, file, Secrecy.PUBLIC)
            : FileContent.read(files, file, Secrecy.PUBLIC);
    if (content.isRecords()) {
      return records(name, place, content.parts(), parser);
    }
    byte[] bytes = content.parts().get(0);
    return transparent(name, place, bytes, parser, wanted -> bytes.length);
  }

  /** Returns a directory that cannot be changed, such as one held inside the ODF. */
  <T> Listing<T> fixed(String name, byte[] bytes, Function<byte[], Directory<T>> parser) {
    return transparent(name, null, bytes, parser, wanted -> bytes.length);
  }

  /** Returns the directory in a file that is about to be created. */
  <T> Listing<T> empty(
      String name, FilePath file, NewFile made, Function<byte[], Directory<T>> parser) {
    Region place = Region.whole(file);
    if (!made.records()) {
      return transparent(name, place, new byte[0], parser, wanted -> made.size());
    }
    EntryFile records =
        new RecordFile(name, List.of(), List.of(), 0, maxRecord(), wanted -> made.size());
    return new Listing<>(name, place, parser, records, List.of());
  }

  private <T> byte[] content(FilePath file, Function<byte[], Directory<T>> parser)
      throws IOException {
    // Selecting tells the size for nothing, unless a short file id saves selecting.
    int size = files.hasShortId(file) ? CardFiles.MAX_FILE : size(file);
    ByteArrayOutputStream read = new ByteArrayOutputStream();
    while (read.size() < size) {
      int most = files.limits().responseData();
      int ask = Math.min(size - read.size(), read.size() == 0 ? Math.min(most, FIRST_READ) : most);
      int offset = read.size();
      byte[] part = files.use(file, offset, ef -> ef.readBinary(offset, ask, Secrecy.PUBLIC));
      read.writeBytes(part);
      Directory<T> so = parser.apply(read.toByteArray());
      if (part.length < ask
          || (!so.endsInsideEntry() && so.contentEnd() + PADDING_SEEN <= read.size())) {
        break;
      }
    }
    return read.toByteArray();
  }

  private <T> Listing<T> transparent(
      String name,
      @Nullable Region place,
      byte[] image,
      Function<byte[], Directory<T>> parser,
      EntryFile.Capacity capacity) {
    Directory<T> directory = parser.apply(image);
    List<TransparentFile.Run> runs = new ArrayList<>();
    int at = 0;
    for (Entry<T> entry : directory.entries()) {
      if (entry.offset() > at && !directory.isFramed()) {
        runs.add(new TransparentFile.Run(Arrays.copyOfRange(image, at, entry.offset()), false));
      }
      runs.add(new TransparentFile.Run(entry.raw().toArray(), true));
      at = entry.end();
    }
    EntryFile file = new TransparentFile(name, image, runs, files.limits().commandData(), capacity);
    Listing<T> listing =
        new Listing<>(
            name, directory.isFramed() ? null : place, parser, file, directory.warnings());
    directory.entries().forEach(listing::know);
    return listing;
  }

  private <T> Listing<T> records(
      String name, Region place, List<byte[]> records, Function<byte[], Directory<T>> parser) {
    List<byte[]> entries = new ArrayList<>();
    List<Warning> warnings = new ArrayList<>();
    boolean oneEach = true;
    for (byte[] record : records) {
      Directory<T> directory = parser.apply(record);
      String number = "record " + (entries.size() + 1);
      directory.warnings().forEach(warning -> warnings.add(warning.in(number)));
      List<Entry<T>> found = directory.entries();
      oneEach &= found.size() <= 1 && !directory.isFramed();
      entries.add(found.isEmpty() ? new byte[0] : found.get(0).raw().toArray());
    }
    if (!oneEach) {
      ByteArrayOutputStream all = new ByteArrayOutputStream();
      records.forEach(all::writeBytes);
      return fixed(name, all.toByteArray(), parser);
    }
    FileInfo info = files.knownInfo(place.file()).orElse(null);
    boolean isFixed = info != null && info.structure() == FileInfo.Structure.LINEAR_FIXED;
    int length = records.isEmpty() ? 0 : records.get(0).length;
    EntryFile file =
        new RecordFile(
            name,
            entries,
            records.stream().map(record -> record.length).toList(),
            info != null && isFixed ? info.recordLength().orElse(length) : 0,
            maxRecord(),
            wanted -> size(place.file()));
    return new Listing<>(name, place, parser, file, warnings);
  }

  private int maxRecord() {
    return Math.min(files.limits().commandData(), Limits.SHORT.commandData());
  }

  private int size(FilePath file) throws IOException {
    FileInfo info = files.info(file).orElseThrow(() -> CardFiles.missing(file));
    int byRecords = info.recordLength().orElse(0) * info.recordCount().orElse(0);
    return Math.min(info.size().orElse(byRecords), CardFiles.MAX_FILE);
  }
}
