package org.p15kit.pkcs15.decode;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.crypto.Wiper;
import org.p15kit.pkcs15.soft.Keyring;
import org.p15kit.pkcs15.soft.SoftToken;
import org.p15kit.pkcs15.soft.SoftTokenException;
import org.p15kit.pkcs15.syntax.MalformedPinException;
import org.p15kit.pkcs15.syntax.SyntaxException;

/**
 * What a dumped file holds.
 *
 * @param warnings each deviation from the standard, and each entry that cannot be read
 * @param records the readable entries, as trees of ordered maps, lists, strings, numbers and
 *     booleans under the standard's field names. Each has a "label", which may be null. A soft
 *     token is one record.
 */
public record Dump(List<String> warnings, List<Map<String, @Nullable Object>> records) {
  public Dump {
    warnings = List.copyOf(warnings);
    records = List.copyOf(records);
  }

  /**
   * Reads a binary file or a hex dump.
   *
   * @param password opens and verifies a soft token; without it, its public part is shown
   * @param reveal whether to show the bytes of values and unknown fields, which may be secrets
   */
  public static Dump read(DumpKind kind, Path file, char @Nullable [] password, boolean reveal)
      throws IOException, DumpException {
    if (Files.isDirectory(file)) {
      throw failure(kind, file, "it is a folder", false);
    }
    int limit = kind == DumpKind.SOFTTOKEN ? SoftToken.MAX_BYTES : DumpDecoder.MAX_CARD_FILE;
    try (InputStream in = Files.newInputStream(file);
        Wiper wiper = new Wiper();
        Keyring keyring = password == null ? null : new Keyring(password)) {
      byte[] content = wiper.add(in.readNBytes(limit + 1));
      if (content.length > limit) {
        throw new SyntaxException("it has more than " + limit + " bytes");
      }
      return new DumpDecoder(reveal).decode(kind, HexDump.bytes(content, limit), keyring);
    } catch (SyntaxException e) {
      throw failure(kind, file, e.getMessage(), false);
    } catch (SoftTokenException e) {
      throw failure(kind, file, e.getMessage(), e.isWrongPassword());
    } catch (MalformedPinException e) {
      throw failure(kind, file, e.getMessage(), true);
    }
  }

  private static DumpException failure(
      DumpKind kind, Path file, @Nullable String cause, boolean password) {
    return new DumpException(
        "Cannot read %s as %s: %s. %s"
            .formatted(
                file,
                kind.name().toLowerCase(Locale.ROOT),
                cause,
                password ? "Check it and try again." : "Check the file and its kind."),
        password);
  }
}
