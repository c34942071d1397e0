package org.p15kit.tool.batch;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.otp.Hash;

/**
 * The state of one reader. Its texts may quote files and cards, so show them as plain text.
 *
 * @param reader the reader's name
 * @param state what is going on there
 * @param message a sentence or two for the operator, with the next step
 * @param device the device whose keys the card gets, once that is known
 * @param keys those keys, if the card is to get them now
 * @param serial the card's serial, once that is known
 * @param warnings what the operator should know about the keys
 * @param failure why the card failed
 */
public record ReaderStatus(
    String reader,
    State state,
    String message,
    @Nullable String device,
    List<SymmetricKey> keys,
    @Nullable String serial,
    List<String> warnings,
    @Nullable Exception failure) {
  public enum State {
    /** It waits for a card. */
    EMPTY,
    /** Its card is being read or written, and must stay in. */
    WRITING,
    /** Its card was written and verified. */
    DONE,
    /** Its card was done earlier, and is untouched. */
    ALREADY_DONE,
    /** Its card would be written, but this is a dry run. */
    PLANNED,
    /** Its card is not done. After a pulled card, this stays until the next one. */
    FAILED,
    /** It was unplugged. */
    GONE
  }

  public ReaderStatus {
    warnings = List.copyOf(warnings);
  }

  static ReaderStatus of(String reader, State state, String message, @Nullable Exception failure) {
    return new ReaderStatus(reader, state, message, null, List.of(), null, List.of(), failure);
  }

  /** Names the hashes that these OTP keys use, such as "SHA-1, SHA-256". */
  public static String hashesOf(List<SymmetricKey> keys) {
    return names(keys.stream().map(Hash::of).filter(Objects::nonNull));
  }

  public static String names(Stream<Hash> hashes) {
    return hashes.distinct().map(Hash::digestName).collect(joining(", "));
  }
}
