package org.p15kit.keys.format;

/** Bounds on input, well above real use. Past one, a reader refuses with {@code OVER_LIMIT}. */
public final class InputLimits {
  /** The size of a file that is read as a stream. */
  public static final long FILE_BYTES = 16L << 30;

  /** The keys in one file. */
  public static final int KEYS = 10_000_000;

  /** The depth of XML elements or of ASN.1 values. */
  public static final int NESTING = 64;

  /** The layers of CMS and armour around a package. */
  public static final int LAYERS = 16;

  /** The signers, certificates or recipients of one CMS layer. */
  public static final int SIGNERS_OR_RECIPIENTS = 100;

  /** The PBKDF2 rounds of one file, in all. */
  public static final int PBKDF2_ROUNDS = 10_000_000;

  /** The characters in one value or row. */
  public static final int TEXT_CHARS = 1 << 20;

  /** The PBKDF2 rounds in the files that we write. */
  public static final int PBKDF2_ROUNDS_WRITTEN = 600_000;

  private InputLimits() {}

  /** Returns the size limit of a file that is held whole. It leaves heap for copies. */
  public static long inMemoryBytes() {
    return Math.min(512 << 20, Runtime.getRuntime().maxMemory() / 8);
  }
}
