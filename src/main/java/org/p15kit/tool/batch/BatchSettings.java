package org.p15kit.tool.batch;

import java.nio.file.Path;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.commons.io.function.IOUnaryOperator;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.ValidationServer;
import org.p15kit.pkcs15.model.PersonaliseOptions;
import org.p15kit.pkcs15.model.Setup;

/** How a batch works. Immutable. Arrays are not copied: wipe them once the batch is closed. */
public final class BatchSettings implements Cloneable {
  /** How a card finds its device. */
  public enum Match {
    /** It gets the device that has its serial. */
    SERIAL,
    /** It gets the next free device, unless one has its serial. */
    NEXT
  }

  final String ledger;
  Match match = Match.SERIAL;
  boolean initialise;
  char @Nullable [] pin;
  int randomPinDigits;
  @Nullable Path pinLetters;
  IOUnaryOperator<Setup> setup = base -> base;
  PersonaliseOptions options = PersonaliseOptions.defaults();
  Set<String> leftOut = Set.of();
  String station = System.getProperty("user.name", "");
  boolean dryRun;
  boolean adopt;
  boolean sharedChipIds;
  @Nullable ValidationServer server;

  private BatchSettings(String ledger) {
    this.ledger = ledger;
  }

  /** Starts with the ledger: the path of an SQLite file, or a JDBC URL of PostgreSQL. */
  public static BatchSettings withLedger(String location) {
    return new BatchSettings(location);
  }

  /** Sets how cards find their devices; by serial unless set. */
  public BatchSettings match(Match value) {
    return with(copy -> copy.match = value);
  }

  /** Sets whether blank cards are initialised, rather than refused. */
  public BatchSettings initialise(boolean value) {
    return with(copy -> copy.initialise = value);
  }

  /** Sets the PIN of cards that come initialised, and of blank ones unless theirs are random. */
  public BatchSettings pin(char[] value) {
    return with(copy -> copy.pin = value);
  }

  /** Gives each blank card a random PIN of so many digits. */
  public BatchSettings randomPins(int digits) {
    return with(copy -> copy.randomPinDigits = digits);
  }

  /** Sets the file that takes all generated PINs; see {@link Batch#pinLetters} for the default. */
  public BatchSettings pinLetters(Path file) {
    return with(copy -> copy.pinLetters = file);
  }

  /** Adds a label, layout, PUK or SO PIN to each blank card's setup. */
  public BatchSettings setup(IOUnaryOperator<Setup> change) {
    return with(copy -> copy.setup = change);
  }

  /** Takes the choice of device and keys, the device binding, and whether keys are replaced. */
  public BatchSettings options(PersonaliseOptions value) {
    return with(copy -> copy.options = value);
  }

  /** Leaves out the devices with these names. */
  public BatchSettings without(Set<String> devices) {
    return with(copy -> copy.leftOut = Set.copyOf(devices));
  }

  /** Sets this station's name in the ledger; the user's name unless set. */
  public BatchSettings station(String name) {
    return with(copy -> copy.station = name);
  }

  /** Sets whether cards are only planned, with nothing written or reserved. */
  public BatchSettings dryRun(boolean value) {
    return with(copy -> copy.dryRun = value);
  }

  /** Refuses each card whose keys this server, if there is one, could not take from the export. */
  public BatchSettings forServer(@Nullable ValidationServer value) {
    return with(copy -> copy.server = value);
  }

  /** Sets whether the cards and PIN letters of a lost or other ledger are taken over. */
  public BatchSettings adopt(boolean value) {
    return with(copy -> copy.adopt = value);
  }

  /** States that the cards share a chip id, so that a known one is no sign of an erased card. */
  public BatchSettings sharedChipIds(boolean value) {
    return with(copy -> copy.sharedChipIds = value);
  }

  private BatchSettings with(Consumer<BatchSettings> change) {
    try {
      BatchSettings copy = (BatchSettings) clone();
      change.accept(copy);
      return copy;
    } catch (CloneNotSupportedException e) {
      throw new AssertionError(e);
    }
  }
}
