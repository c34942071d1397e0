package org.p15kit.sim;

import static java.util.Objects.requireNonNull;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.p15kit.sim.chip.ChipMemory;
import org.p15kit.sim.chip.ImageFormat;

/**
 * An ISO 7816 card in software, in memory or on an image file. Thread-safe.
 *
 * <pre>{@code
 * SimulatedCard card = SimulatedCard.blank();
 * CardChannel channel = card.terminal().connect("*").getBasicChannel();
 * }</pre>
 *
 * <p>Only a card on an image file needs closing. The image holds PINs and keys in the clear.
 */
public final class SimulatedCard implements AutoCloseable {
  final CardRuntime runtime;

  private final SimulatedReader ownReader = new SimulatedReader("p15kit simulator");
  private volatile Counts baseline = new Counts(0, 0, 0);

  private SimulatedCard(ChipMemory memory, @Nullable ImageFile image) {
    runtime = new CardRuntime(memory, image);
  }

  /** Returns a blank card in memory, with the {@linkplain CardOptions#defaults() defaults}. */
  public static SimulatedCard blank() {
    return blank(CardOptions.defaults());
  }

  /** Returns a blank card in memory. */
  public static SimulatedCard blank(CardOptions options) {
    return new SimulatedCard(options.manufacture(), null);
  }

  /**
   * Makes a blank card in a new image file, and {@linkplain #open opens} it.
   *
   * @throws IOException if the file exists or cannot be written
   */
  public static SimulatedCard create(Path image, CardOptions options) throws IOException {
    ChipMemory memory = options.manufacture();
    return new SimulatedCard(memory, ImageFile.create(image, memory));
  }

  /**
   * Opens an image file and locks it until {@link #close}. Each command that changes the card is
   * saved, atomically, before its reply.
   *
   * @throws IOException if the file is missing, damaged, of a later format, or open already
   */
  public static SimulatedCard open(Path image) throws IOException {
    ImageFile file = ImageFile.open(image);
    try {
      return new SimulatedCard(ImageFile.read(image), file);
    } catch (IOException e) {
      file.close();
      throw e;
    }
  }

  /**
   * Returns a card in memory that starts as a copy of an image file, which may be open elsewhere.
   *
   * @throws IOException if the file is missing, damaged or of a later format
   */
  public static SimulatedCard copyOf(Path image) throws IOException {
    return new SimulatedCard(ImageFile.read(image), null);
  }

  /**
   * Returns a card in memory that starts as a copy of an image: an image file's bytes, or a {@link
   * #dump}.
   *
   * @throws IOException if the image is damaged or of a later format
   */
  public static SimulatedCard copyOf(byte[] image) throws IOException {
    return new SimulatedCard(ImageFormat.decode(image), null);
  }

  /**
   * Returns a card in memory with this one's chip id, files and retry counters. It has no verified
   * PINs, faults, listeners or counts.
   */
  public SimulatedCard copy() {
    return new SimulatedCard(runtime.snapshot(), null);
  }

  /**
   * Writes the card as it is now to a new image file.
   *
   * @throws IOException if the file exists or cannot be written
   */
  public void saveCopy(Path image) throws IOException {
    ImageFile.create(image, runtime.snapshot()).close();
  }

  /**
   * Returns the reader that holds this card. If none does, as at first and after a power cut, the
   * card is put into a reader of its own, always the same one.
   *
   * @throws IllegalStateException if the card is closed
   */
  public SimulatedReader terminal() {
    SimulatedReader reader = runtime.reader();
    if (reader != null) {
      return reader;
    }
    ownReader.insert(this);
    return ownReader;
  }

  /** Returns the controls for injecting faults into this card. */
  public Faults faults() {
    return new Faults(runtime);
  }

  /** Returns the work done since this object was made, or since {@link #resetCounts}. */
  public Counts counts() {
    Counts start = baseline;
    Counts now = runtime.totals();
    return new Counts(
        now.commands() - start.commands(),
        now.writes() - start.writes(),
        now.bytesWritten() - start.bytesWritten());
  }

  /** Sets the {@link #counts} to zero. */
  public void resetCounts() {
    baseline = runtime.totals();
  }

  /**
   * Shows a listener each command APDU that the card has run and its response APDU, secrets
   * included. It is called on the sender's thread, and may pull the card or plan a fault.
   */
  public void addListener(BiConsumer<byte[], byte[]> listener) {
    runtime.listeners.add(requireNonNull(listener));
  }

  /** Removes a listener, if it was added. */
  public void removeListener(BiConsumer<byte[], byte[]> listener) {
    runtime.listeners.remove(listener);
  }

  /**
   * Returns all that the card stores, as an image. Contents, keys and PINs appear in it byte for
   * byte, and cards in the same state give the same bytes.
   */
  public byte[] dump() {
    return ImageFormat.encode(runtime.snapshot());
  }

  /** Returns the bytes of memory that no file takes. */
  public int freeMemory() {
    return runtime.snapshot().free();
  }

  /** Returns the path of every file, such as {@code 3F0050155031}, parents first. */
  public List<String> files() {
    return runtime.snapshot().paths();
  }

  /**
   * Reads a file, key or PIN whatever its rules say, and without a command. Records are joined.
   *
   * @param path as in {@link #files}, or with slashes as in {@code 3F00/5015/5031}
   * @throws IllegalArgumentException if there is no such file
   */
  public byte[] peek(String path) {
    var content = new ByteArrayOutputStream();
    peekRecords(path).forEach(content::writeBytes);
    return content.toByteArray();
  }

  /** Like {@link #peek}, but keeps records apart. Any other file counts as one record. */
  public List<byte[]> peekRecords(String path) {
    return runtime.snapshot().peek(path);
  }

  /** Takes the card out for good, and unlocks its image. It can still be inspected. */
  @Override
  public void close() {
    try {
      runtime.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
