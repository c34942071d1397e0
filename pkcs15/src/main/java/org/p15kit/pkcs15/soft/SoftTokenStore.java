package org.p15kit.pkcs15.soft;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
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
import org.p15kit.pkcs15.syntax.ObjectClass;
import org.p15kit.pkcs15.syntax.ObjectValue;
import org.p15kit.pkcs15.syntax.Pkcs15Object;
import org.p15kit.pkcs15.syntax.TokenInfo;
import org.p15kit.pkcs15.syntax.Warning;

/** A soft token in a file, which does what a card does with the user PIN as its password. */
public final class SoftTokenStore implements ObjectStore {
  /** A writer holds the lock for moments, unless its caller keeps a transaction open. */
  private static final Duration PATIENCE = Duration.ofSeconds(10);

  private final Vault vault;

  SoftTokenStore(TokenFile file, Clock clock, int rounds) {
    this.vault = new Vault(file, clock, rounds);
  }

  /** Opens a token without reading it yet. A missing or empty file is a blank token. */
  public static SoftTokenStore open(Path file, Clock clock) {
    return new SoftTokenStore(new TokenFile(file, PATIENCE), clock, OwnFormat.ROUNDS);
  }

  @Override
  public String family() {
    return "soft token";
  }

  @Override
  public void begin() throws IOException {
    vault.refresh();
  }

  @Override
  public void end() {
    vault.release();
  }

  @Override
  public boolean isInitialised() {
    return !vault.isBlank();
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
    return vault.snapshot().info();
  }

  @Override
  public List<Pkcs15Object> objects(ObjectClass objectClass) throws IOException {
    return vault.snapshot().objects(objectClass);
  }

  @Override
  public List<String> warnings() throws IOException {
    return Warning.texts(vault.snapshot().token().warnings());
  }

  @Override
  public @Nullable Space space() {
    return null;
  }

  @Override
  public PinStore pins() {
    return new Password(vault);
  }

  @Override
  public @Nullable KeyRecord record(Pkcs15Object key) throws IOException {
    return vault.opened("read the attributes of " + ObjectNames.of(key)).record(key);
  }

  @Override
  public void advance(Pkcs15Object key, @Nullable Long counter, long uses) throws IOException {
    SymmetricKey attributes =
        requireNonNull(record(key)).attributes().toBuilder().counter(counter).build();
    OwnFormat format = vault.requireOwn();
    vault.write(
        format,
        () -> {
          Revision revision = Revision.of(format, vault.snapshot());
          revision.setAttributes(key, key, attributes, uses);
          return revision;
        });
  }

  @Override
  public @Nullable ComputedOn computedOn(Pkcs15Object key) {
    return Snapshot.hasSecret(key) ? ComputedOn.HOST : null;
  }

  @Override
  public boolean holds(Pkcs15Object key, @Nullable Mechanism mechanism, Secret secret)
      throws IOException {
    Secret stored = secret(key);
    try {
      return stored.equals(secret);
    } finally {
      stored.wipe();
    }
  }

  @Override
  public Secret secret(Pkcs15Object key) throws IOException {
    byte[] value = vault.opened("use " + ObjectNames.of(key)).value(key);
    try {
      return Secret.copyOf(value);
    } finally {
      Arrays.fill(value, (byte) 0);
    }
  }

  @Override
  public byte[] compute(Pkcs15Object key, Mechanism mechanism, byte[] input) {
    throw new IllegalStateException("Every key of a soft token is used on the host");
  }

  @Override
  public byte[] value(Pkcs15Object object) throws IOException {
    boolean enveloped = object.value() instanceof ObjectValue.DirectProtected;
    return (enveloped ? vault.opened("read " + ObjectNames.of(object)) : vault.snapshot())
        .value(object);
  }

  @Override
  public PreparedWrites prepare(@Nullable Setup setup, List<ObjectChange> changes)
      throws IOException {
    if (setup == null && changes.isEmpty()) {
      return vault.unchanged();
    }
    OwnFormat format = setup == null ? vault.requireOwn() : vault.format(setup.pin());
    return vault.plan(
        format,
        () -> {
          Revision revision =
              setup == null ? Revision.of(format, vault.snapshot()) : Revision.blank(format, setup);
          for (ObjectChange change : changes) {
            apply(change, revision);
          }
          return revision;
        });
  }

  private void apply(ObjectChange change, Revision revision)
      throws IOException, SoftTokenException {
    if (change instanceof ObjectChange.PutKey put) {
      revision.putKey(put);
    } else if (change instanceof ObjectChange.UpdateKey update) {
      revision.updateKey(update, record(update.old()));
    } else if (change instanceof ObjectChange.Rename rename) {
      revision.replace(rename.old(), rename.old().withLabel(rename.label()));
    } else if (change instanceof ObjectChange.PutObject put) {
      revision.putObject(put);
    } else {
      revision.delete(((ObjectChange.Delete) change).old());
    }
  }

  /** A file that is replaced whole has no leaks or orphans, and an altered one does not open. */
  @Override
  public List<Finding> check() throws IOException {
    List<Finding> findings = new ArrayList<>();
    vault.snapshot().token().warnings().forEach(each -> findings.add(ObjectCheck.finding(each)));
    List<Pkcs15Object> objects = new ArrayList<>();
    for (ObjectClass objectClass : ObjectClass.values()) {
      objects.addAll(objects(objectClass));
    }
    findings.addAll(ObjectCheck.run(objects, this::value));
    return findings;
  }

  @Override
  public PreparedWrites prepareRepair() {
    return vault.unchanged();
  }

  @Override
  public void close() {
    vault.close();
  }
}
