package org.p15kit.cardio.pcsc;

import com.sun.jna.Memory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import javax.smartcardio.CardException;
import org.p15kit.cardio.failure.Failures;
import org.p15kit.cardio.failure.PcscError;
import org.p15kit.cardio.failure.PcscException;

/**
 * An SCARDCONTEXT: a session with the PC/SC service. Each query and each connection has its own:
 * pcsc-lite runs one call at a time on a context, and none survives a restart of the service.
 */
final class PcscContext implements AutoCloseable {
  private static final int SCOPE_SYSTEM = 2;
  private static final int USUAL_LIST_CHARACTERS = 4096;
  private static final int MAX_LIST_CHARACTERS = 1 << 20;

  /** How soon a waiting thread notices that it was interrupted. */
  private static final int WAIT_SLICE_MILLIS = 250;

  private final PcscLibrary library;
  private final Object handle;

  /** The PC/SC service, which establishes contexts. */
  interface Service {
    PcscContext open() throws CardException;
  }

  PcscContext(PcscLibrary library) throws PcscException {
    this.library = library;
    try (Memory pointer = library.handlePointer()) {
      library.call("SCardEstablishContext", library.dword(SCOPE_SYSTEM), null, null, pointer);
      handle = library.getHandle(pointer);
    }
  }

  PcscLibrary library() {
    return library;
  }

  Object handle() {
    return handle;
  }

  List<ReaderState> readers() throws PcscException {
    try {
      return statesOf(names(USUAL_LIST_CHARACTERS));
    } catch (PcscException e) {
      if (!e.is(PcscError.SCARD_E_UNKNOWN_READER)) {
        throw e;
      }
      // One was unplugged between the two calls.
      return statesOf(names(USUAL_LIST_CHARACTERS));
    }
  }

  /** Returns the present state of those named readers that still exist. */
  List<ReaderState> statesOf(List<String> names) throws PcscException {
    List<ReaderState> unaware = names.stream().map(name -> new ReaderState(name, 0)).toList();
    return names.isEmpty()
        ? List.of()
        : statusChange(unaware, 0).orElse(unaware).stream().filter(ReaderState::exists).toList();
  }

  /** Returns the readers' states once one changes, or nothing at the deadline. */
  Optional<List<ReaderState>> awaitChange(List<ReaderState> known, Deadline deadline)
      throws PcscException {
    do {
      if (Thread.currentThread().isInterrupted()) {
        throw new PcscException("SCardGetStatusChange", PcscError.SCARD_E_CANCELLED.code());
      }
      Optional<List<ReaderState>> changed =
          statusChange(known, Math.min(WAIT_SLICE_MILLIS, deadline.millisLeft()));
      if (changed.isPresent()) {
        return changed;
      }
    } while (deadline.millisLeft() > 0);
    return Optional.empty();
  }

  @Override
  public void close() {
    Failures.quietly(() -> library.call("SCardReleaseContext", handle));
  }

  private List<String> names(int characters) throws PcscException {
    Abi abi = library.abi();
    byte[] list = new byte[characters * abi.character()];
    try (Memory length = library.dwordPointer(characters)) {
      library.call("SCardListReaders", handle, null, list, length);
      int used = Math.min(characters, library.getDword(length, 0)) * abi.character();
      return Arrays.stream(new String(list, 0, used, abi.charset()).split("\0", -1))
          .takeWhile(name -> !name.isEmpty())
          .toList();
    } catch (PcscException e) {
      if (e.is(PcscError.SCARD_E_NO_READERS_AVAILABLE)) {
        return List.of();
      }
      if (e.is(PcscError.SCARD_E_INSUFFICIENT_BUFFER) && characters < MAX_LIST_CHARACTERS) {
        return names(characters * 4);
      }
      throw e;
    }
  }

  /** Passes an array of SCARD_READERSTATE, followed in memory by the names that it points at. */
  private Optional<List<ReaderState>> statusChange(List<ReaderState> known, long millis)
      throws PcscException {
    Abi abi = library.abi();
    long size = abi.readerStateSize();
    List<byte[]> names = known.stream().map(reader -> library.text(reader.name())).toList();
    long nameAt = size * known.size();
    try (Memory array = new Memory(nameAt + names.stream().mapToInt(name -> name.length).sum())) {
      array.clear();
      for (int i = 0; i < known.size(); i++) {
        byte[] name = names.get(i);
        array.write(nameAt, name, 0, name.length);
        array.setPointer(i * size, array.share(nameAt));
        library.putDword(array, i * size + abi.currentStateOffset(), known.get(i).flags());
        nameAt += name.length;
      }
      Object count = library.dword(known.size());
      library.call("SCardGetStatusChange", handle, library.dword(millis), array, count);
      List<ReaderState> states = new ArrayList<>();
      for (int i = 0; i < known.size(); i++) {
        int flags = library.getDword(array, i * size + abi.eventStateOffset());
        states.add(new ReaderState(known.get(i).name(), flags & ~ReaderState.CHANGED));
      }
      return Optional.of(states);
    } catch (PcscException e) {
      if (e.is(PcscError.SCARD_E_TIMEOUT)) {
        return Optional.empty();
      }
      throw e;
    }
  }
}
