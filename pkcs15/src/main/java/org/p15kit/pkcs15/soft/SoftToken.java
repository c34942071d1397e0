package org.p15kit.pkcs15.soft;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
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

/** A soft token of any writer: its public part, or all that a password opens. Not thread-safe. */
public final class SoftToken {
  /** The largest file that is read or written. */
  public static final int MAX_BYTES = 32 << 20;

  /** An object, and the kind of directory that it is in. */
  public record Member(DirectoryKind kind, Pkcs15Object object) {}

  private final Container container;
  private final @Nullable Keyring keyring;
  private final List<Member> members = new ArrayList<>();
  private final Set<Warning> warnings = new LinkedHashSet<>();
  private boolean verified;
  private boolean passwordFits;
  private boolean passwordFails;

  private SoftToken(Container container, @Nullable Keyring keyring) {
    this.container = container;
    this.keyring = keyring;
  }

  /**
   * Reads a file. With a password, every MAC and every enveloped value is checked. The keyring
   * stays the caller's, and must stay open while values are read.
   */
  public static SoftToken read(byte[] file, @Nullable Keyring keyring) throws SoftTokenException {
    try {
      SoftToken token = new SoftToken(Container.read(file), keyring);
      token.load();
      return token;
    } catch (SyntaxException e) {
      throw new SoftTokenException("it is damaged, or is no soft token: " + e.getMessage());
    }
  }

  private void load() throws SyntaxException, SoftTokenException {
    AuthenticatedData mac = container.mac();
    if (keyring != null && mac != null) {
      verified = mac.verify(keyring, container.token().table());
      passwordFits = verified;
      passwordFails = !verified;
    }
    warnings.addAll(container.warnings());
    for (Pkcs15Objects directory : container.token().directories().values()) {
      load(directory);
    }
    if (keyring != null) {
      requirePassword();
    }
    if (mac == null && !container.signed()) {
      note("the token has no MAC or signature, so changes to its public part do not show");
    } else if (mac != null && !verified) {
      note(
          keyring == null
              ? "the contents are unverified: give the password to check that nothing was altered"
              : "the contents are unverified, since the key of their MAC is not under this password");
    }
  }

  private void requirePassword() throws SoftTokenException {
    if (passwordFails && !passwordFits) {
      throw SoftTokenException.wrongPassword();
    }
    if (!passwordFits) {
      // Taking any password would let a file of someone else's keys pass for the user's own.
      throw new SoftTokenException(
          "it holds nothing that a password can open, so no password can be checked"
              + (warnings.isEmpty() ? "" : " (" + warnings.iterator().next().text() + ")"));
    }
    if (!verified && container.own() != null) {
      throw SoftTokenException.altered("the key of its MAC does not decrypt");
    }
  }

  private void load(Pkcs15Objects directory) throws SoftTokenException {
    String name = Flags.nameOf(directory.kind());
    Directory<Pkcs15Object> entries = directory.inlineObjects();
    if (directory.location() instanceof ObjectValue.DirectProtected envelope) {
      entries = enveloped(directory.kind(), tryToOpen(envelope, name));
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
        wipe(tryToOpen(envelope, "a value in " + name));
      }
    }
  }

  private static @Nullable Directory<Pkcs15Object> enveloped(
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

  /** One envelope that is for another password, or in an unknown algorithm, hides no other. */
  private byte @Nullable [] tryToOpen(ObjectValue.DirectProtected value, String name)
      throws SoftTokenException {
    if (keyring == null) {
      return null;
    }
    try {
      Envelope envelope = Envelope.read(value);
      byte[] plain = envelope.open(keyring, container.token().table());
      passwordFits |= plain != null;
      if (plain == null) {
        passwordFails |= !envelope.recipients().isEmpty();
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
      return Envelope.read(envelope).open(keyring, container.token().table());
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

  /** Returns what guards the whole token against changes: mac, signature or none. */
  public String integrity() {
    if (container.mac() != null) {
      return "mac";
    }
    return container.signed() ? "signature" : "none";
  }

  /** Tells whether a MAC over the whole token was checked. */
  public boolean isVerified() {
    return verified;
  }

  /** Returns the hints that the token gives about its passwords. */
  public List<String> hints() {
    return container.token().table().values().stream()
        .map(KeyEntry::hint)
        .filter(Objects::nonNull)
        .toList();
  }

  /** Returns how the key is derived if we wrote the token, and otherwise null. */
  @Nullable Pbkdf2 ownDerivation() {
    return container.own();
  }
}
