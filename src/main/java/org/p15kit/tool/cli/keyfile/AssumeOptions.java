package org.p15kit.tool.cli.keyfile;

import java.util.ArrayList;
import java.util.List;
import org.p15kit.keys.model.Algorithm;
import org.p15kit.keys.model.Assumption;
import org.p15kit.keys.model.Credentials;
import org.p15kit.keys.model.Credentials.AssumedHash;
import org.p15kit.keys.model.KeyPackage;
import org.p15kit.keys.model.ReadReport;
import org.p15kit.keys.model.WriteReport;
import org.p15kit.tool.cli.options.Option;
import org.p15kit.tool.cli.options.OptionGroup;

/** The options that fill in what a key file leaves open, and the warnings that name them. */
public final class AssumeOptions extends OptionGroup {
  private final Option<Algorithm> type =
      choice(
          "--assume-type",
          "TYPE",
          new Algorithm[] {Algorithm.HOTP, Algorithm.TOTP},
          "hotp or totp, where the file names no type.");
  private final Option<AssumedHash> hash =
      choice(
          "--assume-hash",
          "HASH",
          AssumedHash.values(),
          "sha1, sha256, sha512 or by-length, where the file names no hash.");
  private final Option<Long> digits =
      number(
          "--assume-digits",
          "N",
          Credentials.MIN_DIGITS,
          Credentials.MAX_DIGITS,
          "The digits of a code, where the file names none.");
  private final Option<Long> step =
      number(
          "--assume-step",
          "SECONDS",
          1,
          Long.MAX_VALUE,
          "TOTP's time step, where the file names none.");

  AssumeOptions(OptionGroup parent) {
    super(parent);
  }

  /** Returns credentials that hold these answers and nothing else. */
  Credentials credentials() {
    return Credentials.none()
        .withAssumedType(type.orNull())
        .withAssumedHash(hash.orNull())
        .withAssumedDigits(digits.isGiven() ? digits.get().intValue() : null)
        .withAssumedStep(step.orNull());
  }

  /** Returns a file's warnings, each assumption with the option that changes it. */
  public static List<String> warnings(KeyPackage keys) {
    return withOptions(keys.warnings(), keys.assumptions());
  }

  public static List<String> warnings(ReadReport report) {
    return withOptions(report.warnings(), report.assumptions());
  }

  public static List<String> warnings(WriteReport report) {
    return withOptions(report.warnings(), report.assumptions());
  }

  private static List<String> withOptions(List<String> warnings, List<Assumption> assumptions) {
    List<String> lines = new ArrayList<>(warnings);
    for (Assumption assumption : assumptions) {
      lines.remove(assumption.warning());
      lines.add(assumption.warning() + ". To change that, use " + option(assumption) + ".");
    }
    return lines;
  }

  private static String option(Assumption assumption) {
    return switch (assumption.parameter()) {
      case TYPE -> "--assume-type hotp or totp";
      case HASH -> "--assume-hash sha1, sha256, sha512 or by-length";
      case DIGITS -> "--assume-digits N";
      case STEP -> "--assume-step SECONDS";
    };
  }
}
