package org.p15kit.keys;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.p15kit.keys.model.Assumption.Parameter.DIGITS;
import static org.p15kit.keys.model.Assumption.Parameter.HASH;
import static org.p15kit.keys.model.Assumption.Parameter.STEP;
import static org.p15kit.keys.model.Assumption.Parameter.TYPE;
import static org.p15kit.keys.testing.Samples.SEED;

import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.p15kit.keys.model.Algorithm;
import org.p15kit.keys.model.Assumption;
import org.p15kit.keys.model.Credentials;
import org.p15kit.keys.model.Credentials.AssumedHash;
import org.p15kit.keys.model.KeyFormat;
import org.p15kit.keys.model.KeyPackage;
import org.p15kit.keys.model.Protection;
import org.p15kit.keys.model.ResponseFormat;
import org.p15kit.keys.model.Secret;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.otp.Hash;
import org.p15kit.keys.otp.OtpScheme;
import org.p15kit.keys.testing.Samples;

/** What a file leaves open is filled in, and reported, by one rule in every format. */
class AssumptionsTest {
  private static final String LONG_SEED = SEED + "313233343536373839303132";
  private static final Credentials NONE = Credentials.none();
  private static final Credentials ANSWERS =
      NONE.withAssumedType(Algorithm.TOTP)
          .withAssumedHash(AssumedHash.SHA512)
          .withAssumedDigits(8)
          .withAssumedStep(60L);

  private static KeyPackage read(String text, Credentials credentials) throws IOException {
    return KeyPackages.read(bytes(text), credentials);
  }

  private static byte[] bytes(String text) {
    return text.replace("LONG", LONG_SEED).replace("SEED", SEED).replace('~', '\n').getBytes(UTF_8);
  }

  private static SymmetricKey.Builder key(String secret) {
    return SymmetricKey.builder().id("k").secret(Secret.copyOf(Samples.hex(secret)));
  }

  private static byte[] written(KeyFormat format, SymmetricKey.Builder key) throws IOException {
    return Samples.written(format, Protection.plain(), key.build());
  }

  private static List<Object> codes(KeyPackage keys) throws IOException {
    OtpScheme scheme = OtpScheme.of(keys.keys().get(0));
    return List.of(scheme.hash(), scheme.digits(), scheme.timeStep());
  }

  static Stream<byte[]> filesThatNameOnlyASeed() throws IOException {
    return Stream.of(
        bytes("1,LONG"),
        bytes("# version:2~ann,resolver,realm,1,LONG"),
        bytes("serial,seed~1,LONG"),
        bytes("serial,seed,type,hash,digits,period~1,LONG,,,,"),
        bytes(
            "<Tokens><Token><Applications><Application><Seed>LONG</Seed></Application>"
                + "</Applications></Token></Tokens>"),
        written(KeyFormat.CSV, key(LONG_SEED)),
        written(KeyFormat.PSKC, key(LONG_SEED)),
        written(KeyFormat.RFC6031, key(LONG_SEED)));
  }

  @ParameterizedTest
  @MethodSource("filesThatNameOnlyASeed")
  void theAnswersFillInEveryFormat(byte[] file) throws IOException {
    assertThat(KeyPackages.read(file, NONE).assumptions())
        .extracting(Assumption::parameter)
        .contains(TYPE);
    assertThat(KeyPackages.read(file, NONE.withAssumedType(Algorithm.TOTP)).assumptions())
        .extracting(Assumption::parameter)
        .containsExactly(HASH, DIGITS, STEP);
    KeyPackage answered = KeyPackages.read(file, ANSWERS);
    assertThat(answered.assumptions()).isEmpty();
    assertThat(codes(answered)).containsExactly(Hash.SHA512, 8, 60L);
  }

