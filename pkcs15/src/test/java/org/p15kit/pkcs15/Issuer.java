package org.p15kit.pkcs15;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import javax.smartcardio.CardChannel;
import javax.smartcardio.CardException;
import javax.smartcardio.CommandAPDU;
import org.p15kit.ber.Der;
import org.p15kit.ber.Encodable;
import org.p15kit.cardio.iso.FilePath;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.CommonObjectAttributes;
import org.p15kit.pkcs15.syntax.DirectoryKind;
import org.p15kit.pkcs15.syntax.Flags;
import org.p15kit.pkcs15.syntax.ObjectFlag;
import org.p15kit.pkcs15.syntax.ObjectValue;
import org.p15kit.pkcs15.syntax.Path;
import org.p15kit.pkcs15.syntax.PinAttributes;
import org.p15kit.pkcs15.syntax.PinFlag;
import org.p15kit.pkcs15.syntax.PinType;
import org.p15kit.pkcs15.syntax.Pkcs15Object;
import org.p15kit.pkcs15.syntax.Pkcs15Objects;
import org.p15kit.pkcs15.syntax.TokenFlag;
import org.p15kit.pkcs15.syntax.TokenInfo;
import org.p15kit.sim.SimulatedCard;

/** Lays out a card as other software would, with bare commands. Its PIN 1 is 123456, unpadded. */
public final class Issuer {
  public static final Bytes AUTH_ID = Bytes.fromHex("0a");
  public static final String OPEN = "8001019000" + "800146A406830101950108";
  public static final String PRIVATE = "800147A406830101950108";
  private static final HexFormat HEX = HexFormat.of();

  public final SimulatedCard card = SimulatedCard.blank();
  private final CardChannel channel;

  public Issuer() {
    this("");
  }

  /** Takes the padding of the PIN in hex. */
  public Issuer(String padding) {
    channel = channel(card);
    create("", 0x38, "3F00", Der.encode(0xAB, HEX.parseHex(PRIVATE)));
    create(
        "3F00",
        0x0A,
        "0001",
        Der.encode(
            0xA5,
            HEX.parseHex("800101810103"),
            Der.encode(0x83, HEX.parseHex("313233343536" + padding))));
  }

  public Issuer directory(String path, String aid) {
    byte[] name = aid == null ? new byte[0] : Der.encode(0x84, HEX.parseHex(aid));
    return create(parent(path), 0x38, last(path), name, Der.encode(0xAB, HEX.parseHex(PRIVATE)));
  }

  /** Creates a transparent file that starts with some parts. */
  public Issuer file(String path, String rules, int size, byte[]... parts) {
    create(parent(path), 0x01, last(path), size(size), Der.encode(0xAB, HEX.parseHex(rules)));
    ByteArrayOutputStream content = new ByteArrayOutputStream();
    Stream.of(parts).forEach(content::writeBytes);
    if (content.size() > 0) {
      send(channel, new CommandAPDU(0, 0xD6, 0, 0, content.toByteArray()));
    }
    return this;
  }

  public Issuer file(String path, Encodable... entries) {
    return file(path, OPEN, 600, Stream.of(entries).map(Encodable::encode).toArray(byte[][]::new));
  }

  public Issuer records(String path, Encodable... entries) {
    create(parent(path), 0x04, last(path), size(900), Der.encode(0xAB, HEX.parseHex(OPEN)));
    Stream.of(entries)
        .forEach(entry -> send(channel, new CommandAPDU(0, 0xE2, 0, 0, entry.encode())));
    return this;
  }

  /** Locks the card and returns it behind an ATR that no profile knows. */
  public Disguise issue() {
    send(channel, new CommandAPDU(0, 0x44, 0, 0, HEX.parseHex("3F00")));
    return new Disguise(card);
  }

  /** Overwrites bytes of one of our own cards, as careless software or a fault would. */
  public static void overwrite(SimulatedCard card, String path, int offset, byte[] bytes) {
    tamper(card, path, new CommandAPDU(0, 0xD6, offset >> 8, offset & 0xFF, bytes));
  }

  public static void tamper(SimulatedCard card, String path, CommandAPDU command) {
    CardChannel channel = channel(card);
    send(channel, new CommandAPDU(0, 0x20, 0, 1, HEX.parseHex("313233343536" + "FF".repeat(9))));
    select(channel, path);
    send(channel, command);
    card.faults().reset();
  }

  public static Path path(String hex) {
    return Path.of(FilePath.parse(hex));
  }

  public static Pkcs15Objects listed(DirectoryKind kind, String path) {
    return new Pkcs15Objects(kind, path(path));
  }

  public static TokenInfo info(String label, TokenFlag flag) {
    Bytes serial = Bytes.of(Keys.SERIAL.getBytes(UTF_8));
    return TokenInfo.of(serial, "Other", label, Flags.of(flag), null, List.of(), Instant.EPOCH);
  }

  public static Pkcs15Object pin(PinFlag... flags) {
    PinAttributes rules =
        PinAttributes.of(
            Flags.of(PinFlag.INITIALIZED, flags), PinType.ASCII_NUMERIC, 4, 0, 8, 1, null, null);
    return Pkcs15Object.pin(common("PIN", null), AUTH_ID, rules);
  }

  public static CommonObjectAttributes common(String label, Bytes authId) {
    Flags<ObjectFlag> flags = Flags.of(ObjectFlag.MODIFIABLE);
    return CommonObjectAttributes.of(
        label, authId == null ? flags : flags.with(ObjectFlag.PRIVATE), authId);
  }

  public static Pkcs15Object data(CommonObjectAttributes common, ObjectValue value) {
    return Pkcs15Object.opaqueData(common, "test", null, value);
  }

  private Issuer create(String parent, int type, String id, byte[]... more) {
    if (!parent.isEmpty()) {
      select(channel, parent);
    }
    List<byte[]> fields = new ArrayList<>(List.of(more));
    fields.add(0, Der.encode(0x82, new byte[] {(byte) type}));
    fields.add(1, Der.encode(0x83, HEX.parseHex(id)));
    if (type != 0x38 && type != 0x0A) {
      fields.add(Der.encode(0x88));
    }
    send(channel, new CommandAPDU(0, 0xE0, 0, 0, Der.encode(0x62, fields.toArray(byte[][]::new))));
    return this;
  }

  private static void select(CardChannel channel, String path) {
    for (int at = 0; at < path.length(); at += 4) {
      send(channel, new CommandAPDU(0, 0xA4, 0, 0x0C, HEX.parseHex(path, at, at + 4)));
    }
  }

  private static CardChannel channel(SimulatedCard card) {
    try {
      return card.terminal().connect("*").getBasicChannel();
    } catch (CardException e) {
      throw new AssertionError(e);
    }
  }

  private static void send(CardChannel channel, CommandAPDU command) {
    try {
      assertThat(channel.transmit(command).getSW())
          .as(HEX.formatHex(command.getBytes()))
          .isEqualTo(0x9000);
    } catch (CardException e) {
      throw new AssertionError(e);
    }
  }

  private static byte[] size(int bytes) {
    return Der.encode(0x80, new byte[] {(byte) (bytes >> 8), (byte) bytes});
  }

  private static String parent(String path) {
    return path.substring(0, path.length() - 4);
  }

  private static String last(String path) {
    return path.substring(path.length() - 4);
  }
}
