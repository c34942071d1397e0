package org.p15kit.pkcs15.family;

import static org.p15kit.pkcs15.family.FcpFields.concat;
import static org.p15kit.pkcs15.family.FcpFields.twoBytes;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.security.SecureRandom;
import java.util.Arrays;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.stream.Stream;
import org.p15kit.ber.Der;
import org.p15kit.cardio.apdu.Command;
import org.p15kit.cardio.apdu.Limits;
import org.p15kit.cardio.apdu.Response;
import org.p15kit.cardio.apdu.Secrecy;
import org.p15kit.cardio.apdu.StatusException;
import org.p15kit.cardio.connection.Atr;
import org.p15kit.cardio.iso.FileInfo;
import org.p15kit.cardio.iso.FileName;
import org.p15kit.cardio.iso.IsoCard;
import org.p15kit.keys.crypto.Wiper;
import org.p15kit.pkcs15.card.Location;
import org.p15kit.pkcs15.model.UnreadableException;
import org.p15kit.pkcs15.profile.CardFacts;
import org.p15kit.pkcs15.profile.CardProfile;
import org.p15kit.pkcs15.profile.Condition;
import org.p15kit.pkcs15.profile.FileAccess;
import org.p15kit.pkcs15.profile.Mechanism;
import org.p15kit.pkcs15.profile.NewFile;
import org.p15kit.pkcs15.profile.PinScheme;

/** Aventra's MyEID, and OsEID, which implements its commands and a few more. */
record MyEidProfile(boolean isOsEid) implements CardProfile {
  static final MyEidProfile MYEID = new MyEidProfile(false);
  static final MyEidProfile OSEID = new MyEidProfile(true);

  /** The references that OpenSC uses, so that it and p15kit can administer each other's cards. */
  private static final int USER = 1;

  private static final int SO = 3;
  private static final PinScheme PINS = new PinScheme(USER, null, SO, 8, 4, (byte) 0xFF);
  private static final int PIN_TRIES = 3;
  private static final int PUK_TRIES = 10;
  private static final int SO_TRIES = 5;

  private static final int DES_KEY = 0x19;
  private static final int AES_KEY = 0x29;
  private static final int ACL = 0x86;
  private static final int NEVER = 0xF;

  // Data objects; the PIN's reference is added to those of PINs.
  private static final int NEW_PIN = 0x0100;
  private static final int CARD_INFO = 0x01A0;
  private static final int KEY_VALUE = 0x01A0;
  private static final int CHILDREN = 0x01A1;
  private static final int CAPABILITIES = 0x01AA;
  private static final int PIN_INFO = 0x01B0;
  private static final int INITIALISE = 0x01E0;

  // Offsets in the card's information.
  private static final int MAJOR_VERSION = 5;
  private static final int SERIAL_START = 8;
  private static final int SERIAL_END = 18;

  // Offsets in its capabilities, and the bits of its features.
  private static final int FEATURES = 1;
  private static final int MAX_DES_BITS = 5;
  private static final int MAX_AES_BITS = 7;
  private static final int CAPABILITIES_LENGTH = 11;
  private static final int HAS_DES = 0x02;
  private static final int HAS_AES = 0x04;

  private static final int FIRST_VERSION_WITH_CIPHERS = 4;

  /** What a card answers to a class, or an instruction of that class, which it does not know. */
  private static final Set<Integer> UNKNOWN_COMMAND = Set.of(0x6D00, 0x6E00);

  @Override
  public String name() {
    return isOsEid ? "OsEID" : "MyEID";
  }

  @Override
  public boolean matches(Atr atr) {
    return new String(atr.historicalBytes(), StandardCharsets.ISO_8859_1).contains(name());
  }

  /** Before 4.0 a MyEID answers 255 bytes at most. Asking for its version would cost more. */
  @Override
  public Limits limits() {
    return isOsEid ? Limits.SHORT : new Limits(255, 255);
  }

  @Override
  public PinScheme pins() {
    return PINS;
  }

  @Override
  public Stage stage(IsoCard card) throws IOException {
    return card.select(FileName.id(FcpFields.MF))
        .map(mf -> mf.lifeCycle() == FileInfo.LifeCycle.CREATION ? Stage.UNLOCKED : Stage.LOCKED)
        .orElse(Stage.BLANK);
  }

  @Override
  public Optional<Stage> stageShownBy(FileInfo application) {
    // All files share the applet's life cycle.
    return switch (application.lifeCycle()) {
      case CREATION -> Optional.of(Stage.UNLOCKED);
      case ACTIVATED -> Optional.of(Stage.LOCKED);
      default -> Optional.empty();
    };
  }

  @Override
  public boolean isStillVerified(IsoCard card, int pinReference) throws IOException {
    return card.pinStatus(pinReference).isSuccess();
  }

