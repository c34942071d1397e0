package org.p15kit.tool.cli.keyfile;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.p15kit.tool.cli.CommandFixture;
import org.p15kit.tool.cli.Shell.Result;

/** {@code --for}, and what else the commands that write key files say. */
class ServerCommandsTest extends CommandFixture {
  private static final String SEED = "3132333435363738393031323334353637383930";
  private static final String KEY = "pass:000102030405060708090a0b0c0d0e0f";

  private Path out() {
    return folder.resolve("out");
  }

  private Result convert(Path file, Object... options) {
    return p15.run("keys", "convert", file, "-o", out(), List.of(options));
  }

  private Result generate(Object... options) {
    return p15.run("keys", "generate", "-o", out(), "--force", "--plain", List.of(options));
  }

  private Path table(String column, String value) throws IOException {
    return write(
        "in.csv", "serial,seed (hex),type,%s\nA1,%s,totp,%s\n".formatted(column, SEED, value));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"privacyidea", "linotp", "freeipa", "keycloak", "entra", "pam-oath", "ykman"})
  void bothCommandsWriteForEachServer(String server) throws IOException {
    Path table = table("user", "ada@example.com");
    convert(table, "--for", server, "--plain").ok();
    JsonNode again = convert(table, "--for", server, "--plain", "--json").ok().json();
    assertThat(again.get("server").asText()).isEqualTo(server);
    assertThat(again.get("file").asText()).isEqualTo(out().toString());
    assertThat(again.get("keyCount").asInt()).isOne();
    assertThat(again.toString()).doesNotContain(SEED);
    assertOwnerOnly(out());
    generate("--for", server, "--serial", "B7", "--user", "bob@example.com").ok();
    assertThat(out()).content().contains("bob@example.com").doesNotContain("ada@");
  }

  @Test
  void aRefusalNamesItsCauseAndLeavesNoFile() {
    convert(DEMO, "--for", "privacyidea", "--plain").fails(3, "key mail", "DEMO0001");
    convert(DEMO, "--for", "pam-oath", "--plain").fails(3, "user");
    convert(DEMO, "--for", "keycloak", "--out-password", "pass:secret").fails(2, "--plain");
    convert(DEMO, "--for", "linotp", "--out-password", "pass:short").fails(3, "password");
    convert(DEMO, "--for", "ykman", "--to", "pskc", "--plain").fails(2, "--to");
    convert(DEMO, "--for", "okta", "--plain").fails(2, "pam-oath");
    convert(DEMO, "--plain").fails(2, "--to", "--for");
    generate("--for", "pam-oath", "--suite", "SHA256").fails(3, "SHA256");
    generate("--for", "freeipa", "--algorithm", "aes").fails(3, "AES");
    generate("--algorithm", "ocra").fails(2, "--suite");
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void oneOfADevicesKeysCanBeChosen() {
    convert(DEMO, "--for", "privacyidea", "--plain", "--key", "absent").fails(3, "absent");
    convert(DEMO, "--for", "privacyidea", "--plain", "--key", "mail").ok();
    assertThat(p15.run("keys", "show", out(), "--json").ok().json().findValuesAsText("id"))
        .containsExactly("mail");
  }

  @Test
  void freshKeysThatNoCardCanGetAreWarnedOf() {
    assertThat(generate("--for", "pam-oath", "--serial", "ada").ok().err())
        .contains("serial is taken as the user", "cannot be put on cards");
    assertThat(out()).content().matches("HOTP/E/6 ada - \\p{XDigit}{40} 0\n");
    assertThat(generate("--for", "privacyidea").ok().err()).isEmpty();
  }

  @Test
  void sha256IsAnOption() {
    List<Object> encrypted = List.of("--to", "pskc", "--out-transport-key", KEY);
    convert(DEMO, encrypted).ok();
    assertThat(out()).content().contains("#hmac-sha1").doesNotContain("#hmac-sha256");
    convert(DEMO, encrypted, "--packaging", "hmac-sha256").ok();
    assertThat(out()).content().contains("#hmac-sha256").doesNotContain("#hmac-sha1");
    p15.run("keys", "show", out(), "--transport-key", KEY).ok();
    convert(DEMO, "--to", "pskc", "--plain", "--packaging", "hmac-sha256").fails(3, "hmac-sha256");
  }

  @ParameterizedTest
  @ValueSource(strings = {"rfc6031", "pskc", "pskc-2006", "csv"})
  void aLossReadsAsOne(String format) throws IOException {
    assertThat(convert(table("Department", "Sales"), "--to", format, "--plain").ok().err())
        .contains("not written: the attribute Department");
  }
}
