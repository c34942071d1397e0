package org.p15kit.pkcs15.store.layout;

import java.util.List;
import org.p15kit.cardio.iso.FilePath;
import org.p15kit.pkcs15.syntax.Bytes;
import org.p15kit.pkcs15.syntax.DirectoryKind;
import org.p15kit.pkcs15.syntax.ObjectClass;
import org.p15kit.pkcs15.syntax.Path;
import org.p15kit.pkcs15.syntax.Pkcs15Objects;

/** The ids of the files and PINs that p15kit creates, on any card. */
public final class FileIds {
  /** The file that keys and private objects share. */
  public static final int SHARED_FILE = 0x6A06;

  /** The range of files that hold one object each, or a key that has a PIN of its own. */
  public static final int VALUE_FILES = 0x6B00;

  /** The range of PINs that come with keys; the low byte is the PIN's reference and authId. */
  public static final int PIN_FILES = 0x6C00;

  /** The range of key files, for keys that the user PIN guards and the card computes with. */
  public static final int KEY_FILES = 0x6D00;

  /** The number of ids in a range, whose own id is not used. */
  public static final int RANGE_SIZE = 0xFF;

  public static final Bytes USER_PIN = authId(1);
  public static final Bytes PUK = authId(2);
  public static final Bytes SO_PIN = authId(3);

  /** The ODF, TokenInfo, UnusedSpace, the directories and the shared file: those with short ids. */
  public static final List<Integer> FIXED =
      List.of(0x5031, 0x5032, 0x5033, 0x6A01, 0x6A02, 0x6A03, 0x6A04, 0x6A05, SHARED_FILE);

  private FileIds() {}

  public static int directory(ObjectClass objectClass) {
    return switch (objectClass) {
      case AUTH_OBJECT -> 0x6A01;
      case SECRET_KEY -> 0x6A02;
      case DATA_OBJECT -> 0x6A03;
      case CERTIFICATE -> 0x6A04;
      case PUBLIC_KEY -> 0x6A05;
      case PRIVATE_KEY -> throw new IllegalArgumentException("Private keys are not written");
    };
  }

  public static Pkcs15Objects odfEntry(FilePath df, ObjectClass objectClass) {
    return new Pkcs15Objects(
        DirectoryKind.of(objectClass), Path.of(df.child(directory(objectClass))));
  }

  /** Tells whether a file of an application has the id of a value file or key file. */
  public static boolean isValueFile(FilePath df, FilePath file) {
    return file.size() > 1
        && file.parent().equals(df)
        && (rangeOf(file) == VALUE_FILES || rangeOf(file) == KEY_FILES);
  }

  static int rangeOf(FilePath file) {
    return file.lastId() & ~RANGE_SIZE;
  }

  public static int shortId(int fileId) {
    return fileId & 0x1F;
  }

  public static Bytes authId(int number) {
    return Bytes.of(new byte[] {(byte) number});
  }
}
