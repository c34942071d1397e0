package org.p15kit.tool.cli.keyfile;

import org.p15kit.keys.attributes.KeyConventions;
import org.p15kit.keys.model.ResponseFormat;
import org.p15kit.keys.model.Secret;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.otp.Hash;
import org.p15kit.pkcs15.model.StoredKey;
import org.p15kit.tool.cli.console.JsonObject;

/** The fields that describe a key, whether it lies in a file or on a card. */
public final class KeyJson {
  private KeyJson() {}

  public static JsonObject of(SymmetricKey key) {
    JsonObject fields =
        JsonObject.of("id", key.id())
            .put("serial", key.device().serial())
            .put("label", key.friendlyName())
            .put("algorithm", KeyConventions.algorithmText(key));
    Secret secret = key.secret();
    return attributes(fields, key).put("bits", secret == null ? null : secret.length() * Byte.SIZE);
  }

  public static JsonObject of(StoredKey key) {
    JsonObject fields =
        JsonObject.of("id", key.id()).put("label", key.label()).put("algorithm", key.algorithm());
    SymmetricKey attributes = key.attributes();
    return attributes(fields, attributes == null ? SymmetricKey.builder().build() : attributes)
        .put("bits", key.bits())
        .put("computedOn", key.computedOn())
        .put("pinId", key.pinId());
  }

  private static JsonObject attributes(JsonObject fields, SymmetricKey key) {
    ResponseFormat response = key.responseFormat();
    return fields
        .put("counter", key.counter())
        .put("digits", response == null ? null : response.length())
        .put("timeStep", key.timeInterval())
        .put("suite", key.suite())
        .put("hash", Hash.of(key))
        .put("drift", key.timeDrift())
        .put("user", key.userId() != null ? key.userId() : key.device().userId())
        .put("issuer", key.issuer())
        .put("start", key.policy().start())
        .put("expiry", key.policy().expiry());
  }
}
