package org.p15kit.pkcs15.soft;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.attributes.KeyConventions;
import org.p15kit.keys.model.Secret;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.pkcs15.backend.KeyRecord;
import org.p15kit.pkcs15.backend.PreparedWrites;
import org.p15kit.pkcs15.model.Application;
import org.p15kit.pkcs15.model.ComputedOn;
import org.p15kit.pkcs15.model.Finding;
import org.p15kit.pkcs15.model.Setup;
import org.p15kit.pkcs15.model.Space;
import org.p15kit.pkcs15.objects.ObjectChange;
import org.p15kit.pkcs15.objects.ObjectCheck;
import org.p15kit.pkcs15.objects.ObjectNames;
import org.p15kit.pkcs15.objects.ObjectStore;
import org.p15kit.pkcs15.objects.PinStore;
import org.p15kit.pkcs15.profile.Mechanism;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.ObjectClass;
import org.p15kit.pkcs15.syntax.ObjectValue;
import org.p15kit.pkcs15.syntax.Pkcs15Object;
import org.p15kit.pkcs15.syntax.TokenInfo;
import org.p15kit.pkcs15.syntax.Warning;

/** The objects of a soft token, kept in a file whose password is the user PIN. */
public final class SoftTokenStore implements ObjectStore {
  /** A writer holds the lock only briefly, unless its caller keeps a transaction open. */
  private static final Duration LOCK_TIMEOUT = Duration.ofSeconds(10);

  private final SoftTokenSession session;

  SoftTokenStore(TokenFile file, Clock clock, int rounds) {
    this.session = new SoftTokenSession(file, clock, rounds);
  }

  /** Opens a token without reading it yet. A missing or empty file is a blank token. */
  public static SoftTokenStore open(Path file, Clock clock) {
    return new SoftTokenStore(new TokenFile(file, LOCK_TIMEOUT), clock, SoftTokenFormat.ROUNDS);
  }

  @Override
  public String family() {
    return "soft token";
  }

  @Override
  public void begin() throws IOException {
    session.refresh();
  }

  @Override
  public void end() {
    session.release();
  }

  @Override
  public boolean isInitialised() {
    return !session.isBlank();
  }

  @Override
  public @Nullable String chipId() {
    return null;
  }

  @Override
  public List<Application> applications() {
    return List.of();
  }

  @Override
  public TokenInfo tokenInfo() throws IOException {
    return session.contents().info();
  }

  @Override
  public List<Pkcs15Object> objects(ObjectClass objectClass) throws IOException {
    return session.contents().index().ofClass(objectClass);
  }

  @Override
  public List<Pkcs15Object> withId(ObjectClass objectClass, Bytes id) throws IOException {
    return session.contents().index().withId(objectClass, id);
  }

  @Override
  public List<Pkcs15Object> attributesOf(Pkcs15Object key) throws IOException {
    return session.contents().index().attributesOf(key);
  }

  @Override
  public List<String> warnings() throws IOException {
    return Warning.texts(session.contents().token().warnings());
  }

  @Override
  public @Nullable Space space() {
    return null;
  }

  @Override
  public PinStore pins() {
    return session;
  }

  @Override
  public @Nullable KeyRecord record(Pkcs15Object key) throws IOException {
    return session.requireLogin("read the attributes of " + ObjectNames.of(key)).record(key);
  }

  @Override
  public void advance(Pkcs15Object key, @Nullable Long counter, long uses) throws IOException {
    SymmetricKey attributes =
        requireNonNull(record(key)).attributes().toBuilder().counter(counter).build();
    SoftTokenFormat format = session.requireOwnFormat();
    session.write(
        format,
        () -> {
          SoftTokenEditor editor = SoftTokenEditor.of(format, session.contents());
          editor.setAttributes(key, key, attributes, uses);
          return editor;
        });
  }

  @Override
  public @Nullable ComputedOn computedOn(Pkcs15Object key) {
    return SoftTokenContents.hasSecret(key) ? ComputedOn.HOST : null;
  }

  @Override
  public Secret secret(Pkcs15Object key) throws IOException {
    return KeyConventions.take(session.requireLogin("use " + ObjectNames.of(key)).value(key));
  }

  @Override
  public byte[] compute(Pkcs15Object key, Mechanism mechanism, byte[] input) {
    throw new IllegalStateException("Every key of a soft token is used on the host");
  }

  @Override
  public byte[] value(Pkcs15Object object) throws IOException {
    boolean enveloped = object.value() instanceof ObjectValue.DirectProtected;
    return (enveloped ? session.requireLogin("read " + ObjectNames.of(object)) : session.contents())
        .value(object);
  }

  @Override
  public PreparedWrites prepare(@Nullable Setup setup, List<ObjectChange> changes)
      throws IOException {
    if (setup == null && changes.isEmpty()) {
      return session.unchanged();
    }
    SoftTokenFormat format =
        setup == null ? session.requireOwnFormat() : session.formatForNewPassword(setup.pin());
    return session.plan(
        format,
        () -> {
          SoftTokenEditor editor =
              setup == null
                  ? SoftTokenEditor.of(format, session.contents())
                  : SoftTokenEditor.blank(format, setup);
          for (ObjectChange change : changes) {
            apply(change, editor);
          }
          return editor;
        });
  }

  private void apply(ObjectChange change, SoftTokenEditor editor)
      throws IOException, SoftTokenException {
    if (change instanceof ObjectChange.PutKey put) {
      editor.putKey(put);
    } else if (change instanceof ObjectChange.UpdateKey update) {
      editor.updateKey(update, record(update.old()));
    } else if (change instanceof ObjectChange.Rename rename) {
      editor.replace(rename.old(), rename.old().withLabel(rename.label()));
    } else if (change instanceof ObjectChange.PutObject put) {
      editor.putObject(put);
    } else {
      editor.delete(((ObjectChange.Delete) change).old());
    }
  }

  /** The file is replaced whole, so it cannot have lost space or half-written entries. */
  @Override
  public List<Finding> check() throws IOException {
    List<Finding> findings = new ArrayList<>();
    session.contents().token().warnings().forEach(each -> findings.add(ObjectCheck.finding(each)));
    List<Pkcs15Object> objects = new ArrayList<>();
    for (ObjectClass objectClass : ObjectClass.values()) {
      objects.addAll(objects(objectClass));
    }
    findings.addAll(ObjectCheck.run(objects, this::value));
    return findings;
  }

  @Override
  public PreparedWrites prepareRepair() {
    return session.unchanged();
  }

  @Override
  public void close() {
    session.close();
  }
}
