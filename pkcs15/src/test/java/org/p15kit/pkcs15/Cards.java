package org.p15kit.pkcs15;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import javax.smartcardio.CardTerminal;
import org.p15kit.pkcs15.model.Finding;
import org.p15kit.pkcs15.model.Setup;
import org.p15kit.sim.CardOptions;
import org.p15kit.sim.SimulatedCard;
import org.p15kit.sim.Strictness;

/** Simulated cards for tests, and ways to look at them that pass by the driver. */
public final class Cards {
  public static final char[] PIN = "123456".toCharArray();
  public static final char[] PUK = "87654321".toCharArray();
  public static final char[] SO_PIN = "11223344".toCharArray();
  public static final String SKDF = "3F0050156A02";
  static final String TOKEN_INFO = "3F0050155032";
  static final String POOL = "3F0050156A06";
  static final String UNUSED_SPACE = "3F0050155033";

  /** Cards that differ in where keys lie and in how much one command can write. */
  public enum Kind {
    NATIVE(CardOptions.defaults(), Setup.Layout.TRANSPARENT),
    HOST_SHORT(
        CardOptions.defaults().withHmac(false).withExtendedLength(false), Setup.Layout.TRANSPARENT),
    NATIVE_RECORDS(CardOptions.defaults().withExtendedLength(false), Setup.Layout.RECORDS),
    HOST_RECORDS_T0(CardOptions.defaults().withHmac(false).withT0Only(true), Setup.Layout.RECORDS),
    STRICT(CardOptions.defaults().withStrictness(Strictness.values()), Setup.Layout.TRANSPARENT);

    public final CardOptions options;
    public final Setup setup;

    Kind(CardOptions options, Setup.Layout layout) {
      this.options = options;
      this.setup = setup().withLayout(layout);
    }

    SimulatedCard blank() {
      return SimulatedCard.blank(options);
    }

    SimulatedCard with(int keys) throws IOException {
      return initialised(blank(), setup, keys);
    }
  }

  /** Something done with a token. */
  public interface Job {
    void on(Token token) throws IOException;
  }

  /** Something asked of a token. */
  public interface Question<T> {
    T of(Token token) throws IOException;
  }

  private Cards() {}

  public static Setup setup() {
    return Setup.of(PIN).withPuk(PUK).withSoPin(SO_PIN).withSerial(Keys.SERIAL);
  }

  /** Initialises a card and gives it the keys key-0, key-1 and so on. */
  public static SimulatedCard initialised(SimulatedCard card, Setup setup, int keys)
      throws IOException {
    try (Token token = Token.open(card.terminal())) {
      token.initialise(setup);
      if (keys > 0) {
        token.personalise(Keys.range(0, keys));
      }
    }
    return card;
  }

  /** Logs in and does a job in one transaction, as the command does. */
  public static void run(SimulatedCard card, Job job) throws IOException {
    run(card.terminal(), job);
  }

  public static void run(CardTerminal terminal, Job job) throws IOException {
    ask(
        terminal,
        token -> {
          job.on(token);
          return token;
        });
  }

  public static <T> T ask(SimulatedCard card, Question<T> question) throws IOException {
    return ask(card.terminal(), question);
  }

  public static <T> T ask(CardTerminal terminal, Question<T> question) throws IOException {
    try (Token token = Token.open(terminal)) {
      return token.transaction(
          () -> {
            token.login(PIN);
            return question.of(token);
          });
    }
  }

  public static List<String> faults(SimulatedCard card) throws IOException {
    return ask(card, Token::check).stream().filter(Finding::isFault).map(Finding::message).toList();
  }

  public static boolean memoryHolds(SimulatedCard card, byte[] bytes) {
    return latin(card.dump()).contains(latin(bytes));
  }

  /** Makes an empty card one of the first release's, whose keys then get that release's form. */
  public static void markAsVersion1(SimulatedCard card) {
    int version = latin(card.peek(TOKEN_INFO)).indexOf("p15kit/2") + "p15kit/".length();
    Issuer.overwrite(card, TOKEN_INFO, version, new byte[] {'1'});
  }

  /** Tells whether a directory has anything behind the place where OpenSC stops reading. */
  public static boolean hasGap(SimulatedCard card, String directory) {
    int seen = entriesBeforeAnyGap(card, directory).stream().mapToInt(String::length).sum();
    return !latin(card.peek(directory)).substring(seen).matches("[\\x00\\xFF]*");
  }

  /** Returns the SKDF's entries as OpenSC finds them: up to the first that is erased. */
  static List<String> entriesBeforeAnyGap(SimulatedCard card) {
    return entriesBeforeAnyGap(card, SKDF);
  }

  private static List<String> entriesBeforeAnyGap(SimulatedCard card, String directory) {
    List<String> entries = new ArrayList<>();
    for (byte[] part : card.peekRecords(directory)) {
      int at = 0;
      while (at < part.length && part[at] == 0x30) {
        int header = part[at + 1] < 0 ? 2 + (part[at + 1] & 0x7F) : 2;
        int length =
            header == 2 ? part[at + 1] : new BigInteger(1, part, at + 2, header - 2).intValue();
        entries.add(latin(Arrays.copyOfRange(part, at, at + header + length)));
        at += header + length;
      }
      if (at == 0) {
        break;
      }
    }
    return entries;
  }

  private static String latin(byte[] bytes) {
    return new String(bytes, StandardCharsets.ISO_8859_1);
  }
}
