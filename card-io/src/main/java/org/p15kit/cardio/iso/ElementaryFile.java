package org.p15kit.cardio.iso;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.p15kit.cardio.apdu.Command;
import org.p15kit.cardio.apdu.Response;
import org.p15kit.cardio.apdu.Secrecy;
import org.p15kit.cardio.apdu.StatusWord;
import org.p15kit.cardio.apdu.TransportException;
import org.p15kit.cardio.apdu.TransportException.Reason;

/**
 * The commands that read and write one EF. Those named as in ISO 7816-4 send exactly one command;
 * {@link #read} and {@link #write} send as many as it takes. Failures, arrays and threads are as
 * for {@link IsoCard}.
 *
 * <p>Offsets reach 32,767, and 255 when the file is named by its short id. One beyond that, like a
 * record number outside 1 to 254, may come from a faulty card, so it is a {@link
 * TransportException}.
 */
public final class ElementaryFile {
  private static final int CURRENT = 0;
  private static final int MAX_OFFSET = 0x7FFF;
  private static final int MAX_RECORD = 254;
  private static final int BY_NUMBER = 0x04;
  private static final int UP_TO_LAST = 0x05;

  private final IsoCard card;
  private final int shortId;

  ElementaryFile(IsoCard card, int shortId) {
    this.card = card;
    this.shortId = shortId;
  }

  /** Reads a range in the fewest commands. The result is shorter only if the file ends. */
  public byte[] read(int offset, int length, Secrecy secrecy) throws IOException {
    if (length < 0) {
      throw new TransportException(Reason.UNSUPPORTED, "a length of " + length + " bytes");
    }
    List<Response> parts = new ArrayList<>();
    try {
      int total = 0;
      boolean askForAll = false;
      while (total < length) {
        ElementaryFile file = parts.isEmpty() ? this : card.currentFile();
        int expected =
            askForAll ? IsoCard.ALL : Math.min(length - total, card.limits().responseData());
        Response part = file.sendReadBinary(offset + total, expected, secrecy);
        parts.add(part);
        total += part.data().length;
        boolean ended = part.status().equals(StatusWord.END_OF_FILE);
        if (ended && part.data().length == 0 && expected != IsoCard.ALL) {
          // OsEID sends nothing if asked for more than is left, unless Le is 00.
          askForAll = true;
        } else if (ended || part.data().length == 0) {
          break;
        }
      }
      ByteBuffer joined = ByteBuffer.allocate(Math.min(total, length));
      for (Response part : parts) {
        joined.put(part.data(), 0, Math.min(part.data().length, joined.remaining()));
      }
      return joined.array();
    } finally {
      parts.forEach(Response::wipe);
    }
  }

  /** Writes a range from its start to its end, with as few commands as the limits allow. */
  public void write(int offset, byte[] data, Secrecy secrecy) throws IOException {
    int step = card.limits().commandData();
    requireOffset(offset + Math.max(0L, data.length - 1L) / step * step, MAX_OFFSET);
    for (int from = 0; from < data.length; from += step) {
      byte[] part = Arrays.copyOfRange(data, from, Math.min(data.length, from + step));
      try {
        (from == 0 ? this : card.currentFile()).updateBinary(offset + from, part, secrecy);
      } finally {
        Arrays.fill(part, (byte) 0);
      }
    }
  }

  /**
   * Reads at most {@code length} bytes, where 256 means as many as there are. The result is empty
   * at the end of the file, and on some cards whenever any other length passes the end.
   */
  public byte[] readBinary(int offset, int length, Secrecy secrecy) throws IOException {
    if (length < 1) {
      throw new IllegalArgumentException("Cannot read " + length + " bytes");
    }
    int expected = Math.min(length, card.limits().responseData());
    Response response = sendReadBinary(offset, expected, secrecy);
    byte[] data = Arrays.copyOf(response.data(), Math.min(length, response.data().length));
    response.wipe();
    return data;
  }

  /**
   * Writes with one command. Only some cards carry it out wholly or not at all.
   *
   * @throws IllegalArgumentException if the data is empty or exceeds the limit of one command
   */
  public void updateBinary(int offset, byte[] data, Secrecy secrecy) throws IOException {
    if (data.length == 0 || data.length > card.limits().commandData()) {
      throw new IllegalArgumentException("One command cannot write " + data.length + " bytes");
    }
    card.send(atOffset(0xD6, offset).withData(data, secrecy)).orThrow("write at offset " + offset);
  }

  /** Returns a record, counted from 1, or nothing if there is no such record. */
  public Optional<byte[]> readRecord(int number, Secrecy secrecy) throws IOException {
    return readRecords(number, BY_NUMBER, secrecy);
  }

  /**
   * Returns the records from one to the last, end to end; empty if there is no such record. Not
   * every card has this form of READ RECORD.
   */
  public byte[] readRecordsFrom(int number, Secrecy secrecy) throws IOException {
    return readRecords(number, UP_TO_LAST, secrecy).orElse(new byte[0]);
  }

  private Optional<byte[]> readRecords(int number, int mode, Secrecy secrecy) throws IOException {
    int expected = Math.max(IsoCard.ALL, card.limits().responseData());
    Response response = card.send(atRecord(0xB2, number, mode).expecting(expected, secrecy));
    if (response.status().equals(StatusWord.RECORD_NOT_FOUND)) {
      return Optional.empty();
    }
    boolean ended = response.status().equals(StatusWord.END_OF_FILE);
    return Optional.of(ended ? response.data() : response.orThrow("read record " + number));
  }

  /** Replaces a record, counted from 1. */
  public void updateRecord(int number, byte[] data, Secrecy secrecy) throws IOException {
    card.send(atRecord(0xDC, number, BY_NUMBER).withData(data, secrecy))
        .orThrow("write record " + number);
  }

  /** Adds a record after the last. */
  public void appendRecord(byte[] data, Secrecy secrecy) throws IOException {
    card.send(Command.of(0x00, 0xE2, 0, shortId << 3).withData(data, secrecy))
        .orThrow("append a record");
  }

  /** Sends READ BINARY, for which the end of the file is no failure. */
  private Response sendReadBinary(int offset, int length, Secrecy secrecy) throws IOException {
    Response response = card.send(atOffset(0xB0, offset).expecting(length, secrecy));
    if (response.status().equals(StatusWord.WRONG_OFFSET)) {
      response.wipe();
      return Response.of(new byte[0], response.status());
    }
    if (!response.status().equals(StatusWord.END_OF_FILE)) {
      response.orThrow("read at offset " + offset);
    }
    return response;
  }

  private Command atOffset(int ins, int offset) throws TransportException {
    requireOffset(offset, shortId == CURRENT ? MAX_OFFSET : 0xFF);
    return Command.of(0x00, ins, shortId == CURRENT ? offset >> 8 : 0x80 | shortId, offset & 0xFF);
  }

  private Command atRecord(int ins, int number, int mode) throws TransportException {
    if (number < 1 || number > MAX_RECORD) {
      throw new TransportException(Reason.UNSUPPORTED, "record " + number + " is out of reach");
    }
    return Command.of(0x00, ins, number, shortId << 3 | mode);
  }

  private static void requireOffset(long offset, int max) throws TransportException {
    if (offset < 0 || offset > max) {
      throw new TransportException(Reason.UNSUPPORTED, "offset " + offset + " is out of reach");
    }
  }
}
