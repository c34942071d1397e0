package org.p15kit.keys.xml;

import static org.p15kit.keys.xml.Documents.WITH_KEY;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.p15kit.keys.format.ByteSource;
import org.p15kit.keys.format.FormatWriter;
import org.p15kit.keys.format.InputLimits;
import org.p15kit.keys.format.Losses;
import org.p15kit.keys.format.ReadPass;
import org.p15kit.keys.model.Credentials;
import org.p15kit.keys.model.KeyFormat;
import org.p15kit.keys.model.KeyPackageException;
import org.p15kit.keys.model.Protection;
import org.p15kit.keys.model.Secret;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.xml.pskc.write.ContainerWriters;

/**
 * Any input is read, and then written and read again in both formats, or refused with our
 * exception.
 */
public final class XmlFuzzer {
  private static final Credentials CREDENTIALS =
      WITH_KEY.withPassword("qwerty".toCharArray()).withUnclosedXmlRecovery(true);
  private static final int MAX_ROUNDS = 2000;

  private XmlFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    List<SymmetricKey> keys = new ArrayList<>();
    for (KeyFormat format : List.of(KeyFormat.PSKC, KeyFormat.PSKC_2006)) {
      ByteArrayOutputStream out = new ByteArrayOutputStream();
      try {
        if (keys.isEmpty()) {
          keys = read(input);
        }
        FormatWriter writer = ContainerWriters.open(format, out, Protection.plain(), new Losses());
        for (SymmetricKey key : keys) {
          writer.write(key);
        }
        writer.finish();
      } catch (KeyPackageException refused) {
        return;
      }
      if (!secrets(read(out.toByteArray())).equals(secrets(keys))) {
        throw new AssertionError("the secrets changed in " + format);
      }
    }
  }

  private static List<SymmetricKey> read(byte[] file) throws IOException {
    List<SymmetricKey> keys = new ArrayList<>();
    ReadPass reading = new ReadPass(ByteSource.of("input", file), CREDENTIALS, keys::add);
    // Long derivations are allowed, but would starve the fuzzer.
    reading.spendRounds(InputLimits.PBKDF2_ROUNDS - MAX_ROUNDS);
    reading.finish(XmlKeyFiles.read(reading));
    return keys;
  }

  private static List<Secret> secrets(List<SymmetricKey> keys) {
    return keys.stream().map(SymmetricKey::secret).toList();
  }
}