  @ParameterizedTest
  @EnumSource(names = {"PSKC", "RFC6031", "CSV"})
  void anAnswerNeverOverridesTheFile(KeyFormat format) throws IOException {
    byte[] file =
        written(
            format,
            key(LONG_SEED)
                .algorithmName("totp")
                .suite("SHA256")
                .responseFormat(ResponseFormat.decimal(7))
                .timeInterval(45L));
    assertThat(KeyPackages.read(file, NONE).warnings()).isEmpty();
    KeyPackage read = KeyPackages.read(file, ANSWERS.withAssumedType(Algorithm.HOTP));
    assertThat(codes(read)).containsExactly(Hash.SHA256, 7, 45L);
    assertThat(read.warnings()).hasSize(4).allMatch(line -> line.endsWith("is not used"));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '>',
      textBlock =
          """
          1,SEED                                        > HOTP SHA1 [TYPE, HASH, DIGITS]
          1,SEED,totp                                   > TOTP SHA1 [DIGITS, STEP]
          1,SEED,hotp,6                                 > HOTP SHA1 []
          1,LONG,hotp,6                                 > HOTP SHA256 [HASH]
          1,LONGLONG,totp,6,30                          > TOTP SHA512 [HASH]
          1;Maker;TOTP;LONG;6;30                        > TOTP SHA1 [HASH]
          sn,seed,digits,period~1,LONG,6,30             > TOTP SHA1 [HASH]
          sn,seed,digits,counter~1,SEED,6,0             > HOTP SHA1 []
          sn,seed,digits,counter,period~1,SEED,6,0,30   > HOTP SHA1 [TYPE, HASH]
          sn,seed,digits,type~1,SEED,6,Time-based       > TOTP SHA1 [STEP]
          sn,seed,digits,type,count~1,LONG,6,SHA256,0   > HOTP SHA256 []
          sn,seed,digits,type~1,SEED,6,HOTP-SHA512      > HOTP SHA512 []
          dn: a=1~sccTokenData: sccKey=LONG;sccMode=T;  > TOTP SHA1 [HASH, DIGITS, STEP]
          """)
  void saysWhatItAssumed(String text, String expected) throws IOException {
    KeyPackage read = read(text, NONE);
    SymmetricKey key = read.keys().get(0);
    List<Assumption> assumed = read.assumptions();
    assertThat(
            "%s %s %s"
                .formatted(
                    key.algorithm(),
                    Hash.of(key),
                    assumed.stream().map(Assumption::parameter).toList()))
        .isEqualTo(expected);
    assertThat(read.warnings()).isEqualTo(assumed.stream().map(Assumption::warning).toList());
  }

  @Test
  void manyKeysGiveOneLine() throws IOException {
    assertThat(read("1,LONG,hotp,6~2,LONGLONG,hotp,6~3,LONG,hotp,6~4,LONG,hotp,6", NONE).warnings())
        .singleElement()
        .asString()
        .endsWith("and 1 more)");
  }

  @Test
  void byLengthDecidesForEachKey() throws IOException {
    String table = "sn,seed,hash~1,SEED,~2,LONG,~3,LONGLONG,~4,LONG,sha1";
    assertThat(read(table, NONE.withAssumedHash(AssumedHash.BY_LENGTH)).keys())
        .extracting(Hash::of)
        .containsExactly(Hash.SHA1, Hash.SHA256, Hash.SHA512, Hash.SHA1);
  }

  @Test
  void theAssumedTypeDecidesWhatTheFifthCellIs() throws IOException {
    assertThat(read("1,SEED,,6,45", NONE).keys().get(0).counter()).isEqualTo(45);
    assertThat(codes(read("1,SEED,,6,45", ANSWERS))).containsExactly(Hash.SHA512, 6, 45L);
  }

  @Test
  void aYubiKeyKnowsOnlySha1() throws IOException {
    assertThat(codes(read("77,,0,SEED,,2030-01-01T08:00:00,", ANSWERS)))
        .containsExactly(Hash.SHA1, 8, 0L);
  }

  @Test
  void otherKeysAndUpdatesOfAttributesAreLeftAlone() throws IOException {
    String table = "id,secret,type~a,LONG,aes~b,,totp";
    assertThat(read(table, ANSWERS).keys()).isEqualTo(read(table, NONE).keys());
    assertThat(read(table, NONE).assumptions()).isEmpty();
  }

  @Test
  void anAnswerThatGivesNoCodesIsRefused() {
    assertThatIllegalArgumentException().isThrownBy(() -> NONE.withAssumedType(Algorithm.AES));
    assertThatIllegalArgumentException().isThrownBy(() -> NONE.withAssumedDigits(11));
    assertThatIllegalArgumentException().isThrownBy(() -> NONE.withAssumedStep(0L));
  }

  @ParameterizedTest
  @CsvSource({
    "aes, 16, false",
    "aes, 20, true",
    "aes256-cbc, 16, true",
    "http://www.w3.org/2001/04/xmlenc#kw-aes192, 24, false",
    "3des, 21, true",
    "3des, 16, false",
    "3DES168, 16, true",
    "des, 7, true",
    "camellia128-cbc, 17, true",
    "yubikey-aes, 20, true"
  })
  void aCipherKeyOfAnImpossibleLengthGivesAWarning(String name, int length, boolean impossible)
      throws IOException {
    for (KeyFormat format : List.of(KeyFormat.PSKC, KeyFormat.RFC6031, KeyFormat.CSV)) {
      byte[] file = written(format, key("a5".repeat(length)).algorithmName(name));
      assertThat(KeyPackages.read(file, NONE).warnings())
          .filteredOn(line -> line.contains("has " + length + " bytes"))
          .hasSize(impossible ? 1 : 0);
    }
  }
}
