package org.p15kit.tool.cli.keyfile;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.KeyPackages;
import org.p15kit.keys.model.Credentials;
import org.p15kit.keys.model.KeyFormat;
import org.p15kit.keys.model.Progress;
import org.p15kit.keys.model.Protection;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.keys.model.ValidationServer;
import org.p15kit.keys.model.WriteReport;
import org.p15kit.tool.cli.console.JsonObject;
import org.p15kit.tool.cli.console.Output;
import org.p15kit.tool.cli.options.Option;
import org.p15kit.tool.cli.options.OptionGroup;
import org.p15kit.tool.common.Failure;
import org.p15kit.tool.common.OutputKind;

/**
 * The key file that a command writes: {@code -o}, in the format of {@code --to} or for the server
 * of {@code --for}. The library has a method for each of the two, and this class picks it.
 */
final class KeyFileOutput extends OptionGroup {
  private final Option<Path> file =
      required("-o --output", "OUT", OptionGroup::path, "The file to write.");
  private final Option<KeyFormat> format;
  private final Option<ValidationServer> serverOption;

  KeyFileOutput(OptionGroup parent, OutputKind kind, String formatHelp) {
    super(parent);
    format = option("--to", "FORMAT", KeyFileOutput::parseFormat, formatHelp);
    serverOption = ProtectionOptions.serverOption(this);
    file.asOutput(kind);
  }

  boolean hasFormat() {
    return format.isGiven();
  }

  @Nullable ValidationServer server() throws Failure {
    refuseIf(
        serverOption.orNull() != null && format.isGiven(),
        "--for chooses the format, so leave out --to.");
    return serverOption.orNull();
  }

  /** Returns the chosen protection, and refuses one that the format or the server lacks. */
  Protection protection(ProtectionOptions options) throws IOException {
    ValidationServer server = server();
    refuseIf(
        format() == KeyFormat.CSV && !options.plain.isGiven(),
        "CSV cannot be encrypted. Use --plain, or write pskc.");
    return server == null ? options.protection() : options.protection(server);
  }

  WriteReport write(List<SymmetricKey> keys, Protection protection) throws IOException {
    ValidationServer server = server();
    return server == null
        ? KeyPackages.write(keys, file.get(), format(), protection)
        : KeyPackages.writeFor(keys, file.get(), server, protection);
  }

  WriteReport convert(Path source, Credentials credentials, Protection protection)
      throws IOException {
    ValidationServer server = server();
    Progress progress = out().keyProgress("Converting");
    return server == null
        ? KeyPackages.convert(source, credentials, file.get(), format(), protection, progress)
        : KeyPackages.convertFor(source, credentials, file.get(), server, protection, progress);
  }

  WriteReport generate(SymmetricKey template, List<String> serials, Protection protection)
      throws IOException {
    ValidationServer server = server();
    Progress progress = out().keyProgress("Generating");
    return server == null
        ? KeyPackages.generate(template, serials, file.get(), format(), protection, progress)
        : KeyPackages.generateFor(template, serials, file.get(), server, protection, progress);
  }

  /** Prints what went into the file, what could not, and how to upload it to a server. */
  void print(WriteReport report, List<String> warnings) throws IOException {
    ValidationServer server = server();
    String next = server == null ? "" : " " + server.uploadInstructions();
    Output out = out();
    warnings.forEach(out::warn);
    report.losses().forEach(out::warn);
    out.json(
        JsonObject.of("file", file.get())
            .put("format", server == null || server.canEncrypt() ? format().text() : server.text())
            .put("server", server == null ? null : server.text())
            .put("keyCount", report.keyCount())
            .put("warnings", warnings)
            .put("losses", report.losses()));
    out.line("Wrote " + Output.count(report.keyCount(), "key") + " to " + file.get() + "." + next);
  }

  private KeyFormat format() {
    return format.or(KeyFormat.PSKC);
  }

  private static KeyFormat parseFormat(String text) {
    KeyFormat format = KeyFormat.fromText(text);
    if (format == null || !format.writable()) {
      throw new IllegalArgumentException("one of rfc6031, pskc, pskc-2006, csv");
    }
    return format;
  }
}
