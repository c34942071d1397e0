package org.p15kit.pkcs15.family;

import static org.p15kit.pkcs15.family.FcpFields.DF;
import static org.p15kit.pkcs15.family.FcpFields.MF;
import static org.p15kit.pkcs15.family.FcpFields.TRANSPARENT;
import static org.p15kit.pkcs15.family.FcpFields.concat;
import static org.p15kit.pkcs15.family.FcpFields.twoBytes;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import org.p15kit.ber.Der;
import org.p15kit.cardio.apdu.Command;
import org.p15kit.cardio.apdu.Limits;
import org.p15kit.cardio.apdu.Secrecy;
import org.p15kit.cardio.apdu.StatusException;
import org.p15kit.cardio.apdu.StatusWord;
import org.p15kit.cardio.connection.Atr;
import org.p15kit.cardio.iso.FileInfo;
import org.p15kit.cardio.iso.FileName;
import org.p15kit.cardio.iso.IsoCard;
import org.p15kit.keys.crypto.Wiper;
import org.p15kit.pkcs15.card.CardFiles;
import org.p15kit.pkcs15.model.UnreadableException;
import org.p15kit.pkcs15.profile.CardFacts;
import org.p15kit.pkcs15.profile.CardProfile;
import org.p15kit.pkcs15.profile.Condition;
import org.p15kit.pkcs15.profile.FileAccess;
import org.p15kit.pkcs15.profile.Mechanism;
import org.p15kit.pkcs15.profile.NewFile;
import org.p15kit.pkcs15.profile.PinScheme;

/** ISO 7816-4, -8 and -9, as p15kit's simulator implements them. */
record IsoProfile(String atrEnding, Limits limits) implements CardProfile {
  static final IsoProfile USUAL = new IsoProfile("", new Limits(4096, 4096));

  /** The historical bytes end in 51 80: the card issuer's data, which is the size of the buffer. */
  static final IsoProfile SMALL_BUFFERS = new IsoProfile("Q\u0080", new Limits(128, 128));

  private static final byte[] APPLET = HexFormat.of().parseHex("F070313573696D");

  /** What the card manager answers to SELECT by file id. */
  private static final StatusWord OTHER_APPLET = new StatusWord(0x6A86);

  private static final int USER = 1;
  private static final int PUK = 2;
  private static final int SO = 3;

  /** 15 bytes are the most that a pinpad reader can pad to. */
  private static final PinScheme PINS = new PinScheme(USER, PUK, SO, 15, 4, (byte) 0xFF);

  private static final int PIN_TRIES = 3;
  private static final int PUK_TRIES = 10;
  private static final int SO_TRIES = 5;

  private static final int VARIABLE_RECORDS = 0x04;
  private static final int KEY = 0x09;
  private static final int PIN = 0x0A;

  private static final int CHIP_DATA = 0x0101;
  private static final int CHIP_DATA_LENGTH = 13;
  private static final int CHILDREN = 0x0102;
  private static final List<Mechanism> HMACS =
      List.of(Mechanism.HMAC_SHA1, Mechanism.HMAC_SHA256, Mechanism.HMAC_SHA512);

  @Override
  public String name() {
    return "ISO 7816";
  }

  @Override
  public boolean matches(Atr atr) {
    String history = new String(atr.historicalBytes(), StandardCharsets.ISO_8859_1);
    return history.contains("p15sim") && history.endsWith(atrEnding);
  }

  @Override
  public boolean hasShortFileIds() {
    return true;
  }

  @Override
  public PinScheme pins() {
    return PINS;
  }

  @Override
  public Stage stage(IsoCard card) throws IOException {
    return selectRoot(card)
        .map(
            mf ->
                mf.lifeCycle() == FileInfo.LifeCycle.INITIALISATION ? Stage.UNLOCKED : Stage.LOCKED)
        .orElse(Stage.BLANK);
  }

  @Override
  public boolean isStillVerified(IsoCard card, int pinReference) throws IOException {
    return card.pinStatus(pinReference).isSuccess();
  }

  @Override
  public CardFacts facts(IsoCard card) throws IOException {
    return new CardFacts(true, (chipData(card)[12] & 1) == 0 ? Set.of() : Set.copyOf(HMACS));
  }

  @Override
  public Optional<String> chipId(IsoCard card) throws IOException {
    return Optional.of(HexFormat.of().formatHex(chipData(card), 0, 8));
  }

  @Override
  public OptionalInt freeBytes(IsoCard card) throws IOException {
    return OptionalInt.of(ByteBuffer.wrap(chipData(card)).getInt(8));
  }

  @Override
  public void format(IsoCard card, Stage stage, byte[] pin, byte[] puk, byte[] soPin)
      throws IOException {
    if (stage != Stage.BLANK) {
      selectRoot(card);
      card.deleteFile();
    }
    FileAccess root = new FileAccess(Condition.ALWAYS, Condition.pin(SO), Condition.pin(SO));
    create(card, DF, MF, Secrecy.PUBLIC, IsoAccessRules.encode(root, true));
    pinFile(card, PUK, PUK, puk, PUK_TRIES, Condition.NEVER);
    pinFile(card, USER, USER, pin, PIN_TRIES, Condition.NEVER);
    pinFile(card, SO, SO, soPin, SO_TRIES, Condition.NEVER);
  }

