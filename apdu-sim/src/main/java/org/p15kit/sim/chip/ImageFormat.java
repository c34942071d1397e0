package org.p15kit.sim.chip;

import static org.p15kit.sim.chip.ChipException.require;
import static org.p15kit.sim.chip.ChipTlv.writeNumber;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * A card's memory as bytes. Numbers are big-endian, and a block is a 2-byte length and its bytes.
 *
 * <pre>
 * image = "p15sim" version(2) chipId(8) memory(4) features(1) [strictness(1)] files crc32(4)
 * files = count(2) file...
 * file  = block(FCP) active(1) triesLeft(1) block(content) count(2) block(record)... files
 * </pre>
 *
 * <p>Version 2 adds the strictness. A card without any is written as version 1, which earlier
 * releases open.
 */
public final class ImageFormat {
  /** Headers and record lengths are not all charged to memory, but stay far below this. */
  public static final int MAX_LENGTH = 2 * Hardware.MAX_MEMORY;

  private static final byte[] MAGIC = {'p', '1', '5', 's', 'i', 'm'};
  private static final int FIRST_VERSION = 1;
  private static final int VERSION = 2;
  private static final int T0_ONLY = 1;
  private static final int EXTENDED = 2;
  private static final int HMAC = 4;

  private ImageFormat() {}

  public static byte[] encode(ChipMemory memory) {
    Hardware hardware = memory.hardware();
    int features =
        (hardware.t0Only() ? T0_ONLY : 0)
            | (hardware.extended() ? EXTENDED : 0)
            | (hardware.hmac() ? HMAC : 0);
    var out = new ByteArrayOutputStream();
    out.writeBytes(MAGIC);
    boolean strict = hardware.strictness() != 0;
    writeNumber(out, strict ? VERSION : FIRST_VERSION, 2);
    writeNumber(out, hardware.chipId(), 8);
    writeNumber(out, hardware.memory(), 4);
    out.write(features);
    if (strict) {
      out.write(hardware.strictness());
    }
    CardFile mf = memory.mf();
    writeFiles(out, mf == null ? List.of() : List.of(mf));
    writeNumber(out, checksum(out.toByteArray(), out.size()), 4);
    return out.toByteArray();
  }

  private static void writeFiles(ByteArrayOutputStream out, Collection<CardFile> files) {
    writeNumber(out, files.size(), 2);
    for (CardFile file : files) {
      var fcp = new ByteArrayOutputStream();
      file.header.encode(fcp);
      writeBlock(out, fcp.toByteArray());
      out.write(file.active ? 1 : 0);
      out.write(file.triesLeft);
      writeBlock(out, file.content);
      writeNumber(out, file.records.size(), 2);
      file.records.forEach(record -> writeBlock(out, record));
      writeFiles(out, file.children.values());
    }
  }

  private static void writeBlock(ByteArrayOutputStream out, byte[] block) {
    writeNumber(out, block.length, 2);
    out.writeBytes(block);
  }

  /** Reads an image, or says in the exception's message what is wrong with it. */
  public static ChipMemory decode(byte[] image) throws IOException {
    int start = MAGIC.length;
    if (image.length < start + 2 || Arrays.mismatch(image, MAGIC) != start) {
      throw new IOException("not a simulated card's image");
    }
    int version = ChipTlv.number(image, start, 2);
    if (version > VERSION) {
      throw new IOException("the card image has format " + version + "; it needs a newer p15kit");
    }
    int end = image.length - 4;
    if (end < start + 2 || ChipTlv.number(image, end, 4) != checksum(image, end)) {
      throw new IOException("the card image is damaged: its checksum does not match");
    }
    try {
      check(version >= FIRST_VERSION);
      ByteBuffer in = ByteBuffer.wrap(image, start + 2, end - start - 2);
      ChipMemory memory = new ChipMemory(readHardware(in, version));
      readFiles(in, memory, null);
      check(!in.hasRemaining());
      return memory;
    } catch (ChipException | BufferUnderflowException e) {
      throw new IOException("the card image is damaged: no card could hold its content", e);
    }
  }

  private static Hardware readHardware(ByteBuffer in, int version) {
    long chipId = in.getLong();
    int size = in.getInt();
    int features = in.get() & 0xFF;
    check(size >= 0 && size <= Hardware.MAX_MEMORY && features <= (T0_ONLY | EXTENDED | HMAC));
    int strictness = version == FIRST_VERSION ? 0 : in.get() & 0xFF;
    check(strictness <= Hardware.ALL_STRICTNESS && (strictness != 0 || version == FIRST_VERSION));
    return new Hardware(
        chipId,
        size,
        (features & T0_ONLY) != 0,
        (features & EXTENDED) != 0,
        (features & HMAC) != 0,
        strictness);
  }

  private static void readFiles(ByteBuffer in, ChipMemory memory, @Nullable CardFile parent) {
    for (int count = in.getChar(); count > 0; count--) {
      check(parent == null || parent.is(FileKind.DF));
      CardFile file = new CardFile(FileHeader.parse(new TlvTemplate(readBlock(in))), parent);
      memory.requireCanAdd(file);
      memory.add(file);
      readState(in, file);
      readFiles(in, memory, file);
    }
  }

  private static void readState(ByteBuffer in, CardFile file) {
    file.active |= in.get() != 0;
    file.triesLeft = in.get() & 0xFF;
    check(file.triesLeft <= file.header.pin().maxTries());
    byte[] content = readBlock(in);
    if (file.is(FileKind.PIN)) {
      check(content.length > 0 && content.length <= PinParameters.MAX_LENGTH);
    } else {
      boolean loadedKey = file.is(FileKind.HMAC_KEY) && content.length == file.header.size();
      check(loadedKey || content.length == file.content.length);
    }
    file.content = content;
    for (int count = in.getChar(); count > 0; count--) {
      check(file.header.kind().hasRecords());
      byte[] record = readBlock(in);
      file.requireRoom(file.records.size(), record);
      file.records.add(record);
    }
  }

  private static byte[] readBlock(ByteBuffer in) {
    byte[] block = new byte[in.getChar()];
    in.get(block);
    return block;
  }

  private static void check(boolean condition) {
    require(condition, Status.WRONG_DATA);
  }

  private static int checksum(byte[] bytes, int length) {
    CRC32 crc = new CRC32();
    crc.update(bytes, 0, length);
    return (int) crc.getValue();
  }
}
