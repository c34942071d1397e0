package org.p15kit.pkcs15.family;

import static org.p15kit.pkcs15.family.FcpFields.DF;
import static org.p15kit.pkcs15.family.FcpFields.MF;
import static org.p15kit.pkcs15.family.FcpFields.TRANSPARENT;
import static org.p15kit.pkcs15.family.FcpFields.twoBytes;

import java.io.IOException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Optional;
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
import org.p15kit.keys.crypto.Primitives;
import org.p15kit.pkcs15.card.Location;
import org.p15kit.pkcs15.model.RefusedException;
import org.p15kit.pkcs15.model.Remedy;
import org.p15kit.pkcs15.profile.CardFacts;
import org.p15kit.pkcs15.profile.CardProfile;
import org.p15kit.pkcs15.profile.Condition;
import org.p15kit.pkcs15.profile.FileAccess;
import org.p15kit.pkcs15.profile.NewFile;
import org.p15kit.pkcs15.profile.PinScheme;

/**
 * IsoApplet on a Java Card. Its PUK can be set once, and setting its PIN then locks it for good. If
 * the card is pulled between the two, the next run must have the same PUK, and must learn that
 * without spending a try. So a file holds two check bytes of the PUK until the PIN is set.
 */
final class IsoAppletProfile implements CardProfile {
  private static final byte[] AID = HexFormat.of().parseHex("F276A288BCFBA69D34F31001");
  private static final int PIN = 1;
  private static final int PUK = 2;
  private static final PinScheme PINS = new PinScheme(PIN, null, null, 16, 8, (byte) 0x00);

  /** In the MF, so that it outlives an unfinished application. */
  private static final int PUK_CHECK = 0x6AFF;

  /** Enough to catch a mistake, and too little to give the PUK away. */
  private static final int PUK_CHECK_LENGTH = 2;

  private static final StatusWord WRONG_LENGTH = new StatusWord(0x6700);
  private static final StatusWord NO_SUCH_FUNCTION = new StatusWord(0x6A81);

  /** What Java Card answers for an exception that the applet does not catch. */
  private static final StatusWord UNCAUGHT = new StatusWord(0x6F00);

  private static final int ACL = 0x86;
  private static final int ACL_LENGTH = 8;
  private static final byte ALWAYS = 0x00;
  private static final byte BY_PIN = (byte) 0x90;
  private static final byte NEVER = (byte) 0xFF;

  // Offsets in the ACL. For a DF the last three are: create a DF, create an EF, delete a child.
  private static final int DELETE = 1;
  private static final int WRITE = 5;
  private static final int UPDATE = 6;
  private static final int READ = 7;

  @Override
  public String name() {
    return "IsoApplet";
  }

  /** The ATR is that of whichever Java Card the applet was loaded onto. */
  @Override
  public boolean matches(Atr atr) {
    return false;
  }

  @Override
  public boolean selectApplet(IsoCard card) throws IOException {
    Command select = Command.of(0x00, 0xA4, 0x04, 0x00).withData(AID, Secrecy.PUBLIC);
    return card.send(select.expecting(256, Secrecy.PUBLIC)).status().isSuccess();
  }

  /**
   * UPDATE BINARY copies one APDU buffer at a time, outside any transaction, and Java Card promises
   * a buffer only 128 data bytes.
   */
  @Override
  public Limits limits() {
    return new Limits(128, 256);
  }

  @Override
  public PinScheme pins() {
    return PINS;
  }

  /** Once it has a PIN, the applet answers with the tries left even after a login. */
  @Override
  public Stage stage(IsoCard card) throws IOException {
    return card.pinStatus(PIN).isSuccess() ? Stage.UNLOCKED : Stage.LOCKED;
  }

  /**
   * VERIFY does not show a login, but MANAGE SECURITY ENVIRONMENT checks it before its parameters.
   * Selecting the MF first keeps that command from reaching most other applets.
   */
  @Override
  public boolean isStillVerified(IsoCard card, int pinReference) throws IOException {
    try {
      return card.selectWithoutInfo(FileName.id(MF))
          && card.send(Command.of(0x00, 0x22, 0x00, 0x00)).status().equals(NO_SUCH_FUNCTION);
    } catch (StatusException otherApplet) {
      return false;
    }
  }

  @Override
  public CardFacts facts(IsoCard card) {
    return new CardFacts(false, Set.of());
  }

  @Override
  public void admitFormat(IsoCard card, Stage stage, byte[] pin, byte[] puk, byte[] soPin)
      throws IOException {
    if (stage == Stage.LOCKED) {
      throw new RefusedException(
          RefusedException.Reason.UNSUPPORTED,
          "IsoApplet cannot be erased once it has a PIN. Delete its keys and objects, or install"
              + " the applet anew with the card's own tools.");
    }
    if (!hasPuk(card)) {
      return;
    }
    if (!card.selectWithoutInfo(FileName.id(PUK_CHECK))) {
      throw new RefusedException(
          RefusedException.Reason.UNSUPPORTED,
          "Other software has set this IsoApplet's PUK, which cannot be changed. Finish with that"
              + " software, or install the applet anew.");
    }
    byte[] stored = card.currentFile().read(0, PUK_CHECK_LENGTH, Secrecy.SECRET);
    if (!Arrays.equals(stored, checkValue(puk))) {
      throw new RefusedException(
          RefusedException.Reason.INVALID,
          Remedy.GIVE_EARLIER_PUK,
          "An interrupted initialisation gave this IsoApplet another PUK, which cannot be changed."
              + " Give that PUK, or install the applet anew.");
    }
  }

