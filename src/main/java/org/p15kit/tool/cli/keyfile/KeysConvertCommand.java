package org.p15kit.tool.cli.keyfile;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.p15kit.keys.KeyPackages;
import org.p15kit.keys.model.Credentials;
import org.p15kit.keys.model.KeyPackage;
import org.p15kit.keys.model.Protection;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.model.WriteReport;
import org.p15kit.pkcs15.selection.KeySelection;
import org.p15kit.tool.cli.options.CliCommand;
import org.p15kit.tool.cli.options.Option;
import org.p15kit.tool.common.Failure;
import org.p15kit.tool.common.KeySource;
import org.p15kit.tool.common.OutputKind;

/** {@code p15 keys convert}. */
public final class KeysConvertCommand extends CliCommand {
  private final KeyFileOutput target =
      new KeyFileOutput(this, OutputKind.KEY_COPY, "rfc6031, pskc, pskc-2006 or csv.");
  private final Option<String> keyIds =
      repeatedText("--key", "ID", "Take only the keys with this id. May be repeated.");
  private final Option<Boolean> force =
      flag("--force", "Overwrite a key file that no conversion made.");
  private final ProtectionOptions protection = new ProtectionOptions(this);
  private final KeyFileOptions keyFile = new KeyFileOptions(this);

  public KeysConvertCommand() {
    describe(
        "The output is encrypted unless --plain is given, appears only when whole, and only you can"
            + " read it. A warning names each attribute that its format cannot hold.");
    examples(
        "p15 keys convert vendor.csv -o keys.pskc --to pskc --out-password file:password.txt",
        "p15 keys convert keys.pskc -o upload.pskc --for privacyidea --out-password env:PW",
        "p15 keys convert keys.pskc -o keys.csv --to csv --plain");
    forcedBy(force);
  }

  @Override
  protected void run() throws IOException {
    refuseIf(
        target.server() == null && !target.hasFormat(), "--to FORMAT is needed, or --for SERVER.");
    Path source = keyFile.source();
    Credentials credentials = keyFile.credentials();
    Protection chosen = target.protection(protection);
    invocation().outputGuard.requireNoKeyLost(chosen, KeySource.of(source, credentials));
    WriteReport report;
    List<String> warnings = new ArrayList<>();
    if (keyIds.isGiven()) {
      try (KeyPackage read =
          KeyPackages.read(source, credentials, out().keyProgress("Converting"))) {
        warnings.addAll(AssumeOptions.warnings(read));
        report = target.write(chosenKeys(read), chosen);
      }
    } else {
      report = target.convert(source, credentials, chosen);
    }
    warnings.addAll(AssumeOptions.warnings(report));
    target.print(report, warnings);
  }

  private List<SymmetricKey> chosenKeys(KeyPackage read) throws Failure {
    Set<String> ids = new HashSet<>(keyIds.all());
    List<SymmetricKey> keys = KeySelection.withIds(read.keys(), keyIds.all());
    keys.forEach(key -> ids.remove(key.id()));
    if (!ids.isEmpty()) {
      throw Failure.input(
          "The file has no key " + String.join(" or ", ids) + ". p15 keys show lists its keys.");
    }
    return keys;
  }
}
