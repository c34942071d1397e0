package org.p15kit.keys.xml;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.p15kit.keys.xml.Documents.ENCRYPTED_SEED;
import static org.p15kit.keys.xml.Documents.KEY;
import static org.p15kit.keys.xml.Documents.KEY_NAME;
import static org.p15kit.keys.xml.Documents.container;
import static org.p15kit.keys.xml.Documents.encrypted;
import static org.p15kit.keys.xml.Documents.encryptedElement;
import static org.p15kit.keys.xml.Documents.keyPackage;
import static org.p15kit.keys.xml.Documents.plain2006;
import static org.p15kit.keys.xml.Documents.withSecret;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.p15kit.keys.model.KeyFormat;
import org.p15kit.keys.model.Protection;
import org.p15kit.keys.testing.Fuzzing;
import org.p15kit.keys.testing.Party;
import org.p15kit.keys.testing.Samples;

class XmlFuzzerTest {
  /** Returns our own seeds, which a run of the fuzzer also starts from. */
  static List<byte[]> seeds() throws IOException {
    List<byte[]> seeds = new ArrayList<>();
    Stream.of(
            encrypted(),
            EncryptionTest.underPassword("1000"),
            XmlWriteTest.withExtensions(),
            plain2006(),
            withSecret(KEY_NAME, encryptedElement("EncryptedValue", "kw-aes128", ENCRYPTED_SEED)),
            withSecret(
                KEY_NAME, encryptedElement("EncryptedValue", "kw-tripledes", ENCRYPTED_SEED)),
            withSecret(KEY_NAME, encryptedElement("EncryptedValue", "aes128-gcm", ENCRYPTED_SEED)),
            container(keyPackage("<Data Name='COUNTER'><Value>AAAAAAAAAAw=</Value></Data>")),
            "<Tokens><Token serial='1'><Applications><Application><Seed>0102</Seed>"
                + "<MovingFactor>1</MovingFactor></Application></Applications></Token></Tokens>")
        .forEach(xml -> seeds.add(xml.getBytes(UTF_8)));
    Protection signed = Party.selfSigned("Signer", false).sign(Protection.plain());
    seeds.add(Samples.written(KeyFormat.PSKC, signed, Samples.full()));
    seeds.add(Samples.written(KeyFormat.PSKC_2006, Protection.transportKey(KEY), Samples.full()));
    return seeds;
  }

  @Test
  void mutatedSeedsParseAsInTheJdk() {
    List<byte[]> seeds =
        Stream.of("\n", "\r\n")
            .map(end -> ManyPackagesTest.repeated(end, 6).getBytes(UTF_8))
            .toList();
    Fuzzing.mutate(seeds, 2000, XmlTreeFuzzer::fuzzerTestOneInput);
  }

  @Test
  void survivesMutatedSeeds() throws IOException {
    Fuzzing.mutate(seeds(), 3000, XmlFuzzer::fuzzerTestOneInput);
  }
}
