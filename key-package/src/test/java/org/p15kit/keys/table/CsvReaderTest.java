package org.p15kit.keys.table;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;
import static org.p15kit.keys.testing.Samples.SEED;
import static org.p15kit.keys.testing.Samples.refused;

import java.io.IOException;
import java.nio.charset.Charset;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.p15kit.keys.KeyPackages;
import org.p15kit.keys.model.Algorithm;
import org.p15kit.keys.model.Credentials;
import org.p15kit.keys.model.Credentials.SecretEncoding;
import org.p15kit.keys.model.Device;
import org.p15kit.keys.model.KeyPackage;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.KeyPackageException.Option;
import org.p15kit.keys.model.KeyPackageException.Reason;
import org.p15kit.keys.model.Policy;
import org.p15kit.keys.model.ResponseFormat;
import org.p15kit.keys.model.Secret;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.testing.Samples;

class CsvReaderTest {
  private static final String BASE32 = "GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ";
  private static final String CLEAN =
      """
      serial,secret,algorithm,digits,counter,expiry,name
      007,SEED,hotp,8,12345,2030-02-01,Zoë
      008,SEED,hotp,6,0,2031-12-25,B
      """;

  private static KeyPackage read(String text) throws IOException {
    return read(text, UTF_8, Credentials.none());
  }

  private static KeyPackage read(String text, Charset charset, Credentials credentials)
      throws IOException {
    return KeyPackages.read(text.replace("SEED", SEED).getBytes(charset), credentials);
  }

  private static SymmetricKey first(String text) throws IOException {
    return read(text).keys().get(0);
  }

  private static void needs(Option option, String text, Charset charset) {
    KeyPackageException refusal =
        catchThrowableOfType(
            KeyPackageException.class, () -> read(text, charset, Credentials.none()));
    assertThat(refusal.option()).isEqualTo(option);
    assertThat(refusal).hasMessageContaining("line 2");
  }

  @Test
  void readsTheCleanFile() throws IOException {
    assertThat(read(CLEAN).warnings()).isEmpty();
    assertThat(first(CLEAN))
        .isEqualTo(
            SymmetricKey.builder()
                .device(Device.builder().serial("007").build())
                .secret(Secret.copyOf(Samples.hex(SEED)))
                .algorithmName("hotp")
                .responseFormat(ResponseFormat.decimal(8))
                .counter(12345L)
                .policy(Policy.builder().expiry(Instant.parse("2030-02-01T00:00:00Z")).build())
                .friendlyName("Zoë")
                .build());
  }

  static Stream<String> sameTables() {
    return Stream.of(
        "\uFEFF" + CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        "sep=;\n" + CLEAN.replace(',', ';').replace("12345", "12.345"),
        CLEAN.replace(',', '\t'),
        CLEAN.replace(",", " | "),
        CLEAN.replaceAll("[^,\n]+", "\"$0\""),
        "Seeds, batch 4\nExported,20240101\n\n" + CLEAN.replace("\n", ",\n\n") + ",,,\n",
        "```csv\n" + CLEAN + "```\n",
        CLEAN.replace("serial,secret,algorithm", "Serial No.,Seed (hex),Token Type"),
        CLEAN.replace("hotp", "HOTP").replace("Zoë", "Zoe\u0308\u00A0"),
        CLEAN.replace("2030-02-01", "01/02/2030").replace("2031-12-25", "25/12/2031"),
        CLEAN.replace("2030-02-01", "2/1/2030").replace("2031-12-25", "12/25/2031"),
        CLEAN.replace("2030-02-01", "1 Feb 2030"),
        CLEAN.replace("12345", "1.2345E+04").replace(",8,", ",8.0,"),
        CLEAN.replace("007", "=\"007\""),
        CLEAN.replace("SEED", BASE32.toLowerCase(Locale.ROOT)),
        CLEAN.replace("SEED", BASE32.replaceAll("....", "$0 ")),
        CLEAN.replace("SEED", "MTIzNDU2Nzg5MDEyMzQ1Njc4OTA="),
        CLEAN.replace("\n008", "\n" + CLEAN.lines().findFirst().orElseThrow() + "\n008"));
  }

