package org.p15kit.pkcs15.profile;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.p15kit.cardio.apdu.Limits;
import org.p15kit.cardio.connection.Atr;
import org.p15kit.cardio.iso.FileInfo;
import org.p15kit.cardio.iso.IsoCard;
import org.p15kit.pkcs15.model.RefusedException;

/**
 * The commands that ISO 7816 leaves to each family of cards. A card that no profile claims is only
 * read, and written where its EF(UnusedSpace) has room.
 *
 * <p>A profile is found through {@link java.util.ServiceLoader}, or given in the token's options,
 * and is tried before the built-in ones. It keeps no state, so that threads can share it. Unless a
 * method says otherwise, the application's DF is current when it is called and must be afterwards.
 * PINs arrive padded, and neither they nor keys may be kept.
 */
public interface CardProfile {
  /** A card's life cycle stage. */
  enum Stage {
    /** It holds nothing. */
    BLANK,
    /** It may hold files, but its access conditions are not enforced yet. */
    UNLOCKED,
    /** Its access conditions are enforced. */
    LOCKED
  }

  /** Returns the family's name for people, such as "MyEID". */
  String name();

  /** Tells whether the answer to reset marks the card as one of this family. */
  boolean matches(Atr atr);

  /**
   * Selects the family's applet, if it has one, and tells whether that worked. Called after each
   * reset, and as a probe for a card that no ATR matched, so it may send nothing but SELECT.
   */
  default boolean selectApplet(IsoCard card) throws IOException {
    return false;
  }

  /** Returns the most data that the card takes and returns in one command. */
  default Limits limits() {
    return Limits.SHORT;
  }

  /** Tells whether new files can be given short file ids. */
  default boolean hasShortFileIds() {
    return false;
  }

  /** Returns the PINs that {@link #format} and {@link #lock} set. */
  PinScheme pins();

  /**
   * Asks the card for its stage. Any file may be current, before and after. On a card that has no
   * DF with the standard's AID this comes first, so it may have to select the family's applet.
   */
  Stage stage(IsoCard card) throws IOException;

  /** Reads the stage from the application's control information, if it shows there. */
  default Optional<Stage> stageShownBy(FileInfo application) {
    return Optional.empty();
  }

  /**
   * Asks whether a PIN that an earlier transaction verified is still verified, spending no try.
   * Where {@link #selectApplet} works, it was not called, since that may end the login: another
   * applet may be selected, and any file may be current afterwards. A family that cannot tell says
   * yes.
   */
  default boolean isStillVerified(IsoCard card, int pinReference) throws IOException {
    return true;
  }

  /** Tells what the card can do, asking it if need be. It may be blank. The current file stays. */
  CardFacts facts(IsoCard card) throws IOException;

  /** Asks for the chip's unique number in hex, even on a blank card. The current file stays. */
  default Optional<String> chipId(IsoCard card) throws IOException {
    return Optional.empty();
  }

  /** Asks for the memory left for new files, where the card reports it. The current file stays. */
  default OptionalInt freeBytes(IsoCard card) throws IOException {
    return OptionalInt.empty();
  }

  /**
   * Throws a {@link RefusedException} if {@link #format} and {@link #lock} could not give the card
   * these PINs. Called while planning, so it may change nothing and spend no try. Any file may be
   * current, before and after.
   */
  default void admitFormat(IsoCard card, Stage stage, byte[] pin, byte[] puk, byte[] soPin)
      throws IOException {}

  /**
   * Destroys what the card holds, and leaves it unlocked with the MF current. On a locked card the
   * {@link PinScheme#administrator} is verified. It must be possible to pull the card after any
   * command from here until {@link #lock}, and then to start again.
   *
   * @param soPin empty where the family has none
   */
  void format(IsoCard card, Stage stage, byte[] pin, byte[] puk, byte[] soPin) throws IOException;

  /**
   * Creates the application's DF in the MF, which is current, unless {@link #format} did, and
   * selects it.
   */
  void createApplication(IsoCard card, int id, byte[] aid, FileAccess access) throws IOException;

  /**
   * Makes the card enforce its access conditions. Without short file ids, any file may be current
   * afterwards.
   */
  void lock(IsoCard card, byte[] pin, byte[] puk) throws IOException;

  /** Creates an EF in the current DF and leaves it selected. */
  void createFile(IsoCard card, NewFile file) throws IOException;

  /** Returns the memory that the card uses for a file besides its content. */
  default int fileOverhead() {
    return 32;
  }

  /** Deletes a file of the current DF. The file itself is selected. */
  default void deleteFile(IsoCard card, int id) throws IOException {
    card.deleteFile();
  }

  /** Tells whether deleting a file wipes it. If not, it is overwritten first. */
  default boolean deleteWipes() {
    return false;
  }

  /** Returns the ids of the files in the current DF, if the card can list them. */
  default Optional<List<Integer>> listFiles(IsoCard card) throws IOException {
    return Optional.empty();
  }

  /** Reads a file's access conditions from its control information, where it states them. */
  Optional<FileAccess> access(FileInfo file);

  /**
   * Tells whether the family has key files for such a key of so many bytes. {@link
   * CardFacts#longestKeys} may narrow that for one card.
   */
  default boolean takesKey(Mechanism mechanism, int length) {
    return false;
  }

  /** Creates a key file and loads it. Called only for what {@link #takesKey} accepts. */
  default void createKey(IsoCard card, int id, Mechanism mechanism, byte[] key, FileAccess access)
      throws IOException {
    throw new UnsupportedOperationException(name() + " has no key files");
  }

  /** Computes with the key in a file. */
  default byte[] compute(IsoCard card, int id, Mechanism mechanism, byte[] input)
      throws IOException {
    throw new RefusedException(
        RefusedException.Reason.UNSUPPORTED, name() + " cards cannot compute " + mechanism + ".");
  }

  /** Tells whether {@link #createPin} works on a locked card. */
  default boolean createsPins() {
    return false;
  }

  /**
   * Creates a further PIN, in a file of its own that the user PIN may delete once no other file
   * depends on it. The card's PUK unblocks it.
   */
  default void createPin(IsoCard card, int id, int reference, byte[] value, int tries)
      throws IOException {
    throw new UnsupportedOperationException(name() + " creates no PINs");
  }

  /** Returns the tries left to a PUK without its own reference, if the card reports them. */
  default OptionalInt pukTriesLeft(IsoCard card, int pinReference) throws IOException {
    return OptionalInt.empty();
  }
}
