package org.p15kit.pkcs15.decode;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.p15kit.pkcs15.soft.Foreign;
import org.p15kit.pkcs15.soft.Keyring;
import org.p15kit.pkcs15.soft.SoftTokenException;
import org.p15kit.pkcs15.soft.Tokens;
import org.p15kit.pkcs15.syntax.SyntaxException;

/** Any bytes as a soft token, without the password and with it. */
public final class SoftTokenFuzzer {
  private SoftTokenFuzzer() {}

  public static void fuzzerTestOneInput(byte[] file) {
    decode(file, null);
    try (Keyring keyring = Tokens.keyring()) {
      decode(file, keyring);
    }
  }

  private static void decode(byte[] file, Keyring keyring) {
    try {
      new DumpDecoder(true).decode(DumpKind.SOFTTOKEN, file, keyring);
    } catch (SyntaxException | SoftTokenException refused) {
      // Our own exceptions are a proper end.
    }
  }

  static List<byte[]> seeds(Path folder) throws Exception {
    List<byte[]> seeds = new ArrayList<>(Foreign.samples());
    seeds.add(Files.readAllBytes(Tokens.create(folder.resolve("seed.p15"))));
    return seeds;
  }
}