  @Override
  public CardFacts facts(IsoCard card) throws IOException {
    ByteBuffer capabilities = capabilities(card);
    int aes = longestKey(capabilities, HAS_AES, MAX_AES_BITS);
    int des = longestKey(capabilities, HAS_DES, MAX_DES_BITS);
    // A two-key Triple-DES key is loaded as three.
    Map<Mechanism, Integer> longest =
        Map.of(Mechanism.AES, aes < 16 ? 0 : aes, Mechanism.DES, des < 24 ? Math.min(des, 8) : des);
    Set<Mechanism> ciphers = new HashSet<>(longest.keySet());
    ciphers.removeIf(cipher -> longest.getOrDefault(cipher, 0) == 0);
    return new CardFacts(false, ciphers, longest);
  }

  @Override
  public Optional<String> chipId(IsoCard card) throws IOException {
    byte[] info = card.getData(CARD_INFO);
    return info.length < SERIAL_END
        ? Optional.empty()
        : Optional.of(HexFormat.of().formatHex(info, SERIAL_START, SERIAL_END));
  }

  /** One command erases the card and makes both the MF and the application's DF. */
  @Override
  public void format(IsoCard card, Stage stage, byte[] pin, byte[] puk, byte[] soPin)
      throws IOException {
    byte[] sizeAndAcls = concat(twoBytes(0xFFFF), acl(SO, SO, SO), acl(USER, USER, SO));
    card.putData(INITIALISE, sizeAndAcls, Secrecy.PUBLIC);
    // Nothing says which DF is current now.
    selectCreated(card, FcpFields.MF);
    setPin(card, USER, pin, PIN_TRIES, puk, PUK_TRIES);
    // Every PIN must have a PUK, and whoever knew this one could take over the SO PIN.
    try (Wiper wiper = new Wiper()) {
      byte[] unknownPuk = wiper.add(new byte[PINS.storedLength()]);
      SecureRandom random = new SecureRandom();
      for (int i = 0; i < unknownPuk.length; i++) {
        unknownPuk[i] = (byte) random.nextInt('!', '~' + 1);
      }
      setPin(card, SO, soPin, SO_TRIES, unknownPuk, SO_TRIES);
    }
  }

  @Override
  public void createApplication(IsoCard card, int id, byte[] aid, FileAccess access)
      throws IOException {
    selectCreated(card, id);
  }

  @Override
  public void lock(IsoCard card, byte[] pin, byte[] puk) throws IOException {
    card.send(Command.of(0x00, 0x44, 0x04, 0x00).withData(Location.AID.toArray(), Secrecy.PUBLIC))
        .orThrow("activate the card");
  }

  @Override
  public void createFile(IsoCard card, NewFile file) throws IOException {
    byte[] size = Der.encode(0x80, twoBytes(file.size()));
    create(card, FcpFields.TRANSPARENT, file.id(), size, file.access());
  }

  /** OpenSC sends class A0 to real cards, though OsEID's manual gives 00. */
  @Override
  public void deleteFile(IsoCard card, int id) throws IOException {
    Response response = card.send(Command.of(0xA0, 0xE4, 0, 0));
    if (UNKNOWN_COMMAND.contains(response.status().value())) {
      card.deleteFile();
    } else {
      response.orThrow("delete the file");
    }
  }

  @Override
  public Optional<List<Integer>> listFiles(IsoCard card) throws IOException {
    return Optional.of(FcpFields.fileIds(card.getData(CHILDREN)));
  }

  @Override
  public Optional<FileAccess> access(FileInfo file) {
    byte[] acl = file.field(ACL).orElse(new byte[0]);
    if (acl.length < 2) {
      return Optional.empty();
    }
    Condition first = condition(acl[0] >> 4);
    Condition delete = condition(acl[1] >> 4);
    return Optional.of(
        file.structure() == FileInfo.Structure.DIRECTORY
            ? new FileAccess(Condition.ALWAYS, first, delete)
            : new FileAccess(first, condition(acl[0]), delete));
  }

  @Override
  public boolean takesKey(Mechanism mechanism, int length) {
    return switch (mechanism) {
      case AES -> length == 16 || length == 32 || (length == 24 && isOsEid);
      case DES -> length == 8 || length == 16 || length == 24;
      default -> false;
    };
  }

