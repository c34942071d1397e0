package org.p15kit.pkcs15.soft;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.cms.AuthenticatedData;
import org.p15kit.keys.cms.Pbkdf2Parameters;
import org.p15kit.pkcs15.syntax.Asn1Element;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.Directory;
import org.p15kit.pkcs15.syntax.DirectoryKind;
import org.p15kit.pkcs15.syntax.Flags;
import org.p15kit.pkcs15.syntax.ObjectValue;
import org.p15kit.pkcs15.syntax.Pkcs15Object;
import org.p15kit.pkcs15.syntax.Pkcs15Objects;
import org.p15kit.pkcs15.syntax.SyntaxException;
import org.p15kit.pkcs15.syntax.Warning;

/** A soft token of any software: its public part, or all that a password opens. Not thread-safe. */
public final class SoftToken {
  /** The largest file that is read or written. */
  public static final int MAX_BYTES = 32 << 20;

  public record Member(DirectoryKind kind, Pkcs15Object object) {}

  private final WrappedToken wrapped;
  private final @Nullable Keyring keyring;
  private final List<Member> members = new ArrayList<>();
  private final Set<Warning> warnings = new LinkedHashSet<>();
  private boolean verified;
  private boolean passwordAccepted;
  private boolean passwordRejected;

  private SoftToken(WrappedToken wrapped, @Nullable Keyring keyring) {
    this.wrapped = wrapped;
    this.keyring = keyring;
  }

  /**
   * Reads a file. With a password, every MAC and every enveloped value is checked. The keyring
   * stays the caller's, and must stay open while values are read.
   */
  public static SoftToken read(byte[] file, @Nullable Keyring keyring) throws SoftTokenException {
    try {
      SoftToken token = new SoftToken(WrappedToken.read(file), keyring);
      token.load();
      return token;
    } catch (SyntaxException e) {
      throw new SoftTokenException("it is damaged, or is no soft token: " + e.getMessage());
    }
  }

  private void load() throws SyntaxException, SoftTokenException {
    AuthenticatedData mac = wrapped.mac();
    if (keyring != null && mac != null) {
      verify(mac, keyring);
    }
    warnings.addAll(wrapped.warnings());
    for (Pkcs15Objects directory : wrapped.token().directories().values()) {
      load(directory);
    }
    if (keyring != null) {
      checkPassword();
    }
    if (mac == null && !wrapped.signed()) {
      note("the token has no MAC or signature, so changes to its public part do not show");
    } else if (mac != null && !verified) {
      note(
          keyring == null
              ? "the contents are unverified: give the password to check that nothing was altered"
              : "the contents are unverified, since the key of their MAC is not under this password");
    }
  }

  private void verify(AuthenticatedData mac, Keyring with)
      throws SyntaxException, SoftTokenException {
    byte[] key = with.unwrap(mac.recipients(), wrapped.token());
    verified = key != null && mac.verifies(key);
    wipe(key);
    if (key != null && !verified) {
      throw SoftTokenException.macMismatch();
    }
    passwordAccepted = verified;
    passwordRejected = !verified;
  }

  private void checkPassword() throws SoftTokenException {
    if (passwordRejected && !passwordAccepted) {
      throw SoftTokenException.wrongPassword();
    }
    if (!passwordAccepted) {
      // If any password were accepted, a file of an attacker's keys could pass for the user's.
      throw new SoftTokenException(
          "it holds nothing that a password can open, so no password can be checked"
              + (warnings.isEmpty() ? "" : " (" + warnings.iterator().next().text() + ")"));
    }
    if (!verified && wrapped.ownDerivation() != null) {
      throw SoftTokenException.altered("the key of its MAC does not decrypt");
    }
  }

  private void load(Pkcs15Objects directory) throws SoftTokenException {
    String name = Flags.nameOf(directory.kind());
    Directory<Pkcs15Object> entries = directory.inlineObjects();
    if (directory.location() instanceof ObjectValue.DirectProtected envelope) {
      entries = decryptedList(directory.kind(), tryToDecrypt(envelope, name));
      if (keyring == null) {
        note(name + " are encrypted, and are listed only with the password");
      }
    } else if (entries == null) {
      note(name + " are outside the file, at " + directory.location());
    }
    if (entries == null) {
      return;
    }
    entries.warnings().forEach(warning -> warnings.add(warning.in(name)));
    for (Pkcs15Object object : entries.values()) {
      members.add(new Member(directory.kind(), object));
      if (object.value() instanceof ObjectValue.DirectProtected envelope) {
        wipe(tryToDecrypt(envelope, "a value in " + name));
      }
    }
  }

  private static @Nullable Directory<Pkcs15Object> decryptedList(
      DirectoryKind kind, byte @Nullable [] plain) throws SoftTokenException {
    if (plain == null) {
      return null;
    }
    try {
      Bytes entries = Asn1Element.decode("the list", plain, Asn1Element::bytes).value();
      return Directory.objects(kind.objectClass(), entries.toArray());
    } catch (SyntaxException e) {
      throw SoftTokenException.altered("a list of objects does not decrypt");
    } finally {
      wipe(plain);
    }
  }

  /** An envelope for another password, or in an unknown algorithm, gives only a warning. */
  private byte @Nullable [] tryToDecrypt(ObjectValue.DirectProtected value, String name)
      throws SoftTokenException {
    if (keyring == null) {
      return null;
    }
    try {
      ProtectedValue envelope = ProtectedValue.read(value);
      byte[] plain = envelope.decrypt(keyring, wrapped.token());
      passwordAccepted |= plain != null;
      if (plain == null) {
        passwordRejected |= !envelope.recipients().isEmpty();
        note(name + " cannot be opened with this password");
      }
      return plain;
    } catch (SyntaxException e) {
      note(name + " cannot be opened, since " + e.getMessage());
      return null;
    }
  }

  private static void wipe(byte @Nullable [] plain) {
    if (plain != null) {
      Arrays.fill(plain, (byte) 0);
    }
  }

  /**
   * Returns an encoded value, which the caller wipes. It is null if the value is outside the file,
   * or in an envelope that the password, if any, does not open.
   */
  public byte @Nullable [] open(@Nullable ObjectValue value) throws SoftTokenException {
    if (value instanceof ObjectValue.Direct direct) {
      return direct.content().toArray();
    }
    if (keyring == null || !(value instanceof ObjectValue.DirectProtected envelope)) {
      return null;
    }
    try {
      return ProtectedValue.read(envelope).decrypt(keyring, wrapped.token());
    } catch (SyntaxException alreadyAmongTheWarnings) {
      return null;
    }
  }

  /** Returns the objects that can be seen, in the file's order. */
  public List<Member> members() {
    return List.copyOf(members);
  }

  public List<Warning> warnings() {
    return List.copyOf(warnings);
  }

  private void note(String text) {
    warnings.add(Warning.note(text));
  }

  /** Returns what protects the whole token against changes: mac, signature or none. */
  public String integrity() {
    if (wrapped.mac() != null) {
      return "mac";
    }
    return wrapped.signed() ? "signature" : "none";
  }

  /** Tells whether a MAC over the whole token was checked. */
  public boolean isVerified() {
    return verified;
  }

  public List<String> hints() {
    return wrapped.token().keyTable().values().stream()
        .map(KeyManagementEntry::hint)
        .filter(Objects::nonNull)
        .toList();
  }

  /** Returns how the key is derived if we wrote the token, and otherwise null. */
  @Nullable Pbkdf2Parameters ownDerivation() {
    return wrapped.ownDerivation();
  }
}
