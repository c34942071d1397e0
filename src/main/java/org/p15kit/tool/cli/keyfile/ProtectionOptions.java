package org.p15kit.tool.cli.keyfile;

import java.io.IOException;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.p15kit.keys.KeyPackages;
import org.p15kit.keys.model.Packaging;
import org.p15kit.keys.model.Protection;
import org.p15kit.keys.model.ValidationServer;
import org.p15kit.tool.cli.options.Option;
import org.p15kit.tool.cli.options.OptionGroup;
import org.p15kit.tool.cli.options.SecretOption;
import org.p15kit.tool.common.Failure;

/** How a key file that is written is protected. */
public final class ProtectionOptions extends OptionGroup {
  private final SecretOption password =
      secret("--out-password", "Encrypt the output under this password.");
  private final SecretOption transportKey =
      secret("--out-transport-key", "Encrypt it under this AES key, in hex.");
  private final Option<Path> recipient =
      file("--out-recipient", "CERT", "Encrypt it to this RSA certificate.");
  final Option<Boolean> plain = flag("--plain", "Write the secrets unprotected.");
  private final Option<Path> signingKey =
      file("--sign-key", "FILE", "Sign the output with this private key.");
  private final SecretOption signingKeyPassword =
      secret("--sign-key-password", "That key's password.");
  private final Option<Path> signer =
      file("--sign-cert", "CERT", "That key's certificate, then any issuers.");
  private final Option<Set<Packaging>> packaging =
      option(
          "--packaging",
          "LIST",
          text -> EnumSet.copyOf(listOf(Packaging.values(), text)),
          "For rfc6031, any of content-info, pem, enveloped-data, encrypted-data, cbc,"
              + " encrypted-key-package and sign-last, with commas between. For pskc, hmac-sha256"
              + " in place of HMAC-SHA-1, which some servers cannot open.");

  public ProtectionOptions(OptionGroup parent) {
    super(parent);
  }

  /** Declares {@code --for}: the server that a key file is written for. */
  public static Option<ValidationServer> serverOption(OptionGroup group) {
    return group.choice(
        "--for",
        "SERVER",
        ValidationServer.values(),
        "Write what this server imports, or refuse what it would get wrong: privacyidea, linotp,"
            + " freeipa, keycloak, entra, pam-oath or ykman.");
  }

  /** Returns the protection of a file for this server, and refuses one that it cannot open. */
  public Protection protection(ValidationServer server) throws IOException {
    refuseIf(
        !server.canEncrypt() && !plain.isGiven(),
        server.displayName()
            + " takes no encrypted file. Use --plain, and delete the file after the upload.");
    Protection protection = protection();
    KeyPackages.checkFor(List.of(), server, protection);
    return protection;
  }

  /** Returns the protection that was chosen. With no choice, it asks for a password. */
  public Protection protection() throws IOException {
    refuseIf(
        signingKey.isGiven() != signer.isGiven(), "Signing needs both --sign-key and --sign-cert.");
    Protection protection = encryption().withPackaging(packaging.or(Set.of()));
    if (!signer.isGiven()) {
      return protection;
    }
    return protection.signedBy(
        KeyFileOptions.privateKey(signingKey.get(), signingKeyPassword),
        KeyPackages.readCertificates(signer.get()));
  }

  private Protection encryption() throws IOException {
    long chosen =
        Stream.of(password.isGiven(), transportKey.isGiven(), recipient.isGiven(), plain.isGiven())
            .filter(given -> given)
            .count();
    if (chosen > 1 || (chosen == 0 && !invocation().canAsk())) {
      throw Failure.usage(
          "Say how to protect the output, with one of --out-password, --out-transport-key,"
              + " --out-recipient and --plain.");
    } else if (plain.isGiven()) {
      return Protection.plain();
    } else if (transportKey.isGiven()) {
      return Protection.transportKey(transportKey.hexOrAsk("Transport key"));
    } else if (recipient.isGiven()) {
      return Protection.recipient(KeyPackages.readCertificates(recipient.get()).get(0));
    }
    return Protection.password(password.orAskTwice("Password for the output"));
  }
}
