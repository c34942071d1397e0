package org.p15kit.keys.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.OutputStream;
import java.util.HexFormat;
import org.p15kit.keys.format.FormatWriter;
import org.p15kit.keys.format.Losses;
import org.p15kit.keys.format.SecretText;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.Protection;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.otp.OtpScheme;
import org.p15kit.keys.text.FileText;

/** A partial import for a Keycloak realm: one user for each key, with it as an OTP credential. */
final class Keycloak implements ServerFormat {
  private static final int MAX_NAME = 255;

  private final SeenNames users = new SeenNames();

  @Override
  public SymmetricKey adapt(ServerKey key) throws KeyPackageException {
    key.requireDigits(4, 5, 6, 7, 8);
    key.requireCounter(ServerKey.MAX_INT_COUNTER);
    String login = key.login();
    SymmetricKey original = key.original();
    String label =
        requireNonNullElse(original.device().serial(), requireNonNullElse(original.id(), login));
    if (login.length() > MAX_NAME || label.length() > MAX_NAME) {
      throw key.refusal("holds a user name or a serial of at most 255 characters; shorten it");
    } else if (!users.add(login)) {
      throw key.refusal(
          "imports a user once, and "
              + FileText.quote(login)
              + " has another key; give each user one key in a file");
    }
    return key.normalised(label).userId(login).build();
  }

  @Override
  public FormatWriter open(OutputStream out, Protection protection, Losses losses)
      throws IOException {
    // SKIP would lose the key of an existing user in silence, and OVERWRITE deletes the user.
    out.write("{\"ifResourceExists\": \"FAIL\", \"users\": [".getBytes(UTF_8));
    return new FormatWriter() {
      private String separator = "\n";

      @Override
      public void write(SymmetricKey key) throws IOException {
        SecretText.BASE32.write(out, separator + userUpToSecret(key), key, "\\\"}\"}]}");
        separator = ",\n";
      }

      @Override
      public void finish() throws IOException {
        out.write("\n]}\n".getBytes(UTF_8));
      }
    };
  }

  /** Both credentialData and secretData are JSON inside a JSON string. */
  private static String userUpToSecret(SymmetricKey key) throws KeyPackageException {
    OtpScheme scheme = OtpScheme.of(key);
    String data =
        ("{\"subType\":\"%s\",\"digits\":%s,\"counter\":%s,\"period\":%s,\"algorithm\":\"%s\","
                + "\"secretEncoding\":\"BASE32\"}")
            .formatted(
                key.algorithm().text(),
                scheme.digits(),
                requireNonNullElse(key.counter(), 0L),
                scheme.timeStep(),
                scheme.hash().macName());
    return "{\"username\": "
        + quote(requireNonNull(key.userId()))
        + ", \"enabled\": true, \"credentials\": [{\"type\": \"otp\", \"userLabel\": "
        + quote(requireNonNull(key.device().serial()))
        + ", \"credentialData\": "
        + quote(data)
        + ", \"secretData\": \"{\\\"value\\\":\\\"";
  }

  private static String quote(String text) {
    StringBuilder json = new StringBuilder("\"");
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c < ' ' || c > '~') {
        json.append("\\u").append(HexFormat.of().toHexDigits(c));
      } else {
        json.append(c == '"' || c == '\\' ? "\\" : "").append(c);
      }
    }
    return json.append('"').toString();
  }
}
