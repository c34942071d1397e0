package org.p15kit.hardware;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import javax.smartcardio.CardTerminal;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.otp.OtpInput;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.TokenOptions;
import org.p15kit.pkcs15.model.Contents;
import org.p15kit.pkcs15.model.Finding;
import org.p15kit.pkcs15.model.KeyOutcome;
import org.p15kit.pkcs15.model.PinException;
import org.p15kit.pkcs15.model.PinRole;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.model.Setup;
import org.p15kit.pkcs15.model.StoredKey;

/**
 * What every card must be able to do. Each scenario builds on the one before, and returns a remark
 * for the report. The only wrong value that is ever sent is one user PIN, with tries to spare.
 */
final class Scenarios {
  /** Marks a card that has the PINs below, so that presenting them cannot cost a try. */
  static final String LABEL = "p15kit hardware test";

  static final String PIN = "135790";
  static final String PUK = "24681357";
  static final String SO_PIN = "97531864";
  private static final String OTHER_PIN = "86420";
  private static final int TRIES_TO_SPARE = 3;

  private final CardTerminal terminal;
  private final TokenOptions options;
  private final String serial;
  private final char @Nullable [] erasingPin;

  private interface TokenAction<T> {
    T on(Token token) throws IOException;
  }

  /** {@code erasingPin} is the card's present SO PIN, or its user PIN if it has none. */
  Scenarios(
      CardTerminal terminal, TokenOptions options, String serial, char @Nullable [] erasingPin) {
    this.terminal = terminal;
    this.options = options;
    this.serial = serial;
    this.erasingPin = erasingPin;
  }

  Map<String, Token.Work<String>> inOrder() {
    Map<String, Token.Work<String>> all = new LinkedHashMap<>();
    all.put("initialise", this::initialise);
    all.put("personalise", this::personalise);
    all.put("codes", this::codes);
    all.put("PINs", this::pins);
    all.put("delete", this::delete);
    all.put("check", this::check);
    return all;
  }

  private String initialise() throws IOException {
    String remark = withoutLogin(this::eraseAndInitialise);
    Contents contents = withoutLogin(Token::contents);
    expect("the label", LABEL, contents.label());
    expect("the keys", List.of(), contents.keys());
    return contents.family() + ", " + remark;
  }

  private String eraseAndInitialise(Token token) throws IOException {
    Setup setup =
        Setup.of(PIN.toCharArray())
            .withPuk(PUK.toCharArray())
            .withSoPin(SO_PIN.toCharArray())
            .withLabel(LABEL)
            .withSerial(serial);
    if (!token.isInitialised()) {
      token.initialise(setup);
      return "was blank";
    }
    Contents contents = token.contents();
    boolean isTestCard = LABEL.equals(contents.label());
    boolean hasSoPin = contents.pins().stream().anyMatch(pin -> pin.role() == PinRole.SO);
    if (erasingPin != null) {
      token.pin(hasSoPin ? PinRole.SO : PinRole.USER).verify(erasingPin);
    } else if (!isTestCard) {
      throw new IOException("Erasing this card takes its SO PIN. Run again with --ask-so-pin.");
    } else if (!hasSoPin) {
      // An interrupted run may have left either user PIN.
      token.pin(PinRole.USER).unblock(PUK.toCharArray(), PIN.toCharArray());
    }
    try {
      token.initialise(setup.withErase(true));
      return "erased";
    } catch (RefusedException refusal) {
      if (!isTestCard || refusal.reason() != RefusedException.Reason.UNSUPPORTED) {
        throw refusal;
      }
      token.repair();
      for (StoredKey key : token.contents().keys()) {
        token.deleteKey(key.id());
      }
      return "cannot be erased, so only its keys were deleted";
    }
  }

  private String personalise() throws IOException {
    List<KeyOutcome> added = asUser(token -> writeKeys(token, KeyOutcome.Action.ADD));
    expect(
        "the keys", added.stream().map(KeyOutcome::id).toList(), withoutLogin(Scenarios::keyIds));
    return added.stream()
        .map(key -> key.id() + " on " + String.valueOf(key.computedOn()).toLowerCase(Locale.ROOT))
        .collect(joining(", "));
  }

