package org.p15kit.tool.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.p15kit.keys.KeyPackages;
import org.p15kit.keys.model.Credentials;
import org.p15kit.keys.model.KeyFormat;
import org.p15kit.keys.model.KeyPackage;
import org.p15kit.keys.model.Progress;
import org.p15kit.keys.model.Protection;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.model.ValidationServer;
import org.p15kit.keys.model.WriteReport;
import org.p15kit.pkcs15.selection.KeySelection;
import org.p15kit.tool.common.ExitCode;
import org.p15kit.tool.common.Failure;
import org.p15kit.tool.common.KeySource;
import org.p15kit.tool.common.OutputKind;

/** {@code p15 keys convert}. */
final class KeysConvertCommand implements Command {
  private final Arg<Path> target;
  private final Arg<KeyFormat> format;
  private final ServerOption serverOption;
  private final Arg<String> keyIds;
  private final ProtectionOptions protection;
  private final KeyFileOptions keyFile;

  KeysConvertCommand(Syntax syntax) {
    syntax.describe(
        "The output is encrypted unless --plain is given, appears only when whole, and only you can"
            + " read it. A warning names each attribute that its format cannot hold.");
    syntax.examples(
        "p15 keys convert vendor.csv -o keys.pskc --to pskc --out-password file:password.txt",
        "p15 keys convert keys.pskc -o upload.pskc --for privacyidea --out-password env:PW",
        "p15 keys convert keys.pskc -o keys.csv --to csv --plain");
    target = syntax.required("-o --output", "OUT", Syntax::path, "The file to write.");
    format =
        syntax.option("--to", "FORMAT", OutputFile::format, "rfc6031, pskc, pskc-2006 or csv.");
    serverOption = new ServerOption(syntax);
    keyIds =
        syntax.repeated(
            "--key", "ID", text -> text, "Take only the keys with this id. May be repeated.");
    syntax.files.output(OutputKind.KEY_COPY, target);
    syntax.files.forcedBy(syntax.flag("--force", "Overwrite a key file that no conversion made."));
    protection = new ProtectionOptions(syntax);
    keyFile = new KeyFileOptions(syntax);
  }

  @Override
  public ExitCode run(Invocation io) throws IOException {
    ValidationServer server = serverOption.inPlaceOf(format);
    if (server == null && !format.isGiven()) {
      throw Failure.usage("--to FORMAT is needed, or --for SERVER.");
    }
    Path source = keyFile.file();
    Path file = target.get();
    Credentials credentials = keyFile.credentials(io);
    Protection chosen =
        server == null
            ? protection.protection(io, format.get())
            : protection.protection(io, server);
    io.outputs().requireNoKeyLost(chosen, KeySource.of(source, credentials));
    Progress progress = io.out().keyProgress("Converting");
    WriteReport report;
    List<String> warnings = new ArrayList<>();
    if (keyIds.isGiven()) {
      try (KeyPackage read = KeyPackages.read(source, credentials, progress)) {
        warnings.addAll(AssumeOptions.warnings(read));
        List<SymmetricKey> keys = chosenKeys(read);
        report =
            server == null
                ? KeyPackages.write(keys, file, format.get(), chosen)
                : KeyPackages.writeFor(keys, file, server, chosen);
      }
    } else {
      report =
          server == null
              ? KeyPackages.convert(source, credentials, file, format.get(), chosen, progress)
              : KeyPackages.convertFor(source, credentials, file, server, chosen, progress);
    }
    warnings.addAll(AssumeOptions.warnings(report));
    if (server == null) {
      OutputFile.report(io.out(), file, format.get(), report, warnings);
    } else {
      OutputFile.report(io.out(), file, server, report, warnings);
    }
    return ExitCode.DONE;
  }

  private List<SymmetricKey> chosenKeys(KeyPackage read) throws Failure {
    Set<String> ids = new HashSet<>(keyIds.all());
    List<SymmetricKey> keys = KeySelection.withIds(read.keys(), keyIds.all());
    keys.forEach(key -> ids.remove(key.id()));
    if (!ids.isEmpty()) {
      throw new Failure(
          ExitCode.INPUT,
          "The file has no key " + String.join(" or ", ids) + ". p15 keys show lists its keys.");
    }
    return keys;
  }
}