  @ParameterizedTest
  @MethodSource("sameTables")
  void givesTheCleanResultHoweverItWasSaved(String text) throws IOException {
    assertThat(read(text).keys()).isEqualTo(read(CLEAN).keys());
    assertThat(read(text).warnings()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-16", "UTF-16LE", "UTF-16BE", "x-UTF-16LE-BOM", "UTF-32LE"})
  void findsUnicodeEncodings(String name) throws IOException {
    assertThat(read(CLEAN, Charset.forName(name), Credentials.none()).keys())
        .isEqualTo(read(CLEAN).keys());
  }

  @Test
  void asksForACodePage() throws IOException {
    needs(Option.CHARSET, CLEAN, ISO_8859_1);
    assertThat(read(CLEAN, ISO_8859_1, Credentials.none().withCharset(ISO_8859_1)).keys())
        .isEqualTo(read(CLEAN).keys());
  }

  @Test
  void asksForTheOrderOfDayAndMonth() {
    needs(Option.DATE_ORDER, CLEAN.replace("2030-02-01", "01/02/2030"), UTF_8);
  }

  @Test
  void neverGuessesBetweenHexAndBase32() throws IOException {
    String both = "serial,secret\nA,2234567abcdef223\n";
    needs(Option.SECRET_ENCODING, both, UTF_8);
    needs(Option.SECRET_ENCODING, "serial,secret\nA,GEZDgnbvGY3TQOJQ", UTF_8);
    Credentials hex = Credentials.none().withSecretEncoding(SecretEncoding.HEX);
    assertThat(Samples.secretOf(read(both, UTF_8, hex).keys().get(0)))
        .isEqualTo("2234567abcdef223");
    assertThat(Samples.secretOf(first(both + "B,SEED"))).isEqualTo("2234567abcdef223");
    assertThat(Samples.secretOf(first(both.replace("secret", "base32 secret"))))
        .isEqualTo("d6b7cefbe0088642eb5b");
  }

  @Test
  void entrasHeaderMeansBase32AndTotp() throws IOException {
    SymmetricKey key =
        first(
            "upn,serial number,secret key,time interval,manufacturer,model\n"
                + "o''a@example.org,0123,2234567abcdef223,60,Maker,Fob\n");
    assertThat(Samples.secretOf(key)).isEqualTo("d6b7cefbe0088642eb5b");
    assertThat(List.of(key.algorithm(), key.timeInterval(), key.userId(), key.device().serial()))
        .containsExactly(Algorithm.TOTP, 60L, "o'a@example.org", "0123");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '>',
      textBlock =
          """
          007, SEED                               > hotp null null null
          007, SEED, hotp, 8, 345                 > hotp null 345 null
          007, SEED, hotp, 8, 30, sha256          > hotp HMAC-SHA256 null null
          007;SEED;TOTP;8;60                      > totp null null 60
          007,SEED313233343536373839303132,totp   > totp HMAC-SHA256 null null
          007,SEED,ocra,OCRA-1:HOTP-SHA1-6:QN08   > ocra OCRA-1:HOTP-SHA1-6:QN08 null null
          007;Maker;HOTP;SEED;6;9                 > hotp null 9 null
          007;1234;TOTP;SEED;6;30                 > totp null null 30
          007,,0,SEED,,2013-12-12T08:41:07,       > hotp null null null
          '# version:2~u,r,realm,007,SEED,totp'   > totp null null null
          sn,key,type,algorithm~007,SEED,totp,SHA512 > totp HMAC-SHA512 null null
          serial,seed,period (s)~007,SEED,30 s    > totp null null 30
          """)
  void readsEachLayout(String text, String expected) throws IOException {
    SymmetricKey key = first(text.replace('~', '\n'));
    assertThat(key.device().serial()).isEqualTo("007");
    assertThat(Samples.secretOf(key)).startsWith(SEED);
    assertThat(
            key.algorithmName()
                + " "
                + key.suite()
                + " "
                + key.counter()
                + " "
                + key.timeInterval())
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '>',
      textBlock =
          """
          serial,secret~A,SEED~B,SEEDO                  > line 3: the secret, of 41 characters
          serial,secret~A,SEEDO0O0                      > line 2: the secret
          serial,secret~A,3.13233E+39                   > rounded the secret
          serial,secret~1.23457E+11,SEED                > rounded the serial
          serial,secret,counter~A,SEED,1.23457E+11      > plain digits
          serial;secret;counter~A;SEED;12.000           > plain digits
          serial,secret,digits~A,SEED,SEED              > holds a long value
          serial,secret,expiry~A,SEED,SEED              > holds a long value
          serial,secret~A,B,SEED                        > more cells
          serial,secret~A,SEED~B;SEED                   > line 3: its cells
          serial,secret,seed~A,SEED,SEED                > could be the secret
          serial,secret~A,"SEED~B,SEED                  > line 2: a quotation mark
          serial,secret                                 > no keys
          Nr,Geheim,Typ,Stand~A,SEED,hotp,7             > line 1: it is neither
          A,SEEDO~B,SEED,hotp                           > line 1: the secret
          A,SEED~B;SEED                                 > line 2: its cells
          Dear customer, here are your keys             > not a key file
          """)
  void namesTheCause(String text, String words) {
    assertThat(refused(Reason.MALFORMED, () -> read(text.replace('~', '\n')))).contains(words);
  }

  @Test
  void warnsOfWhatItLeavesOut() throws IOException {
    KeyPackage read =
        read("serial,secret,counter,colour,digits\nA,SEED,1,red,6\n# B,SEED\nTotal,,1\n");
    assertThat(read.keys()).hasSize(1);
    assertThat(read.warnings())
        .containsExactly(
            "the column \"colour\" is not understood (line 2)",
            "a comment or title is skipped, though it may hold a secret (line 3)",
            "a row without a secret is skipped (line 4)");
  }

  @Test
  void warnsOfARowThatIsCutShort() throws IOException {
    assertThat(read("serial,secret,counter\nA,SEED,1\nB,313233343536373839303132").warnings())
        .anyMatch(line -> line.endsWith("cut short (line 3)"));
  }

  @Test
  void skipsRowsThatAreNotKeys() throws IOException {
    KeyPackage read = read("SEED\nA,SEED,tan,111 222\nB,SEED,hotp,6");
    assertThat(read.keys()).extracting(key -> key.device().serial()).containsExactly("B");
    assertThat(read.warnings()).hasSize(2);
  }

  @Test
  void refusesARowWithoutEnd() {
    refused(Reason.OVER_LIMIT, () -> read("serial,secret\nA,\"" + "x".repeat(3 << 20)));
  }

  @Test
  void refusesASafeWordEntryWithoutEnd() {
    String fields =
        IntStream.range(0, 2000).mapToObj(i -> "scc" + i + ": x\n").collect(Collectors.joining());
    refused(Reason.OVER_LIMIT, () -> read("sccTokenData: sccMode=E\n" + fields));
  }

  @Test
  void readsSafeWordWithFoldedLines() throws IOException {
    SymmetricKey key =
        first("dn: sccAuthenticatorId=007\nsccTokenData: sccKey=SEED;sccMo\n de=T;sccTick=60;\n");
    assertThat(List.of(key.device().serial(), Samples.secretOf(key), key.timeInterval()))
        .containsExactly("007", SEED, 60L);
  }
}