  @Override
  public void createApplication(IsoCard card, int id, byte[] aid, FileAccess access)
      throws IOException {
    create(
        card, DF, id, Secrecy.PUBLIC, Der.encode(0x84, aid), IsoAccessRules.encode(access, true));
  }

  @Override
  public void lock(IsoCard card, byte[] pin, byte[] puk) throws IOException {
    card.send(Command.of(0x00, 0x44, 0, 0).withData(twoBytes(MF), Secrecy.PUBLIC))
        .orThrow("activate the card");
  }

  @Override
  public void createFile(IsoCard card, NewFile file) throws IOException {
    byte[] shortId = file.shortId() == 0 ? new byte[0] : new byte[] {(byte) (file.shortId() << 3)};
    int type = file.records() ? VARIABLE_RECORDS : TRANSPARENT;
    byte[] size = Der.encode(0x80, twoBytes(file.size()));
    byte[] rules = IsoAccessRules.encode(file.access(), false);
    create(card, type, file.id(), Secrecy.PUBLIC, size, Der.encode(0x88, shortId), rules);
  }

  @Override
  public boolean deleteWipes() {
    return true;
  }

  @Override
  public Optional<List<Integer>> listFiles(IsoCard card) throws IOException {
    Command list =
        Command.of(0x00, 0xCA, CHILDREN >> 8, CHILDREN & 0xFF)
            .expecting(card.limits().responseData(), Secrecy.PUBLIC);
    return Optional.of(FcpFields.fileIds(card.send(list).orThrow("list the files")));
  }

  @Override
  public Optional<FileAccess> access(FileInfo file) {
    return IsoAccessRules.decode(file);
  }

  @Override
  public boolean takesKey(Mechanism mechanism, int length) {
    return HMACS.contains(mechanism) && length <= limits.atMost(Limits.SHORT).commandData();
  }

  @Override
  public void createKey(IsoCard card, int id, Mechanism mechanism, byte[] key, FileAccess access)
      throws IOException {
    byte[] size = Der.encode(0x80, twoBytes(key.length));
    create(card, KEY, id, Secrecy.PUBLIC, size, IsoAccessRules.encode(access, false));
    card.currentFile().updateBinary(0, key, Secrecy.SECRET);
  }

  @Override
  public byte[] compute(IsoCard card, int id, Mechanism mechanism, byte[] input)
      throws IOException {
    if (!HMACS.contains(mechanism)) {
      return CardProfile.super.compute(card, id, mechanism, input);
    }
    return CardFiles.checksum(card, HMACS.indexOf(mechanism) + 1, id, input);
  }

  @Override
  public boolean createsPins() {
    return true;
  }

  @Override
  public void createPin(IsoCard card, int id, int reference, byte[] value, int tries)
      throws IOException {
    pinFile(card, id, reference, value, tries, Condition.pin(USER));
  }

  /** Selecting the applet may end a login, so it is done only if another one answers. */
  private static Optional<FileInfo> selectRoot(IsoCard card) throws IOException {
    try {
      return card.select(FileName.id(MF));
    } catch (StatusException refusal) {
      if (!refusal.status().equals(OTHER_APPLET) || card.select(FileName.aid(APPLET)).isEmpty()) {
        throw refusal;
      }
      return card.select(FileName.id(MF));
    }
  }

  private static byte[] chipData(IsoCard card) throws IOException {
    byte[] data = card.getData(CHIP_DATA);
    if (data.length < CHIP_DATA_LENGTH) {
      throw new UnreadableException("The card's description of itself is cut short.");
    }
    return data;
  }

  private static void pinFile(
      IsoCard card, int id, int reference, byte[] value, int tries, Condition delete)
      throws IOException {
    byte[] unblocker = reference == PUK || reference == SO ? new byte[0] : Der.integer(0x82, PUK);
    byte[] rules = concat(Der.integer(0x80, reference), Der.integer(0x81, tries), unblocker);
    FileAccess access = new FileAccess(Condition.NEVER, Condition.NEVER, delete);
    try (Wiper wiper = new Wiper()) {
      byte[] pin = wiper.add(Der.encode(0xA5, rules, wiper.add(Der.encode(0x83, value))));
      create(card, PIN, id, Secrecy.SECRET, pin, IsoAccessRules.encode(access, false));
    }
  }

  private static void create(IsoCard card, int type, int id, Secrecy secrecy, byte[]... more)
      throws IOException {
    try (Wiper wiper = new Wiper()) {
      byte[] template = Der.encode(0x62, FcpFields.typeAndId(type, id), wiper.add(concat(more)));
      card.createFile(wiper.add(template), secrecy);
    }
  }
}
