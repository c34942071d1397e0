package org.p15kit.tool.cli.keyfile;

import org.jspecify.annotations.Nullable;
import org.p15kit.keys.model.ValidationServer;
import org.p15kit.tool.cli.options.Option;
import org.p15kit.tool.cli.options.OptionGroup;

/** {@code --for}: the server that a key file is written for. */
public final class ServerOption extends OptionGroup {
  private final Option<ValidationServer> server =
      choice(
          "--for",
          "SERVER",
          ValidationServer.values(),
          "Write what this server imports, or refuse what it would get wrong: privacyidea, linotp,"
              + " freeipa, keycloak, entra, pam-oath or ykman.");

  public ServerOption(OptionGroup parent) {
    super(parent);
  }

  public @Nullable ValidationServer orNull() {
    return server.orNull();
  }
}
