package com.example.cards;

import java.security.KeyStore;
import javax.crypto.Mac;
import javax.crypto.SecretKey;
import org.p15kit.pkcs15.Token;
import org.p15kit.pkcs15.jca.TokenProvider;

class Checksums {
  static byte[] storeAndMac(Token token, char[] pin, SecretKey key, byte[] data) throws Exception {
    var provider = new TokenProvider(token);
    var store = KeyStore.getInstance("PKCS15", provider);
    store.load(null, pin);
    store.setKeyEntry("orders", key, null, null);

    var mac = Mac.getInstance("HmacSHA256", provider);
    mac.init(store.getKey("orders", null));
    return mac.doFinal(data);
  }
}
