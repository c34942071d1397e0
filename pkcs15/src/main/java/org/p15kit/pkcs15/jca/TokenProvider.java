package org.p15kit.pkcs15.jca;

import static java.util.Objects.requireNonNull;

import java.security.InvalidParameterException;
import java.security.Provider;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.otp.Hash;
import org.p15kit.pkcs15.Token;

/**
 * The JCA provider {@code p15kit}: a {@code KeyStore} of type {@code PKCS15} over one token, and
 * the {@code Mac}s {@code HmacSHA1}, {@code HmacSHA256} and {@code HmacSHA512}.
 *
 * <pre>{@code
 * Provider provider = new TokenProvider(token);
 * KeyStore store = KeyStore.getInstance("PKCS15", provider);
 * store.load(null, pin);
 * Mac mac = Mac.getInstance("HmacSHA256", provider);
 * mac.init(store.getKey("orders", null));
 * }</pre>
 *
 * <p>The key store holds the token's secret keys, under their ids, and its X.509 certificates,
 * under their labels. It takes no stream: it lists what the token held when it was loaded or last
 * changed, and makes each change at once. Its password is the user PIN, and a key's password is the
 * PIN that guards that key; null sends none. Once a PIN has been rejected, that key store never
 * sends it again.
 *
 * <p>A key that stays in the token is an opaque {@code SecretKey}, which cannot be encoded or
 * serialised. A {@code Mac} computes with it through {@link Token#mac}, and leaves every other key
 * to the other providers. Where the JCA allows no checked exception, a failure is a {@code
 * ProviderException} whose cause is the token's.
 *
 * <p>The provider, its key stores and its keys are thread-safe. A {@code Mac} is not.
 */
public final class TokenProvider extends Provider {
  /** Makes a provider for the only card in this computer's readers, as {@code reader:} names it. */
  public TokenProvider() {
    this(NamedToken.parse("reader:")::token);
  }

  /** Makes a provider for an open token, which the caller closes when the keys are done with. */
  public TokenProvider(Token token) {
    this(() -> token);
    requireNonNull(token);
  }

  private TokenProvider(Token.Work<Token> source) {
    super("p15kit", "1", "PKCS #15 cards and soft tokens");
    putService(
        new Engine(
            this, "KeyStore", "PKCS15", TokenKeyStore.class, () -> new TokenKeyStore(source)));
    for (Hash hash : Hash.values()) {
      putService(new Engine(this, "Mac", hash.macName(), TokenMac.class, () -> new TokenMac(hash)));
    }
  }

  /**
   * Returns a new provider for a named token, for {@code keytool -providerarg} and the like. It
   * opens the token when a key store is loaded, and closes it when the program ends.
   *
   * @param name {@code token:FILE}, {@code reader:NAME}, or {@code reader:} for the only card
   * @throws InvalidParameterException if the name has another form
   */
  @Override
  public TokenProvider configure(String name) {
    return new TokenProvider(NamedToken.parse(name)::token);
  }

  private static final class Engine extends Service {
    private final Supplier<Object> factory;

    Engine(Provider provider, String type, String name, Class<?> spi, Supplier<Object> factory) {
      super(provider, type, name, spi.getName(), null, null);
      this.factory = factory;
    }

    @Override
    public Object newInstance(@Nullable Object parameter) {
      return factory.get();
    }

    /** Makes the JDK pass over this provider for ordinary keys. */
    @Override
    public boolean supportsParameter(@Nullable Object parameter) {
      return parameter instanceof KeyHandle;
    }
  }
}
