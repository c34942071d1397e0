package org.p15kit.pkcs15.decode;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.p15kit.pkcs15.soft.Keyring;
import org.p15kit.pkcs15.soft.SoftToken;
import org.p15kit.pkcs15.soft.SoftTokenException;
import org.p15kit.pkcs15.syntax.Decoded;
import org.p15kit.pkcs15.syntax.Directory;
import org.p15kit.pkcs15.syntax.Entry;
import org.p15kit.pkcs15.syntax.Flags;
import org.p15kit.pkcs15.syntax.ObjectClass;
import org.p15kit.pkcs15.syntax.ObjectValue;
import org.p15kit.pkcs15.syntax.Pkcs15Object;
import org.p15kit.pkcs15.syntax.Pkcs15Objects;
import org.p15kit.pkcs15.syntax.SyntaxException;
import org.p15kit.pkcs15.syntax.TokenInfo;
import org.p15kit.pkcs15.syntax.Warning;

/** Decodes each kind of file into the records of a {@link Dump}. */
final class DumpDecoder {
  /** Well above the 64 KiB that a path can address, even as a hex dump. */
  static final int MAX_CARD_FILE = 1 << 20;

  private final boolean reveal;
  private final FieldTree tree;
  private final List<String> warnings = new ArrayList<>();

  DumpDecoder(boolean reveal) {
    this.reveal = reveal;
    this.tree = new FieldTree(reveal);
  }

  Dump decode(DumpKind kind, byte[] data, @Nullable Keyring keyring)
      throws SyntaxException, SoftTokenException {
    if (data.length == 0) {
      throw new SyntaxException("it is empty");
    }
    List<Map<String, @Nullable Object>> records =
        switch (kind) {
          case DIR -> records(scan(data, Directory::dir));
          case ODF -> odf(scan(data, Directory::odf));
          case TOKENINFO -> tokenInfo(data);
          case AODF -> objects(ObjectClass.AUTH_OBJECT, data);
          case PRKDF -> objects(ObjectClass.PRIVATE_KEY, data);
          case PUKDF -> objects(ObjectClass.PUBLIC_KEY, data);
          case SKDF -> objects(ObjectClass.SECRET_KEY, data);
          case CDF -> objects(ObjectClass.CERTIFICATE, data);
          case DODF -> objects(ObjectClass.DATA_OBJECT, data);
          case UNUSEDSPACE -> records(scan(data, Directory::unusedSpace));
          case SOFTTOKEN -> List.of(softToken(SoftToken.read(data, keyring)));
        };
    return new Dump(warnings, records);
  }

  /** A dump that was copied from a card's replies often still holds their status words. */
  private <T> Directory<T> scan(byte[] data, Function<byte[], Directory<T>> scanner) {
    Directory<T> directory = scanner.apply(data);
    List<Entry<T>> entries = new ArrayList<>(directory.entries());
    List<Integer> remains = new ArrayList<>(directory.remains());
    entries.removeIf(entry -> entry.length() <= 2 && isStatusWord(data, entry.offset()));
    remains.removeIf(offset -> isStatusWord(data, offset));
    if (entries.size() + remains.size()
        == directory.entries().size() + directory.remains().size()) {
      return directory;
    }
    warnings.add("the dump holds the status word 9000, which was ignored");
    return new Directory<>(
        entries, remains, directory.contentEnd(), directory.endsInsideEntry(), directory.framing());
  }

  private static boolean isStatusWord(byte[] data, int at) {
    return at + 1 < data.length && data[at] == (byte) 0x90 && data[at + 1] == 0;
  }

  private List<Map<String, @Nullable Object>> objects(ObjectClass objectClass, byte[] data)
      throws SyntaxException {
    return records(scan(data, file -> Directory.objects(objectClass, file)));
  }

  private <T extends Record> List<Map<String, @Nullable Object>> records(Directory<T> directory)
      throws SyntaxException {
    List<Map<String, @Nullable Object>> records = new ArrayList<>();
    for (Entry<T> entry : directory.entries()) {
      if (entry.value() != null) {
        Map<String, @Nullable Object> record = tree.record(entry.value());
        record.put("offset", entry.offset());
        record.put("length", entry.length());
        records.add(record);
      }
    }
    if (records.isEmpty() && !directory.entries().isEmpty()) {
      throw new SyntaxException("no entry can be read; " + directory.warnings().get(0).text());
    }
    warnings.addAll(Warning.texts(directory.warnings()));
    return records;
  }

  private List<Map<String, @Nullable Object>> odf(Directory<Pkcs15Objects> odf)
      throws SyntaxException {
    List<Map<String, @Nullable Object>> records = records(odf);
    Iterator<Map<String, @Nullable Object>> each = records.iterator();
    for (Pkcs15Objects entry : odf.values()) {
      Map<String, @Nullable Object> record = each.next();
      Directory<Pkcs15Object> inline = entry.inlineObjects();
      if (inline != null) {
        record.remove("location");
        record.put("objects", inline.values().stream().map(tree::record).toList());
        inline.warnings().forEach(line -> warnings.add(line.in(Flags.nameOf(entry.kind())).text()));
      }
    }
    return records;
  }

  private List<Map<String, @Nullable Object>> tokenInfo(byte[] data) throws SyntaxException {
    Decoded<TokenInfo> info = TokenInfo.read(data);
    warnings.addAll(info.warnings());
    return List.of(tree.record(info.value()));
  }

  private Map<String, @Nullable Object> softToken(SoftToken token) throws SoftTokenException {
    List<Map<String, @Nullable Object>> objects = new ArrayList<>();
    Map<String, Integer> counts = new LinkedHashMap<>();
    for (SoftToken.Member member : token.members()) {
      Map<String, @Nullable Object> object = tree.record(member.object());
      object.put("kind", Flags.nameOf(member.kind()));
      ObjectValue value = member.object().value();
      byte[] plain =
          reveal && value instanceof ObjectValue.DirectProtected ? token.open(value) : null;
      if (plain != null) {
        object.put("decrypted", HexFormat.of().formatHex(plain));
        Arrays.fill(plain, (byte) 0);
      }
      objects.add(object);
      counts.merge(Flags.nameOf(member.kind()), 1, Integer::sum);
    }
    warnings.addAll(Warning.texts(token.warnings()));

    Map<String, @Nullable Object> record = FieldTree.labelled(null);
    record.put("integrity", token.integrity());
    record.put("verified", token.isVerified());
    if (!token.hints().isEmpty()) {
      record.put("hints", token.hints());
    }
    record.put("contained", counts);
    record.put("objects", objects);
    return record;
  }
}
