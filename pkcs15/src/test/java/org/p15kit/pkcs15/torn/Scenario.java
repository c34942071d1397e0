package org.p15kit.pkcs15.torn;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.p15kit.keys.model.KeyPackage;
import org.p15kit.keys.model.Secret;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.pkcs15.Cards;
import org.p15kit.pkcs15.Keys;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.model.NewObject;
import org.p15kit.pkcs15.model.PersonaliseOptions;
import org.p15kit.pkcs15.model.RefusedException;

/**
 * A job on a card that holds the keys key-0 and up. It can be run again.
 *
 * @param before what is done to the card first
 * @param gone a secret that must not outlive the job, or null
 */
public record Scenario(String name, Cards.Job before, Cards.Job job, byte[] gone) {
  static final int KEYS = 4;
  static final Cards.Job NOTHING = token -> {};

  private static final String LONG = "a label that is a good deal longer than the one before it";
  private static final byte[] NOTE = Keys.secret("a private note");
  private static final Secret OTHER = Secret.copyOf(Keys.secret("other"));
  private static final Cards.Job GUARDED = put(Keys.guarded("own"), Keys.pinKey("4711"));

  /** Returns the jobs that every card takes. */
  public static List<Scenario> onAnyCard() {
    return List.of(
        new Scenario("add", NOTHING, put(Keys.hotp("new-1"), Keys.hotp("new-22")), null),
        new Scenario(
            "replace",
            NOTHING,
            put(Keys.hotp("key-1").secret(OTHER).friendlyName(LONG)),
            Keys.secret("key-1")),
        new Scenario(
            "update",
            NOTHING,
            put(Keys.hotp("key-1").secret(null).issuer("B").friendlyName(LONG).counter(7L)),
            null),
        new Scenario("rename", NOTHING, t -> t.rename("key-0", LONG), null),
        new Scenario("set counter", NOTHING, t -> t.setCounter("key-2", 70_000), null),
        new Scenario("code", t -> t.setCounter("key-2", 255), codeAt(255), null),
        new Scenario("delete first", NOTHING, delete("key-0"), Keys.secret("key-0")),
        new Scenario(
            "delete before a longer one",
            t -> t.rename("key-3", LONG),
            delete("key-1"),
            Keys.secret("key-1")),
        new Scenario("delete last", NOTHING, delete("key-3"), Keys.secret("key-3")),
        new Scenario("put", NOTHING, t -> t.putObject(note(new byte[300], false)), null),
        new Scenario(
            "replace an object",
            t -> t.putObject(note(NOTE, true)),
            t -> t.putObject(note(Keys.secret("later"), false).withReplace(true)),
            NOTE),
        new Scenario(
            "delete an object",
            t -> {
              t.putObject(note(NOTE, false));
              put(Keys.hotp("new-1")).on(t);
            },
            again(t -> t.deleteObject(null, "note")),
            NOTE),
        new Scenario(
            "compact",
            t -> {
              t.deleteKey("key-0");
              t.putObject(note(NOTE, true));
              t.deleteKey("key-2");
            },
            Token::repair,
            null));
  }

  /** Returns those, and the jobs with a key's own PIN, which only our layout has. */
  static List<Scenario> onOurCards() {
    List<Scenario> all = new ArrayList<>(onAnyCard());
    all.add(new Scenario("add with a PIN", NOTHING, GUARDED, null));
    all.add(
        new Scenario(
            "replace a key with a PIN",
            GUARDED,
            put(Keys.hotp("own").secret(OTHER)),
            Keys.secret("own")));
    all.add(new Scenario("delete with a PIN", GUARDED, delete("own"), Keys.secret("own")));
    return all;
  }

  /** A cut during the last read-back leaves nothing to finish, and then nothing is found. */
  public static Cards.Job again(Cards.Job deletion) {
    return token -> {
      try {
        deletion.on(token);
      } catch (RefusedException done) {
        assertThat(done.reason()).isEqualTo(RefusedException.Reason.NOT_FOUND);
      }
    };
  }

  static Cards.Job put(SymmetricKey.Builder... keys) {
    KeyPackage file = Keys.of(keys);
    return token ->
        token.personalise(
            file, PersonaliseOptions.defaults().withReplace(true).withAnySerial(true));
  }

  private static Cards.Job codeAt(long counter) {
    return token -> {
      if (token.key("key-2").attributes().counter() == counter) {
        assertThat(token.otp("key-2").next()).isEqualTo(Keys.code(Keys.secret("key-2"), counter));
      }
    };
  }

  private static NewObject note(byte[] value, boolean isPrivate) {
    return NewObject.data("note", value).withApplication("test").withPrivate(isPrivate);
  }

  private static Cards.Job delete(String id) {
    return again(token -> token.deleteKey(id));
  }

  @Override
  public String toString() {
    return name;
  }
}
