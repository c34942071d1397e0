package org.p15kit.tool.cli.object;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.security.Key;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.util.Base64;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.p15kit.tool.cli.CommandFixture;

class ObjectPutTest extends CommandFixture {
  private KeyPair pair;

  @BeforeEach
  void personalise() throws Exception {
    personaliseDemo();
    pair = KeyPairGenerator.getInstance("EC").generateKeyPair();
  }

  private static String pem(String label, Key key) {
    return "-----BEGIN %1$s-----\n%2$s\n-----END %1$s-----\n"
        .formatted(label, Base64.getMimeEncoder().encodeToString(key.getEncoded()));
  }

  @Test
  void aPrivateKeyGoesOnlyBehindThePin() throws Exception {
    Path pem = write("key.pem", pem("PRIVATE KEY", pair.getPrivate()));
    Path der = Files.write(folder.resolve("key.der"), pair.getPrivate().getEncoded());
    Map<String, String> before = cardFiles();
    p15.run("object", "put", pem, card(), PIN).fails(3, "private key", "Use --private.");
    p15.run("object", "put", der, "--kind", "data", card(), PIN).fails(3, "Use --private.");
    assertThat(cardFiles()).isEqualTo(before);

    p15.run("object", "put", pem, "--private", card(), PIN).ok();
    p15.run("object", "get", "key.pem", card()).fails(2, "--pin");
  }

  @Test
  void ofABundleOnlyThePublicPartIsStored() throws Exception {
    Path both =
        write("both", pem("PRIVATE KEY", pair.getPrivate()) + pem("PUBLIC KEY", pair.getPublic()));
    p15.run("object", "put", both, "--kind", "data", card(), PIN).fails(3, "Use --private.");
    assertThat(p15.run("object", "put", both, card(), PIN).ok().err()).contains("not stored");
    p15.run("object", "get", "both", card(), "-o", folder.resolve("back")).ok();
    assertThat(folder.resolve("back")).hasBinaryContent(pair.getPublic().getEncoded());
  }

  @Test
  void theIdOfAKeyIsRefused() throws Exception {
    Path file = write("public.pem", pem("PUBLIC KEY", pair.getPublic()));
    p15.run("object", "put", file, "--id", "76706E", card(), PIN).fails(3, "Use --id HEX.");
    p15.run("check", card(), PIN).ok();
  }
}