  private String codes() throws IOException {
    expectRefusal(PinException.Reason.REQUIRED, token -> token.otp(TestKeys.HOTP).next());
    expectCodes(0);
    expectCodes(1);
    asUser(token -> writeKeys(token, KeyOutcome.Action.KEEP));
    expectCodes(2);
    return "HOTP and TOTP match their RFCs; personalising again resets no counter";
  }

  private String pins() throws IOException {
    Integer tries = triesLeft();
    boolean spare = tries != null && tries >= TRIES_TO_SPARE;
    if (tries != null && spare) {
      expectRefusal(PinException.Reason.WRONG, token -> login(token, OTHER_PIN));
      expect("the tries after a wrong PIN", tries - 1, triesLeft());
      withoutLogin(token -> login(token, PIN));
      expect("the tries after the right PIN", tries, triesLeft());
    }
    try (Token token = Token.open(terminal, options)) {
      token.pin(PinRole.USER).change(PIN.toCharArray(), OTHER_PIN.toCharArray());
    }
    withoutLogin(token -> login(token, OTHER_PIN));
    try (Token token = Token.open(terminal, options)) {
      token.pin(PinRole.USER).unblock(PUK.toCharArray(), PIN.toCharArray());
    }
    withoutLogin(token -> login(token, PIN));
    return (spare ? "a wrong PIN is counted" : "no wrong PIN tried") + "; changed; set by the PUK";
  }

  private String delete() throws IOException {
    // Three transactions, so that the login must outlast the start of another.
    try (Token token = Token.open(terminal, options)) {
      token.login(PIN.toCharArray());
      token.deleteKey(TestKeys.AES);
      token.deleteKey(TestKeys.TRIPLE_DES);
    }
    List<String> left = withoutLogin(Scenarios::keyIds).stream().sorted().toList();
    expect("the keys", List.of(TestKeys.HOTP, TestKeys.TOTP), left);
    expectCodes(3);
    return "two keys went, and the others still work";
  }

  private String check() throws IOException {
    List<Finding> findings = asUser(Token::check);
    expect("the faults", List.of(), findings.stream().filter(Finding::isFault).toList());
    return "no fault";
  }

  private static List<KeyOutcome> writeKeys(Token token, KeyOutcome.Action action)
      throws IOException {
    List<KeyOutcome> outcomes = token.personalise(TestKeys.all()).keys();
    for (KeyOutcome outcome : outcomes) {
      expect("the action for " + outcome.id(), action, outcome.action());
    }
    return outcomes;
  }

  private void expectCodes(int counter) throws IOException {
    expect(
        "the codes",
        List.of(TestKeys.HOTP_CODES.get(counter), TestKeys.TOTP_CODE),
        asUser(
            token ->
                List.of(
                    token.otp(TestKeys.HOTP).next(),
                    token.otp(TestKeys.TOTP).next(OtpInput.at(TestKeys.TOTP_TIME)))));
  }

  private void expectRefusal(PinException.Reason reason, TokenAction<?> action) throws IOException {
    PinException.Reason found = null;
    try {
      withoutLogin(action);
    } catch (PinException refusal) {
      found = refusal.reason();
    }
    expect("the refusal", reason, found);
  }

  private @Nullable Integer triesLeft() throws IOException {
    return withoutLogin(token -> token.pin(PinRole.USER).status()).triesLeft();
  }

  /** Each action opens a new connection, and so sees only what the card has kept. */
  private <T> T withoutLogin(TokenAction<T> action) throws IOException {
    try (Token token = Token.open(terminal, options)) {
      return token.transaction(() -> action.on(token));
    }
  }

  private <T> T asUser(TokenAction<T> action) throws IOException {
    return withoutLogin(token -> action.on(login(token, PIN)));
  }

  private static Token login(Token token, String pin) throws IOException {
    token.login(pin.toCharArray());
    return token;
  }

  private static List<String> keyIds(Token token) throws IOException {
    return token.contents().keys().stream().map(StoredKey::id).toList();
  }

  private static void expect(String what, Object expected, @Nullable Object found)
      throws IOException {
    if (!Objects.equals(expected, found)) {
      throw new IOException("Expected %s to be %s, but found %s.".formatted(what, expected, found));
    }
  }
}
