package org.p15kit.keys.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.p15kit.keys.KeyPackages;
import org.p15kit.keys.model.Algorithm;
import org.p15kit.keys.model.Credentials;
import org.p15kit.keys.model.KeyFormat;
import org.p15kit.keys.model.Policy;
import org.p15kit.keys.model.Protection;
import org.p15kit.keys.model.Secret;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.model.WriteReport;
import org.p15kit.keys.testing.Peers;
import org.p15kit.keys.testing.Samples;

class CsvWriterTest {
  @TempDir Path folder;

  private WriteReport write(SymmetricKey... keys) throws IOException {
    return KeyPackages.write(
        List.of(keys), folder.resolve("out.csv"), KeyFormat.CSV, Protection.plain());
  }

  private List<SymmetricKey> readBack() throws IOException {
    return KeyPackages.read(folder.resolve("out.csv"), Credentials.none()).keys();
  }

  @Test
  void keepsEveryAttributeOrReportsItsLoss() throws IOException {
    SymmetricKey full = Samples.full();
    assertThat(write(full).losses())
        .map(line -> line.replace(" (key full)", "").replace("not written: ", ""))
        .containsExactly(
            "key usage",
            "number of transactions",
            "PIN policy",
            "language of the friendly name",
            "value MAC",
            "the attribute 2.999.1");
    Policy dates =
        Policy.builder().start(full.policy().start()).expiry(full.policy().expiry()).build();
    SymmetricKey.Builder rest = full.toBuilder().policy(dates).friendlyNameLanguage(null);
    assertThat(readBack())
        .containsExactly(rest.valueMac(null).unknownAttributes(List.of()).build());
  }

  @Test
  void ourOwnHeaderMakesAmbiguousRowsReadable() throws IOException {
    SymmetricKey ambiguous =
        SymmetricKey.builder()
            .id("#1")
            .secret(Secret.copyOf(Samples.hex("2234567abcdef223")))
            .build();
    SymmetricKey reference = SymmetricKey.builder().id("#2").timeDrift(-4L).build();
    SymmetricKey bare = SymmetricKey.builder().id("#3").build();
    assertThat(write(ambiguous, reference, bare).losses()).isEmpty();
    assertThat(readBack()).containsExactly(ambiguous, reference, bare);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"=1+1", "+1", "-A1", "@SUM(1)", " =1", "'=1", "a;=1", "a;\t=1", "a\n=1", "=\"7\""})
  void noCellStartsAFormulaAndTheValueComesBack(String name) throws IOException {
    SymmetricKey key = Samples.hotp("1").toBuilder().friendlyName(name).build();
    assertThat(write(key).losses()).singleElement().asString().contains("apostrophe");
    assertThat(folder.resolve("out.csv")).content().doesNotContainPattern("[,;\\n][\" ]*[-+=@]");
    assertThat(readBack()).containsExactly(key);
  }

  @Test
  @Tag("external")
  void csv2pskcReadsOursAndWeReadPskc2csvs() throws Exception {
    write(Samples.full(), Samples.hotp("2"));
    Peers.run(folder, "csv2pskc out.csv -o peer.xml");
    String columns = "id,serial,secret,counter,model,issuer,friendly_name,policy.expiry_date";
    assertThat(Peers.run(folder, "pskc2csv peer.xml -c " + columns).lines().skip(1))
        .containsExactly(
            "full,007,"
                + Samples.SEED
                + ",1152921504606846977,\"M, 1\",\"Issuer \"\"A\"\"\","
                + "Schlüssel,2099-12-31 23:59:58+00:00",
            "2,SN-2," + Samples.SEED + ",7,,,,");
    for (String encoding : List.of("hex", "base32", "base64")) {
      Peers.run(folder, "pskc2csv peer.xml -o out.csv -e " + encoding);
      assertThat(readBack())
          .extracting(key -> key.device().serial(), Samples::secretOf, SymmetricKey::algorithm)
          .containsExactly(
              tuple("007", Samples.SEED, Algorithm.OCRA),
              tuple("SN-2", Samples.SEED, Algorithm.HOTP));
    }
  }
}
