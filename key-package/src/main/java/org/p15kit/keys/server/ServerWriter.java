package org.p15kit.keys.server;

import java.io.IOException;
import java.io.OutputStream;
import java.util.EnumSet;
import java.util.Set;
import org.p15kit.keys.format.FormatWriter;
import org.p15kit.keys.format.Losses;
import org.p15kit.keys.model.Algorithm;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.KeyPackageException.Option;
import org.p15kit.keys.model.KeyPackageException.Reason;
import org.p15kit.keys.model.Protection;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.model.ValidationServer;
import org.p15kit.keys.text.FileText;

/**
 * Writes what a server imports. An HOTP or TOTP key that the server would lose, or whose codes it
 * would reject, is refused; any other loss is reported.
 */
public final class ServerWriter implements FormatWriter {
  private final ValidationServer server;
  private final ServerFormat format;
  private final Set<OptionalAttribute> lost;
  private final Losses losses;
  private final FormatWriter file;

  /** Starts a file, under a protection that has passed {@link #checkProtection}. */
  public ServerWriter(
      ValidationServer server, OutputStream out, Protection protection, Losses losses)
      throws IOException {
    this.server = server;
    this.losses = losses;
    format = formatOf(server);
    lost = EnumSet.complementOf(OptionalAttribute.keptBy(server));
    file = format.open(out, protection, losses);
  }

  /** Refuses a protection that the server cannot open. */
  public static void checkProtection(ValidationServer server, Protection protection)
      throws KeyPackageException {
    String name = server.displayName();
    if (!server.canEncrypt() && protection.encrypts()) {
      throw new KeyPackageException(
          Option.PLAIN, name + " takes no encrypted file; ask for plain output");
    }
    String problem;
    if (!server.canEncrypt() && protection.signingKey() != null) {
      problem = "takes no signed file; leave out the signature";
    } else if (protection.recipient() != null) {
      problem = "cannot decrypt with a private key; use a password or a transport key";
    } else {
      problem = formatOf(server).protectionProblem(protection);
    }
    if (problem != null) {
      throw new KeyPackageException(Reason.UNSUPPORTED, name + " " + problem);
    }
  }

  /** Tells whether the server keeps keys by user, and so takes none without one. */
  public static boolean needsUser(ValidationServer server) {
    return switch (server) {
      case KEYCLOAK, ENTRA, PAM_OATH -> true;
      case PRIVACYIDEA, LINOTP, FREEIPA, YKMAN -> false;
    };
  }

  @Override
  public boolean leavesOut(SymmetricKey key) {
    if (!server.leavesOut(key)) {
      return false;
    }
    Algorithm algorithm = key.algorithm();
    String name = key.algorithmName();
    String kind =
        name == null
            ? "key that names no algorithm"
            : (algorithm == Algorithm.OTHER ? FileText.quote(name) : algorithm.name()) + " key";
    losses.explain(
        key,
        server.displayName() + " gets only HOTP and TOTP keys, so each " + kind + " is left out");
    return true;
  }

  @Override
  public void write(SymmetricKey key) throws IOException {
    ServerKey checked = new ServerKey(server, key, losses);
    SymmetricKey adapted = format.adapt(checked);
    for (OptionalAttribute attribute : lost) {
      if (attribute.isSetIn(key)) {
        checked.note("does not get " + attribute.description());
      }
    }
    file.write(adapted);
  }

  @Override
  public void finish() throws IOException {
    file.finish();
  }

  @Override
  public void wipe() {
    file.wipe();
  }

  private static ServerFormat formatOf(ValidationServer server) {
    return switch (server) {
      case PRIVACYIDEA -> new PrivacyIdea();
      case LINOTP -> new LinOtp();
      case FREEIPA -> new FreeIpa();
      case KEYCLOAK -> new Keycloak();
      case ENTRA -> new Entra();
      case PAM_OATH -> new PamOath();
      case YKMAN -> new Ykman();
    };
  }
}
