package org.p15kit.tool.common.card;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.util.Locale;
import org.p15kit.cardio.reader.Readers;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.TokenOptions;
import org.p15kit.sim.SimulatedCard;
import org.p15kit.tool.common.ExitCode;
import org.p15kit.tool.common.Failure;

/**
 * Where a card is.
 *
 * @param name the file, or the reader's name or number; empty for the only reader with a card
 */
public record CardAddress(Kind kind, String name) {
  public static final CardAddress ANY_READER = new CardAddress(Kind.READER, "");

  /** The places where a card can be. */
  public enum Kind {
    SIM,
    TOKEN,
    READER;

    String prefix() {
      return name().toLowerCase(Locale.ROOT) + ":";
    }
  }

  /** Reads {@code sim:FILE}, {@code token:FILE} or {@code reader:NAME}. */
  public static CardAddress parse(String text) throws Failure {
    for (Kind kind : Kind.values()) {
      int length = kind.prefix().length();
      if (text.length() > length && text.regionMatches(true, 0, kind.prefix(), 0, length)) {
        return new CardAddress(kind, text.substring(length));
      }
    }
    throw Failure.usage("A card is named as sim:FILE, token:FILE or reader:NAME.");
  }

  /** Returns the file of a simulated card or soft token. */
  public Path file() throws Failure {
    // A shell expands no tilde after the colon.
    String path =
        name.startsWith("~/") ? System.getProperty("user.home") + name.substring(1) : name;
    try {
      return Path.of(path);
    } catch (InvalidPathException e) {
      throw new Failure(ExitCode.USAGE, name + " cannot be the name of a file here.", e);
    }
  }

  public boolean isMissing() throws Failure {
    return kind != Kind.READER && Files.notExists(file(), LinkOption.NOFOLLOW_LINKS);
  }

  /** Opens the card, which must exist. */
  public OpenToken open(Readers readers, TokenOptions options) throws IOException {
    if (isMissing()) {
      throw new Failure(
          ExitCode.CARD, "There is no card " + this + ". Check the name, or initialise a new one.");
    }
    return openOrBlank(readers, options);
  }

  /**
   * Opens the card, or a blank one if its file is missing. That file appears only when a soft token
   * is initialised, or a simulated card is {@linkplain OpenToken#saveNewImage saved}.
   */
  public OpenToken openOrBlank(Readers readers, TokenOptions options) throws IOException {
    boolean missing = isMissing();
    Path folder = missing ? file().toAbsolutePath().getParent() : null;
    if (folder != null && !(Files.isDirectory(folder) && Files.isWritable(folder))) {
      throw new Failure(
          ExitCode.CARD, "Cannot create " + this + ": its folder is missing or read-only.");
    }
    return switch (kind) {
      case SIM ->
          missing
              ? OpenToken.simulated(SimulatedCard.blank(), options, file())
              : OpenToken.simulated(openImage(), options, null);
      case TOKEN -> OpenToken.of(Token.open(file(), options));
      case READER ->
          OpenToken.of(
              Token.open(name.isEmpty() ? readers.onlyWithCard() : readers.find(name), options));
    };
  }

  /** Opens and locks the image of a simulated card. */
  public SimulatedCard openImage() throws Failure {
    Path image = file();
    try {
      return SimulatedCard.open(image);
    } catch (IOException e) {
      throw Failure.of(ExitCode.CARD, e);
    }
  }

  @Override
  public String toString() {
    return name.isEmpty() ? "the reader" : kind.prefix() + name;
  }
}