  /** The MF is always there, and the card cannot list it, so only known files are deleted. */
  @Override
  public void format(IsoCard card, Stage stage, byte[] pin, byte[] puk, byte[] soPin)
      throws IOException {
    deleteIfThere(card, Location.DEFAULT.lastId());
    deleteIfThere(card, Location.DIR.lastId());
    card.selectWithoutInfo(FileName.id(MF));
    if (!hasPuk(card)) {
      deleteIfThere(card, PUK_CHECK);
      Condition user = Condition.pin(PIN);
      create(card, TRANSPARENT, PUK_CHECK, PUK_CHECK_LENGTH, new FileAccess(user, user, user));
      card.currentFile().updateBinary(0, checkValue(puk), Secrecy.SECRET);
    }
  }

  /** The DF gets no name: selecting one would leave the applet on some Java Cards. */
  @Override
  public void createApplication(IsoCard card, int id, byte[] aid, FileAccess access)
      throws IOException {
    create(card, DF, id, 0, new FileAccess(access.delete(), access.update(), access.delete()));
  }

  @Override
  public void lock(IsoCard card, byte[] pin, byte[] puk) throws IOException {
    if (!hasPuk(card)) {
      set(card, PUK, puk, "set the PUK");
    }
    set(card, PIN, pin, "set the PIN");
    card.deleteFile(PUK_CHECK);
  }

  @Override
  public void createFile(IsoCard card, NewFile file) throws IOException {
    create(card, TRANSPARENT, file.id(), file.size(), file.access());
  }

  @Override
  public void deleteFile(IsoCard card, int id) throws IOException {
    card.deleteFile(id);
  }

  /** A file without an ACL, which is only the MF as a rule, is open to all. */
  @Override
  public Optional<FileAccess> access(FileInfo file) {
    byte[] acl = file.field(ACL).orElse(new byte[0]);
    if (acl.length != ACL_LENGTH) {
      // Nothing can be done about the MF, so it is not reported.
      boolean root = file.fileId().orElse(MF) == MF;
      return root || acl.length > 0
          ? Optional.empty()
          : Optional.of(new FileAccess(Condition.ALWAYS, Condition.ALWAYS, Condition.ALWAYS));
    }
    boolean directory = file.structure() == FileInfo.Structure.DIRECTORY;
    Condition read = directory ? Condition.ALWAYS : condition(acl[READ]);
    return Optional.of(new FileAccess(read, condition(acl[UPDATE]), condition(acl[DELETE])));
  }

  /** Sends an empty PUK. The applet answers "wrong length" only while it has no PUK yet. */
  private static boolean hasPuk(IsoCard card) throws IOException {
    return !card.send(Command.of(0x00, 0x24, 0x01, PUK)).status().equals(WRONG_LENGTH);
  }

  private static byte[] checkValue(byte[] puk) {
    return Arrays.copyOf(Primitives.sha256().digest(puk), PUK_CHECK_LENGTH);
  }

  private static void set(IsoCard card, int reference, byte[] value, String operation)
      throws IOException {
    StatusWord status = card.changeReferenceData(reference, new byte[0], value);
    if (!status.isSuccess()) {
      throw new StatusException(operation, status);
    }
  }

  /** The applet finds a file by its id wherever it lies. */
  private static void deleteIfThere(IsoCard card, int id) throws IOException {
    try {
      card.deleteFile(id);
    } catch (StatusException refusal) {
      if (!refusal.status().equals(StatusWord.FILE_NOT_FOUND)) {
        throw refusal;
      }
    }
  }

  private static void create(IsoCard card, int type, int id, int size, FileAccess access)
      throws IOException {
    byte[] acl = new byte[ACL_LENGTH];
    Arrays.fill(acl, NEVER);
    acl[DELETE] = code(access.delete());
    acl[WRITE] = code(access.update());
    acl[UPDATE] = code(access.update());
    acl[READ] = code(access.read());
    byte[] length = Der.encode(0x81, twoBytes(size));
    byte[] template = Der.encode(0x6F, length, FcpFields.typeAndId(type, id), Der.encode(ACL, acl));
    try {
      card.createFile(template, Secrecy.PUBLIC);
    } catch (StatusException refusal) {
      // The applet allocates the file without checking that there is memory for it.
      throw refusal.status().equals(UNCAUGHT)
          ? new StatusException(refusal.operation(), StatusWord.NO_SPACE)
          : refusal;
    }
  }

  private static byte code(Condition condition) {
    if (condition.always()) {
      return ALWAYS;
    }
    return condition.pins().contains(PIN) ? BY_PIN : NEVER;
  }

  /** The applet takes "user authentication" as the PIN whether or not other bits join it. */
  private static Condition condition(byte code) {
    if (code == ALWAYS) {
      return Condition.ALWAYS;
    }
    return code == BY_PIN || (code & 0x9F) == 0x10 ? Condition.pin(PIN) : Condition.NEVER;
  }
}
