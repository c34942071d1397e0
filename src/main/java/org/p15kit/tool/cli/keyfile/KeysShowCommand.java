package org.p15kit.tool.cli.keyfile;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.p15kit.keys.KeyPackages;
import org.p15kit.keys.model.KeySink;
import org.p15kit.keys.model.ReadReport;
import org.p15kit.keys.model.Secret;
import org.p15kit.keys.model.SymmetricKey;
import org.p15kit.tool.cli.console.JsonObject;
import org.p15kit.tool.cli.console.JsonOutput;
import org.p15kit.tool.cli.console.Output;
import org.p15kit.tool.cli.console.TextTable;
import org.p15kit.tool.cli.options.CliCommand;
import org.p15kit.tool.cli.options.Option;

/** {@code p15 keys show}. */
public final class KeysShowCommand extends CliCommand {
  private static final int ROWS_PER_PART = 5000;

  private final Option<Boolean> reveal = flag("--reveal", "Show the secrets, in hex.");
  private final KeyFileOptions keyFile = new KeyFileOptions(this);

  public KeysShowCommand() {
    describe("Nothing is printed until every MAC and signature has been verified.");
    examples(
        "p15 keys show vendor.xml --password file:password.txt",
        "p15 keys show signed.der --trust vendor.pem --json");
  }

  @Override
  protected void run() throws IOException {
    if (out().isJson()) {
      printJson();
    } else {
      printTable();
    }
  }

  private void printJson() throws IOException {
    JsonGenerator json = out().startJson();
    ReadReport report =
        stream(
            key -> {
              if (json.getOutputContext().inRoot()) {
                out().stopProgress();
                json.writeStartObject();
                json.writeArrayFieldStart("keys");
              }
              JsonOutput.write(json, row(key));
            });
    json.writeEndArray();
    JsonOutput.writeFields(
        json,
        JsonObject.of("format", report.format().text())
            .put("signature", report.signature())
            .put("signer", signer(report))
            .put("warnings", AssumeOptions.warnings(report))
            .map());
    json.writeEndObject();
    out().endJson(json);
  }

  private void printTable() throws IOException {
    Output out = out();
    TextTable table =
        new TextTable(
            "id:Key",
            "serial:Serial",
            "label:Label",
            "algorithm:Algorithm",
            "digits:Digits",
            "counter:Counter",
            "timeStep:Step",
            "bits:Bits",
            "expiry:Expires",
            "hash:Hash",
            "secret:Secret");
    List<JsonObject> rows = new ArrayList<>();
    ReadReport report =
        stream(
            key -> {
              rows.add(row(key));
              if (rows.size() == ROWS_PER_PART) {
                out.stopProgress();
                table.print(out, rows);
                rows.clear();
              }
            });
    table.print(out, rows);
    String signature =
        switch (report.signature()) {
          case UNSIGNED -> "not signed";
          case SIGNER_NOT_CHECKED -> "signed by " + signer(report) + " (not checked; use --trust)";
          case TRUSTED -> "signed by " + signer(report) + " (trusted)";
        };
    out.line("");
    out.line(
        Output.count(report.keyCount(), "key") + ", " + report.format().text() + ", " + signature);
    out.warnings(AssumeOptions.warnings(report));
  }

  private ReadReport stream(KeySink sink) throws IOException {
    return KeyPackages.stream(
        keyFile.source(), keyFile.credentials(), sink, out().keyProgress("Reading"));
  }

  private JsonObject row(SymmetricKey key) {
    Secret secret = key.secret();
    byte[] bytes = secret != null && reveal.isGiven() ? secret.bytes() : null;
    JsonObject row = KeyJson.of(key);
    key.wipe();
    if (bytes == null) {
      return row.put("secret", null);
    }
    String hex = HexFormat.of().formatHex(bytes);
    Arrays.fill(bytes, (byte) 0);
    return row.put("secret", hex);
  }

  private static @Nullable String signer(ReadReport report) {
    X509Certificate signer = report.signer();
    return signer == null ? null : signer.getSubjectX500Principal().getName();
  }
}