  @Override
  public void createKey(IsoCard card, int id, Mechanism mechanism, byte[] key, FileAccess access)
      throws IOException {
    // OsEID computes wrongly with two-key Triple-DES, so the first key is repeated as a third.
    boolean twoKeys = mechanism == Mechanism.DES && key.length == 16;
    try (Wiper wiper = new Wiper()) {
      byte[] value = twoKeys ? wiper.add(concat(key, wiper.add(Arrays.copyOf(key, 8)))) : key;
      byte[] bits = Der.encode(0x81, twoBytes(value.length * Byte.SIZE));
      create(card, mechanism == Mechanism.AES ? AES_KEY : DES_KEY, id, bits, access);
      card.putData(KEY_VALUE, value, Secrecy.SECRET);
    }
  }

  @Override
  public byte[] compute(IsoCard card, int id, Mechanism mechanism, byte[] input)
      throws IOException {
    if (mechanism != Mechanism.AES && mechanism != Mechanism.DES) {
      return CardProfile.super.compute(card, id, mechanism, input);
    }
    // No padding, this key file, its only key, and a zero IV, since the card would keep the last.
    int block = mechanism == Mechanism.AES ? 16 : 8;
    byte[] references =
        concat(
            Der.encode(0x80, new byte[1]),
            Der.encode(0x81, twoBytes(id)),
            Der.encode(0x83, new byte[1]),
            Der.encode(0x87, new byte[block]));
    card.manageSecurityEnvironment(0x81, 0xB8, references);
    return card.encipher(input);
  }

  @Override
  public OptionalInt pukTriesLeft(IsoCard card, int pinReference) throws IOException {
    Response info =
        card.send(
            Command.of(0x00, 0xCA, PIN_INFO >> 8, (PIN_INFO & 0xFF) | (pinReference & 0x0F))
                .expecting(card.limits().responseData(), Secrecy.PUBLIC));
    return info.status().isSuccess() && info.data().length >= 2
        ? OptionalInt.of(info.data()[1] & 0xFF)
        : OptionalInt.empty();
  }

  /** Returns zeros if the card is too old to state them or refuses. It then gets no key files. */
  private ByteBuffer capabilities(IsoCard card) throws IOException {
    ByteBuffer none = ByteBuffer.allocate(CAPABILITIES_LENGTH);
    try {
      if (!isOsEid) {
        byte[] info = card.getData(CARD_INFO);
        if (info.length <= MAJOR_VERSION || info[MAJOR_VERSION] < FIRST_VERSION_WITH_CIPHERS) {
          return none;
        }
      }
      byte[] answer = card.getData(CAPABILITIES);
      return answer.length < CAPABILITIES_LENGTH ? none : ByteBuffer.wrap(answer);
    } catch (StatusException refused) {
      return none;
    }
  }

  private static int longestKey(ByteBuffer capabilities, int feature, int offset) {
    boolean has = (capabilities.getShort(FEATURES) & feature) != 0;
    return has ? capabilities.getChar(offset) / Byte.SIZE : 0;
  }

  private static void selectCreated(IsoCard card, int id) throws IOException {
    if (card.select(FileName.id(id)).isEmpty()) {
      throw new UnreadableException("The card did not make its directory %04X.".formatted(id));
    }
  }

  private static void setPin(
      IsoCard card, int reference, byte[] pin, int tries, byte[] puk, int pukTries)
      throws IOException {
    byte[] triesAndFlags = {(byte) tries, (byte) pukTries, 0};
    try (Wiper wiper = new Wiper()) {
      card.putData(NEW_PIN + reference, wiper.add(concat(pin, puk, triesAndFlags)), Secrecy.SECRET);
    }
  }

  private static void create(IsoCard card, int type, int id, byte[] size, FileAccess access)
      throws IOException {
    byte[] acl = acl(nibble(access.read()), nibble(access.update()), nibble(access.delete()));
    byte[] flagsAndLifeCycle = concat(Der.encode(0x85, new byte[2]), Der.encode(0x8A, new byte[1]));
    byte[] template =
        Der.encode(
            0x62, size, FcpFields.typeAndId(type, id), Der.encode(ACL, acl), flagsAndLifeCycle);
    card.createFile(template, Secrecy.PUBLIC);
  }

  /** For an EF read, update and delete; for a DF create an EF, create a DF and delete. */
  private static byte[] acl(int first, int second, int delete) {
    return new byte[] {(byte) (first << 4 | second), (byte) (delete << 4 | NEVER), (byte) 0xFF};
  }

  /** The card names one PIN for each operation, so the first of several is taken. */
  private static int nibble(Condition condition) {
    Stream<Integer> usable = condition.pins().stream().filter(pin -> pin > 0 && pin < NEVER);
    return condition.always() ? 0 : usable.findFirst().orElse(NEVER);
  }

  private static Condition condition(int lowNibble) {
    return switch (lowNibble & 0x0F) {
      case 0 -> Condition.ALWAYS;
      case NEVER -> Condition.NEVER;
      default -> Condition.pin(lowNibble & 0x0F);
    };
  }
}
